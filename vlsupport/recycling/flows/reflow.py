"""The cheapest flow through a choice of sites, found by changing the flow of a similar choice.

Each open site has a price, and every sender uses only the sites where cost plus price is least. An overfull site raises
its price until some of its load moves on (successive shortest paths). At every step the prices give a lower bound on
the final cost, so a hopeless choice is given up early.
"""

import numpy as np

from vlsupport.core.arrays import Ints, compiled, compiled_unless_tiny
from vlsupport.core.loops import nonzero
from vlsupport.recycling.flows.first_prices import cheapest, set_prices
from vlsupport.recycling.flows.paths import Flow, nearest_room, no_paths, send, shift
from vlsupport.recycling.flows.tableau import Tableau

DUST = 1e-13  # this share of an amount is rounding
TIE = 1e-11  # costs that differ by this share are equal


@compiled_unless_tiny
def reflow(tableau: Tableau, old: Flow, new: Flow, limit: float, most_work: float) -> float:
    """The total cost with the sites `new.is_open`, starting from `old`. See `settle` for the two limits."""
    bound = set_prices(tableau, old, new)
    if bound > limit or bound == np.inf:
        return bound
    carry_over(tableau, old, new)
    return settle(tableau, new, bound, limit, most_work)


@compiled
def carry_over(tableau: Tableau, old: Flow, new: Flow) -> None:
    """Keep each old shipment that is still its sender's cheapest, and send the rest to the cheapest site."""
    cost, sites, left = tableau.cost, nonzero(new.is_open), new.amount.copy()
    new.listed[:] = 0
    for site in sites:
        new.excess[site] = -tableau.capacity[site]
        for k in range(old.listed[site]):
            sender = old.sender[site, k]
            offer, part = tableau.cost_by_site[site, sender] + new.price[site], min(old.sent[site, k], left[sender])
            if part > 0 and offer <= new.worth[sender] + TIE * abs(offer):
                new.sender[site, new.listed[site]], new.sent[site, new.listed[site]] = sender, part
                new.listed[site] += 1
                new.excess[site] += part
                left[sender] -= part
    for sender in range(len(left)):
        if left[sender] > DUST * new.amount[sender]:
            best = cheapest(cost, new.price, sites, sender)[1]
            send(new.listed, new.sender, new.sent, sender, best, left[sender])
            new.excess[best] += left[sender]


@compiled
def settle(tableau: Tableau, flow: Flow, bound: float, limit: float, most_work: float) -> float:
    """Relieve the overfull sites, and give the cost, which is infinite if the supply cannot get through.

    It stops short, with a lower bound, once that bound passes `limit` or `flow.work` passes `most_work`.
    """
    sites, price, excess, capacity = nonzero(flow.is_open), flow.price, flow.excess, tableau.capacity
    paths = no_paths(len(sites))
    while True:
        start, most = len(sites), 0.0  # find the site that is most overfull
        for q, site in enumerate(sites):
            if excess[site] > max(most, DUST * capacity[site]):
                start, most = q, excess[site]
        if most == 0:
            break
        if flow.work[0] > most_work:
            return bound
        end, length = nearest_room(tableau, flow, sites, paths, start, (limit - bound) / most)
        if length == np.inf and most <= 1e-10 * capacity[sites[start]]:  # over by rounding alone
            excess[sites[start]] = 0
            continue
        bound += most * length
        if end < 0:
            return max(bound, np.nextafter(limit, np.inf))
        for q, site in enumerate(sites):
            price[site] += max(length - paths.distance[q], 0.0)
        shift(flow, sites, paths, start, end)
    return finish(tableau, flow, sites)


@compiled
def finish(tableau: Tableau, flow: Flow, sites: Ints) -> float:
    """Bring each sender's worth up to date, and add up the cost."""
    price, capacity = flow.price, tableau.capacity
    lowest = np.inf  # only differences of prices matter: keep them small
    for site in sites:
        lowest = min(lowest, price[site] if capacity[site] > 0 else np.inf)
    cost = 0.0
    for site in sites:
        price[site] -= lowest if capacity[site] > 0 else 0.0
        cost += tableau.fixed_cost[site]
        for k in range(flow.listed[site]):
            unit_cost = tableau.cost_by_site[site, flow.sender[site, k]]
            flow.worth[flow.sender[site, k]] = unit_cost + price[site]
            cost += unit_cost * flow.sent[site, k]
    return cost
