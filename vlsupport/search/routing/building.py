"""The first plan: the routes that were given, if any, with every other stop put where it adds least."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from vlsupport.core.legs import Computed
from vlsupport.core.nearest import Finder
from vlsupport.search.routing.annealing import add_waiting, iterate, lay_out, recount
from vlsupport.search.routing.model import Model, Route
from vlsupport.search.routing.penalties import set_prices
from vlsupport.search.routing.state import DIRECT, OUT, State

FIRST_ALLOWANCE = 10  # in typical distances: dropping an optional stop is easier than opening a route for it
STOPS_AT_ONCE = 100
MENDING = 10  # iterations for each stop and day, at most


def build(
    leg: float, model: Model, state: State, rng: Generator, give_up: Callable[[], bool], start: Sequence[Route] = ()
) -> bool:
    """Insert the required stops and then the optional ones, with faults so dear that they are a last resort."""
    set_prices(leg, 1000, model, state)
    take_over(start, model, state)
    recount(model, state)
    order = 1 + rng.permutation(len(model.stops) - 1)
    if isinstance(legs := model.legs, Computed):  # at random, most stops would find no neighbour in the plan
        order = Finder(legs, order).by_district()
    if model.days == 1:  # otherwise a stop that is in the plan may still lack a visit
        order = order[state.nodes.route[order] == OUT]
    required = model.stops.required[order]
    lacking = int(required.sum())
    for group in (order[required], order[~required]):
        for stops in np.array_split(group, 1 + len(group) // STOPS_AT_ONCE):
            if give_up():
                return False
            state.waiting[: len(stops)], state.tally.waiting = stops, len(stops)
            lacking -= len(stops)
            add_waiting(0.0 if start else FIRST_ALLOWANCE * leg, lacking <= 0, model, state, rng)
    if start:
        mend(leg, model, state, rng, give_up)
    return True


def mend(leg: float, model: Model, state: State, rng: Generator, give_up: Callable[[], bool]) -> None:
    """While faults are still dear, search until the given routes have none. These iterations are not the budget's."""
    tally = state.tally
    while tally.best_cost == math.inf and tally.done < MENDING * len(model.stops) * model.days and not give_up():
        iterate(STOPS_AT_ONCE, leg / 100, leg, model, state, rng)
    tally.done = tally.best_at = 0


def take_over(start: Sequence[Route], model: Model, state: State) -> None:
    """Lay out each route for which its vehicle is free on its day. The stops of the others are left out."""
    free, n = defaultdict[tuple[int, int], list[int]](list), len(model.stops)
    day, vehicle, route_of = state.routes.day, state.routes.vehicle, state.nodes.route
    for r in reversed(range(model.most_routes if start else 0)):
        free[day[r], 0 if model.shared else vehicle[r]].append(r)
    for route in start:
        slots, vias = free[route.day, 0 if model.shared else route.vehicle], {}  # by node; one that repeats is left out
        for stop, following in pairwise([*route.stops, DIRECT]) if slots else ():
            if 0 < stop < n and route_of[route.day * n + stop] == OUT:
                vias[route.day * n + stop] = DIRECT if 0 < following < n else following
        if vias:
            state.routes[r := slots.pop()].vehicle = route.vehicle
            lay_out(r, np.array(list(vias)), np.array(list(vias.values())), model, state)
