"""Simulated annealing over the choice of sites.

Most moves are turned down by a cheap test: too little capacity, the Lagrangian bound, the memory of an earlier try, or
the bound that rises while the flow is being found.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Bools, Floats, Ints, compiled, inlined
from vlsupport.core.loops import sum_of
from vlsupport.operators.draws import below
from vlsupport.recycling.flows.paths import Flow
from vlsupport.recycling.flows.reflow import reflow
from vlsupport.recycling.flows.tableau import ENOUGH, Tableau

MEMORY = 2**18  # choices of sites whose cost, or a bound on it, is remembered


class Guide(NamedTuple):
    base: float  # with `net_cost`, the Lagrangian bound on any choice
    net_cost: Floats
    tickets: Ints  # the sites that may change, each as often as it deserves to be drawn
    code: Ints  # a random number for each site; XOR over the open sites names a choice
    seen: Ints  # names of choices, each at the place given by its last bits
    seen_bound: Floats


class Totals(NamedTuple):
    """What can be known of a choice of sites without its flow."""

    depot_room: float
    plant_room: float
    bound: float
    name: int


@compiled
def anneal(
    tableau: Tableau,
    guide: Guide,
    flow: Flow,
    trial: Flow,
    cost: float,
    record: float,
    temperature: float,
    work: int,
    rng: Generator,
) -> tuple[Flow, Flow, float, int]:
    """Try moves until `work` is done or `record` is beaten. Gives both flows, the cost, and the work really done."""
    needed, changed = ENOUGH * sum_of(tableau.supply), np.empty(6, np.int64)
    flow.work[0] = trial.work[0] = 0
    pools, sizes = ticket_pools(guide.tickets, flow.is_open, tableau.depots)
    here = totals_of(tableau, guide, flow.is_open)
    while cost >= record and flow.work[0] + trial.work[0] < work:
        flow.work[0] += 100  # a draw takes about as long as this many arcs
        count, there = draw_move(pools, sizes, changed, rng), here
        for k in range(count):
            site = changed[k]
            sign = -1 if flow.is_open[site] else 1
            there = flipped(
                there, sign, site < tableau.depots, tableau.capacity[site], guide.net_cost[site], guide.code[site]
            )
        if count == 0 or min(there.depot_room, there.plant_room) < needed:
            continue
        # Metropolis's rule, drawn in advance: the move stands if it costs no more than this.
        limit, place = cost - temperature * np.log(1 - rng.random()), there.name % MEMORY
        if there.bound > limit or (guide.seen[place] == there.name and guide.seen_bound[place] > limit):
            continue
        for site in range(len(flow.is_open)):
            trial.is_open[site] = flow.is_open[site]
        for k in range(count):
            trial.is_open[changed[k]] = not flow.is_open[changed[k]]
        found = reflow(tableau, flow, trial, limit, np.inf)
        guide.seen[place], guide.seen_bound[place] = there.name, found
        if found <= limit:
            flow, trial, cost = trial, flow, found
            pools, sizes = ticket_pools(guide.tickets, flow.is_open, tableau.depots)
            here = totals_of(tableau, guide, flow.is_open)
    return flow, trial, cost, flow.work[0] + trial.work[0]


@inlined
def flipped(totals: Totals, sign: int, is_depot: bool, capacity: float, net_cost: float, code: int) -> Totals:
    """The totals after a site opens (`sign` is 1) or closes (−1)."""
    depot_room, plant_room, bound, name = totals
    room = sign * capacity
    return Totals(
        depot_room + is_depot * room, plant_room + (not is_depot) * room, bound + sign * net_cost, name ^ code
    )


@compiled
def totals_of(tableau: Tableau, guide: Guide, is_open: Bools) -> Totals:
    totals = Totals(0.0, 0.0, guide.base, 0)
    for site in range(len(is_open)):
        if is_open[site]:
            totals = flipped(
                totals, 1, site < tableau.depots, tableau.capacity[site], guide.net_cost[site], guide.code[site]
            )
    return totals


@compiled
def ticket_pools(tickets: Ints, is_open: Bools, depots: int) -> tuple[Ints, Ints]:
    """The tickets in four pools: closed depots, open depots, closed plants, open plants. An open site gets just one."""
    pools, sizes = np.empty((4, len(tickets)), np.int64), np.zeros(4, np.int64)
    for k, site in enumerate(tickets):
        if not (is_open[site] and k > 0 and tickets[k - 1] == site):
            pool = 2 * (site >= depots) + is_open[site]
            pools[pool, sizes[pool]] = site
            sizes[pool] += 1
    return pools, sizes


@inlined
def draw_move(pools: Ints, sizes: Ints, changed: Ints, rng: Generator) -> int:
    """One to three steps, each of which opens a site, closes one, or swaps two. Lists the sites, and counts them."""
    count, stage = 0, 0
    for step in range(1 + below(5, rng) // 2):
        if step == 0 or rng.random() < 0.2:  # most moves stay among the depots, or among the plants
            stage = 2 * (rng.random() * (sizes[0] + sizes[1] + sizes[2] + sizes[3]) >= sizes[0] + sizes[1])
        kind = below(6, rng)  # 0 only opens, 1 only closes, and the rest swap
        for is_open in range(2):
            if kind != 1 - is_open and sizes[stage + is_open] > 0:
                changed[count] = pools[stage + is_open, below(sizes[stage + is_open], rng)]
                is_new = True
                for k in range(count):
                    is_new &= changed[k] != changed[count]
                count += is_new
    return count
