"""Assigning customers to the sites of a layout: simulated annealing on ejection chains, with overloads fined."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Floats, Ints, compiled, inlined
from vlsupport.core.loops import sum_of
from vlsupport.facilities.costs import Costs
from vlsupport.operators.draws import below

LONGEST_CHAIN = 3
STAGES, COOLING = 100, 0.975
HEAT = 0.25  # at first, as a share of the extra cost of the dearest arc
RAISE, LOWER = 1.15, 0.9  # factors on the fines
MOST_TRIES = 2_000_000  # about a tenth of a second


class Arcs(NamedTuple):
    """The pairs of site and customer that are worth trying. Those of site i are `first[i]:first[i + 1]`."""

    site: Ints
    customer: Ints
    first: Ints


@inlined
def fined_cost(costs: Costs, i: int, load: float, customers: int, fine: float, grain: float) -> tuple[float, bool]:
    """Site i's least cost if it may pay `fine` for each unit too many and `grain` more, and whether it then does."""
    if customers == 0 and costs.fixed[i, 0] == 0:
        return 0.0, False
    least, excess = np.inf, 0.0
    for k in range(1, costs.fixed.shape[1]):
        over = max(load - costs.capacity[i, k], 0.0)
        cost = costs.fixed[i, k] + costs.unit[i, k] * load + (fine * (over + grain) if over > 0 else 0.0)
        least, excess = min(cost, least), over if cost < least else excess
    return least, excess > 0


@compiled
def anneal(costs: Costs, site_of: Ints, arcs: Arcs, fine: Floats, heat: float, tries: int, rng: Generator) -> Ints:
    """The best feasible assignment met on the way from `site_of`, or else the last. Sites change size as they like."""
    sites = len(fine)
    load, count, cost, over = np.zeros(sites), np.zeros(sites, np.int64), np.zeros(sites), np.zeros(sites, np.bool_)
    chain, source = np.empty(LONGEST_CHAIN, np.int64), np.empty(LONGEST_CHAIN, np.int64)
    source_cost = np.empty(LONGEST_CHAIN)
    best, best_cost = site_of, np.inf
    grain = 0.02 * (sum_of(costs.demand) / len(site_of))  # so that even the slightest overload is felt

    def move(j: int, i: int) -> None:
        old = site_of[j]
        load[old] -= costs.demand[j]
        load[i] += costs.demand[j]
        count[old] -= 1
        count[i] += 1
        site_of[j] = i

    def reprice(i: int) -> float:
        before = cost[i]
        cost[i], over[i] = fined_cost(costs, i, load[i], count[i], fine[i], grain)
        return cost[i] - before

    def fits() -> bool:
        i = 0
        while i < sites and not fined_cost(costs, i, load[i], count[i], fine[i], grain)[1]:
            i += 1
        return i == sites

    for _ in range(STAGES):
        # Each stage adds everything up afresh, so that rounding cannot pile up.
        total, feasible = 0.0, True
        for i in range(sites):
            load[i], count[i], cost[i] = 0, 0, 0
        for j, i in enumerate(site_of):
            total += costs.transport[i, j]
            load[i] += costs.demand[j]
            count[i] += 1
        for i in range(sites):
            total += reprice(i)
            feasible &= not over[i]
        if feasible and total < best_cost:
            best, best_cost = site_of.copy(), total
        for _ in range(tries // STAGES if len(arcs.site) else 0):
            # A customer moves to `target`. If that costs too much, another takes the room that it left, and so on.
            arc = below(len(arcs.site), rng)
            j, target = arcs.customer[arc], arcs.site[arc]
            if site_of[j] == target:
                continue
            allowance, change, length, i = heat * rng.standard_exponential(), 0.0, 0, target
            target_cost = cost[target]
            while True:
                old = site_of[j]
                chain[length], source[length], source_cost[length] = j, old, cost[old]
                length += 1
                move(j, i)
                change += costs.transport[i, j] - costs.transport[old, j] + reprice(i) + reprice(old)
                if change <= allowance or length == LONGEST_CHAIN:
                    break
                i, choices = old, arcs.first[old + 1] - arcs.first[old]
                for _ in range(4):
                    j = arcs.customer[arcs.first[i] + below(choices, rng)]
                    if site_of[j] != i:
                        break
                if site_of[j] == i:
                    break
            if change <= allowance:
                total += change
                if (total < best_cost or not feasible) and fits():
                    feasible = True
                    if total < best_cost:
                        best, best_cost = site_of.copy(), total
            else:
                for link in range(length - 1, -1, -1):
                    move(chain[link], source[link])
                    cost[source[link]] = source_cost[link]
                cost[target] = target_cost
        # Fines keep the search near the edge of what is feasible, where the good plans lie.
        for i in range(sites):
            reprice(i)
            fine[i] *= LOWER if feasible else RAISE if over[i] else 1.0
        heat *= COOLING
    return best


def held_to(costs: Costs, levels: Ints) -> Costs:
    """The costs of sites that have one size only, their level in this layout. It becomes their level 1."""
    cells = np.arange(len(levels))[:, None], np.outer(np.maximum(levels, 1), [0, 1])
    return costs._replace(capacity=costs.capacity[cells], fixed=costs.fixed[cells], unit=costs.unit[cells])


def assign(costs: Costs, levels: Ints, rent: Floats, width: int, gap: float, effort: int, rng: Generator) -> Ints:
    """Start each customer at its cheapest site, rents included, and anneal over the `width` next cheapest arcs.

    An arc that is dearer than the cheapest by more than `gap` is left out. Each arc is tried about `effort` times.
    """
    built = np.flatnonzero(levels)
    extra = costs.transport[built] + np.outer(costs.unit[built, levels[built]] + rent, costs.demand)
    site_of = built[extra.argmin(axis=0)]
    extra -= extra.min(axis=0)
    finite = extra[np.isfinite(extra)]
    rank = min(len(site_of) + width, len(finite) - 1)
    reach = min(np.partition(finite, rank)[rank], gap)
    near = extra <= reach
    rows, customer = np.nonzero(near & (near.sum(axis=0) > 1))
    arcs = Arcs(built[rows], customer.copy(), np.searchsorted(built[rows], np.arange(len(levels) + 1)))
    scale = reach or costs.fixed[built, levels[built]].mean() or 1.0
    fine = np.full(len(levels), scale / costs.demand.mean())
    fine[built] += rent
    return anneal(costs, site_of, arcs, fine, HEAT * reach, min(effort * len(rows), MOST_TRIES), rng)
