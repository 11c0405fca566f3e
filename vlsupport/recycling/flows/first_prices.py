"""First prices for a new choice of sites. Any prices give a lower bound, and these are quick and good."""

import numpy as np

from vlsupport.core.arrays import Floats, Ints, compiled, inlined
from vlsupport.core.loops import sum_of
from vlsupport.recycling.flows.paths import Flow
from vlsupport.recycling.flows.tableau import Tableau


@compiled
def clearing_price(gain: Floats, amount: Floats, count: int, capacity: float) -> float:
    """The least price, from 0 up, at which the amounts that gain more than it fit the capacity. Reorders them."""
    low, high, price = 0, count, 0.0
    while low < high:  # quickselect: move the gains above a pivot to the front
        pivot, front, above, level = gain[(low + high) // 2], low, 0.0, 0.0
        for k in range(low, high):
            if gain[k] > pivot:
                above += amount[k]
                gain[front], gain[k] = gain[k], gain[front]
                amount[front], amount[k] = amount[k], amount[front]
                front += 1
        if above > capacity:
            high, price = front, pivot
            continue
        low = front
        for k in range(front, high):
            if gain[k] == pivot:
                level += amount[k]
                gain[k], amount[k] = gain[low], amount[low]
                low += 1
        capacity -= above + level
        if capacity < 0:
            return pivot
    return price


@inlined
def cheapest(cost: Floats, price: Floats, sites: Ints, sender: int) -> tuple[float, int]:
    least, best = np.inf, -1
    for site in sites:
        if cost[sender, site] + price[site] < least:
            least, best = cost[sender, site] + price[site], site
    return least, best


@compiled
def set_prices(tableau: Tableau, old: Flow, new: Flow) -> float:
    """Sites that stay keep their prices, and each new one is priced so that it just fills. Gives the bound."""
    cost, capacity, m, n = tableau.cost, tableau.capacity, len(tableau.supply), tableau.depots
    price, amount, worth, is_open, was_open = new.price, new.amount, new.worth, new.is_open, old.is_open
    staying, count, spare = np.empty(len(price), np.int64), 0, -sum_of(tableau.supply)
    for sender in range(len(worth)):
        worth[sender] = old.worth[sender]
    for site in range(len(price)):
        price[site], staying[count] = old.price[site], site
        count += is_open[site] and was_open[site]
        if site < n:
            amount[m + site] = is_open[site] * capacity[site]
        else:
            spare += is_open[site] * capacity[site]
    staying = staying[:count]
    amount[-1], worth[-1] = max(spare, 0.0), cheapest(cost, price, staying, m + n)[0]
    for site in range(len(price)):
        if was_open[site] and not is_open[site]:
            for k in range(old.listed[site]):
                worth[old.sender[site, k]] = cheapest(cost, price, staying, old.sender[site, k])[0]
        elif site < n and is_open[site] and not was_open[site]:
            worth[m + site] = cheapest(cost, price, staying, m + site)[0]
    bound = 0.0
    for site in range(len(price) - 1, -1, -1):  # plants first, since a depot's price builds on theirs
        if is_open[site]:
            if not was_open[site]:
                price[site] = attract(
                    tableau.cost_by_site[site], capacity[site], worth[m + min(site, n)], amount, worth
                )
            bound += tableau.fixed_cost[site] - capacity[site] * price[site]
    for sender in range(len(worth)):
        if amount[sender] > 0:
            bound += amount[sender] * worth[sender]
    new.work[0] += 8 * len(worth) + 1000
    return bound


@compiled
def attract(cost: Floats, capacity: float, idle_price: float, amount: Floats, worth: Floats) -> float:
    """The price at which a new site just fills, but no less than it has when idle. Lowers its senders' `worth`."""
    floor = idle_price if idle_price < np.inf else 0.0
    gain, drawn, count = np.empty(len(cost)), np.empty(len(cost)), 0
    for sender in range(len(cost)):
        if cost[sender] + floor < worth[sender] < np.inf:
            gain[count], drawn[count] = worth[sender] - cost[sender] - floor, amount[sender]
            count += 1
    price = floor + clearing_price(gain, drawn, count, capacity)
    for sender in range(len(cost)):
        worth[sender] = min(worth[sender], cost[sender] + price)
    return price
