"""A lower bound by Lagrangian relaxation, and with it a first opinion of each site.

Drop the rules that each source sends its supply and that each depot passes on what it receives. Pay a reward for each
unit instead. Then every site can decide alone whether it is worth opening. Whatever the rewards, the result is a lower
bound, and subgradient steps raise it: more reward for loads that were left lying, less for those taken twice.
"""

import math
from typing import NamedTuple

import numpy as np

from vlsupport.core.arrays import Bools, Floats, compiled_unless_tiny
from vlsupport.core.budget import Budget
from vlsupport.core.loops import nonzero
from vlsupport.recycling.flows.first_prices import clearing_price
from vlsupport.recycling.flows.tableau import ENOUGH, Tableau
from vlsupport.search.ascent import Ascent

ROUNDS = 400
FIRST_STEP, LAST_STEP = 0.02, 2e-5  # as shares of a typical reward
TOGETHER = 10  # extra weight on moving all rewards at once, a direction in which the bound rises slowly but far
MOST_BRANCHES = 20_000


class Relaxation(NamedTuple):
    bound: float
    base: float  # any choice of sites costs at least `base` plus the sum of their `net_cost`
    net_cost: Floats  # a site's fixed cost, less the most that it can earn
    choices: Floats  # a row for each of the later rounds, with 1 for the sites that it opened


class Rewards(Ascent):
    """No plan is known yet to aim at, so the steps shrink on a schedule, from a share of a `typical` reward."""

    novelty, rounding_error = 0.3, 0.0  # the bound here only steers; the caller keeps the one that it reports

    def __init__(self, tableau: Tableau, budget: Budget) -> None:
        super().__init__(cheapest_ways(tableau), steps=ROUNDS + 1, patience=ROUNDS + 1)
        amount = np.append(tableau.supply, tableau.capacity[: tableau.depots])
        self.weight = np.divide(1, amount, out=np.zeros(len(amount)), where=amount > 0)  # or large senders set the step
        self.sources, self.total, self.budget = len(tableau.supply), tableau.supply.sum() or 1.0, budget
        self.typical = 0.0

    def stride(self, value: float, excess: Floats, target: float) -> Floats:
        m, total, done = self.sources, self.total, self.steps_taken - 1
        if not done:
            self.direction = excess
        change = self.direction * self.weight + TOGETHER * self.direction.sum() / total
        change[:m] += TOGETHER * self.direction[:m].sum() / total
        length = math.sqrt(abs((self.direction * change).sum()) / total + 1e-18)
        step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** max(done / ROUNDS, self.budget.used())
        return step * self.typical / length * change


def relax(tableau: Tableau, budget: Budget) -> Relaxation:
    ascent = Rewards(tableau, budget)
    best, shortfall = decide(tableau, ascent.prices)
    ascent.typical = ascent.prices[: ascent.sources].mean() + (best.bound - best.base) / ascent.total
    ascent.step(best.bound, shortfall)
    choices = [best.choices]
    while not (ascent.settled or budget.over()):
        found, shortfall = decide(tableau, ascent.prices)
        ascent.step(found.bound, shortfall)
        choices.append(found.choices)
        best = found if found.bound > best.bound else best
    return best._replace(choices=np.vstack(choices[len(choices) // 2 :]))


def bound_with(site: int, tableau: Tableau, relaxation: Relaxation) -> float:
    """A lower bound on every plan that opens `site`."""
    kept, bound = tableau.kept | (np.arange(len(tableau.kept)) == site), relaxation.base
    for sites in (slice(tableau.depots), slice(tableau.depots, None)):
        net_cost = relaxation.net_cost[sites]
        share = cover(net_cost, tableau.capacity[sites], kept[sites], tableau.allowed[sites], tableau.supply.sum())
        bound += (net_cost * share).sum()
    return bound


def cheapest_ways(tableau: Tableau) -> Floats:
    """What it costs each source and each depot to get one unit to a plant, if every site were open and free."""
    m, n = len(tableau.supply), tableau.depots
    barred = np.where(tableau.allowed, 0, np.inf)
    onward = (tableau.cost[m:-1, n:] + barred[n:]).min(axis=1)
    reward = np.append((tableau.cost[:m, :n] + barred[:n] + onward).min(axis=1), onward)
    return np.nan_to_num(reward, posinf=reward[np.isfinite(reward)].max(initial=0))


def decide(tableau: Tableau, reward: Floats) -> tuple[Relaxation, Floats]:
    """What the sites do at these rewards, and how much of each sender's load is then left lying."""
    m, n, total = len(tableau.supply), tableau.depots, tableau.supply.sum()
    depots = tableau.cost_by_site[:n, :m], reward[:m], reward[m:], tableau.supply
    plants = tableau.cost_by_site[n:, m:-1], reward[m:], np.zeros(len(tableau.capacity) - n), tableau.capacity[:n]
    stages = []
    for sites, offers in ((slice(n), depots), (slice(n, None), plants)):
        capacity = tableau.capacity[sites]
        earned, price = earnings(*offers, capacity)
        net_cost = tableau.fixed_cost[sites] - earned
        share = cover(net_cost, capacity, tableau.kept[sites], tableau.allowed[sites], total)
        stages.append((net_cost, share, *loads(*offers, capacity, price, share)))
    net_cost, share, taken, received = (np.concatenate(parts) for parts in zip(*stages, strict=True))
    base = float((reward[:m] * tableau.supply).sum())
    relaxation = Relaxation(base + float((net_cost * share).sum()), base, net_cost, share)
    return relaxation, np.append(tableau.supply, received[:n]) - taken


@compiled_unless_tiny
def earnings(cost: Floats, reward: Floats, toll: Floats, amount: Floats, capacity: Floats) -> tuple[Floats, Floats]:
    """What each site earns by filling up with the most rewarding loads, and the gain on the last unit that fits."""
    earned, price = np.zeros(len(cost)), np.zeros(len(cost))
    gain, drawn = np.empty(len(amount)), np.empty(len(amount))
    for site in range(len(cost)):
        count = 0
        for sender in range(len(amount)):
            margin = reward[sender] - cost[site, sender] - toll[site]
            if margin > 0:
                gain[count], drawn[count] = margin, amount[sender]
                count += 1
        price[site] = clearing_price(gain[:count].copy(), drawn[:count].copy(), count, capacity[site])
        earned[site] = price[site] * capacity[site]
        for k in range(count):
            earned[site] += drawn[k] * max(gain[k] - price[site], 0.0)
    return earned, price


@compiled_unless_tiny
def loads(
    cost: Floats, reward: Floats, toll: Floats, amount: Floats, capacity: Floats, price: Floats, share: Floats
) -> tuple[Floats, Floats]:
    """What the opened sites take from each sender, and what each of them receives."""
    taken, received = np.zeros(len(amount)), np.zeros(len(cost))
    for site in nonzero(share):
        room, last = capacity[site], -1
        for sender in range(len(amount)):
            margin = reward[sender] - cost[site, sender] - toll[site]
            if margin > price[site]:
                taken[sender] += share[site] * amount[sender]
                room -= amount[sender]
            elif margin == price[site] > 0:
                last = sender
        if last >= 0:
            taken[last] += share[site] * room
        received[site] = share[site] * (capacity[site] - (room if last < 0 else 0.0))
    return taken, received


def cover(net_cost: Floats, capacity: Floats, kept: Bools, allowed: Bools, total: float) -> Floats:
    """Open the sites that pay, and then the cheapest set of others that makes room for the whole supply."""
    share = (kept | (allowed & (net_cost < 0))).astype(float)
    rest = np.flatnonzero(allowed & (share == 0) & (capacity > 0))
    rest = rest[np.argsort(net_cost[rest] / capacity[rest], kind="stable")]
    missing = ENOUGH * total - (share * capacity).sum()
    if missing > 0:
        share[rest] = knapsack(net_cost[rest], capacity[rest], missing)
    return share


@compiled_unless_tiny
def knapsack(cost: Floats, size: Floats, needed: float) -> Floats:
    """The cheapest items whose sizes reach `needed`, by branch and bound. They come sorted by cost for each unit.

    If that takes too long, the last item is taken in part, which is quick and costs no more.
    """
    taken, best, least = np.zeros(len(cost)), np.ones(len(cost)), np.inf
    k, spent, missing = 0, 0.0, needed
    for _ in range(MOST_BRANCHES):
        bound, left, last = spent, missing, k
        while left > 0 and last < len(cost):
            bound, left, last = bound + cost[last] * min(1.0, left / size[last]), left - size[last], last + 1
        if left <= 0 and bound < least:
            for item in range(k, last):
                taken[item], spent, missing = 1, spent + cost[item], missing - size[item]
            k = last
            if spent < least:
                best, least = taken.copy(), spent
        while k > 0 and taken[k - 1] == 0:
            k -= 1
        if k == 0:
            return best
        taken[k - 1], spent, missing = 0, spent - cost[k - 1], missing + size[k - 1]
    for item in range(len(cost)):
        best[item], needed = min(1.0, max(needed, 0.0) / size[item]), needed - size[item]
    return best
