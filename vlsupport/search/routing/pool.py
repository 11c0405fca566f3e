"""A pool of the faultless routes met on the way. Routes of different good plans often make a better one together."""

from typing import TYPE_CHECKING

import numpy as np

from vlsupport.core.arrays import Ints, inner
from vlsupport.core.budget import Budget
from vlsupport.search.routing.model import Model, Records, Route
from vlsupport.search.routing.state import State

if TYPE_CHECKING:
    from vlsupport.proofs import milp

CANDIDATES = 6000  # routes that go into the linear programme
FINALISTS = 10  # for each place: those that go on into the integer programme
PROBES = 4
NODES = 50  # HiGHS's effort is limited by a count, so that a seed repeats


@inner
def collect(plan_cost: float, model: Model, state: State) -> None:
    """Note the changed routes. Where the pool is crowded, those that were in better plans stay."""
    if not len(state.pool) or state.tally.missing:
        return
    for k in range(state.tally.touched):
        route = state.routes[state.touched[k]]
        if not route.size or route.overload or route.lateness or route.duration > model.shift:
            continue
        slot, cost = slot_for(route.mark, state.pool), route.length - route.prize
        entry = state.pool[slot]
        same = entry.mark == route.mark
        if cost < entry.cost if same else plan_cost < entry.plan_cost:
            entry.mark, entry.cost, entry.peak, entry.stops = route.mark, cost, route.peak, route.size
            stop = route.depot
            for position in range(route.size):
                stop = state.pool_stops[slot, position] = state.nodes[stop].after
        entry.plan_cost = min(entry.plan_cost, plan_cost)


@inner
def slot_for(mark: int, pool: Records) -> int:
    """Of the few slots that a set of stops may have: the one that holds it, or else the least worth keeping."""
    worst = first = mark % (len(pool) - PROBES)
    for slot in range(first, first + PROBES):
        if pool[slot].mark == mark or not pool[slot].stops:
            return slot
        if pool[slot].plan_cost > pool[worst].plan_cost:
            worst = slot
    return worst


def recombine(leg: float, model: Model, state: State, budget: Budget) -> tuple[float, list[Route]] | None:
    """The cost and routes of a plan from the pool that beats the best so far, if set partitioning finds one."""
    with budget.paused():  # HiGHS is slow to load, and short searches never need it
        from vlsupport.proofs.partitioning import Shortlist

    slots = np.argsort(state.pool.plan_cost, kind="stable")[:CANDIDATES]
    slots = slots[state.pool.stops[slots] > 0]
    if not len(slots):
        return None
    unit = leg / 100  # HiGHS's tolerances are absolute
    to_beat = (state.tally.best_cost - model.base_cost) / unit - 1e-4

    def constrain(highs: "milp.Model", used: Ints, offered: Ints) -> None:
        partition(highs, used, state.pool[slots[offered]], state.pool_stops[slots[offered]], model)

    routes = Shortlist(state.pool.cost[slots] / unit, constrain, budget)
    if not (routes.floor.optimal and routes.floor.cost < to_beat):
        return None
    finalists = routes.ranked[: FINALISTS * len(model.stops)]
    finalists = finalists[routes.least_with[finalists] < to_beat]
    picked, solution = routes.choose(finalists, mip_max_nodes=NODES, objective_bound=to_beat)
    if picked is None or solution.cost >= to_beat:
        return None
    chosen = sorted(slots[picked], key=lambda slot: -state.pool[slot].peak)
    vehicles = np.argsort(-model.capacity, kind="stable").tolist()
    stops = [state.pool_stops[slot, : state.pool[slot].stops].tolist() for slot in chosen]
    return model.base_cost + state.pool.cost[chosen].sum(), list(map(Route, vehicles, stops))


def partition(highs: "milp.Model", used: Ints, routes: Records, stops: Records, model: Model) -> None:
    """Choose routes that visit each stop at most once, and each required one; no more than there are vehicles for."""
    route, position = np.nonzero(np.arange(stops.shape[1]) < routes.stops[:, None])
    required = model.stops.required[1:]
    highs.sparse_rows(len(required), stops[route, position] - 1, used[route], lower=required, upper=1)
    highs.row((1, used), lower=model.fewest_routes, upper=model.most_routes)
    for capacity in np.unique(model.capacity)[:-1]:
        highs.row((1, used[routes.peak > capacity]), upper=(model.capacity > capacity).sum())
