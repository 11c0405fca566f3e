"""Where all routes can be listed, choosing among them proves the optimum far sooner than the paper's model does."""

import math
from typing import NamedTuple

import numpy as np

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.budget import Budget
from vlsupport.core.checking import Plan
from vlsupport.packaging.bounds import fewest_routes
from vlsupport.packaging.compiled import ROOM, Town, town_of
from vlsupport.packaging.plan import make_plan
from vlsupport.packaging.problem import Problem
from vlsupport.proofs.milp import Model
from vlsupport.proofs.partitioning import choose_routes

MOST_STOPS = 62  # a set of stops is kept as the bits of one whole number
MOST_PATHS, MOST_ROUTES = 2_000_000, 150_000  # beyond these, listing takes longer than it saves


class Paths(NamedTuple):
    """Unfinished routes of one length, a row for each."""

    stops: Ints  # the depot first
    served: Ints  # bit j is set if stop j is on the path
    cost: Floats
    clock: Floats
    picked: Floats
    peak: Floats


class Routes(NamedTuple):
    kind: Ints  # of vehicle
    stops: Ints  # a row for each route, filled up with 0
    cost: Floats


def cheapest_routes(problem: Problem, budget: Budget) -> Routes | None:
    """For each kind of vehicle and each set of stops, the cheapest feasible order. None if they are too many."""
    if len(problem.places) - 1 > MOST_STOPS:
        return None
    town, width = town_of(problem), len(problem.places)
    dawn, zero = town.earliest[:1] + town.service[0], np.zeros(1)
    paths, room = Paths(np.zeros((1, 1), np.int8), np.zeros(1, np.int64), zero, dawn, zero, zero), MOST_PATHS
    found: list[Routes] = []
    while len(paths.cost) and width > 1:
        longer = []
        for j in range(1, width):
            longer.append(extend(paths, j, town))
            if (room := room - len(longer[-1].cost)) < 0 or budget.over():
                return None
        paths = Paths(*map(np.concatenate, zip(*longer, strict=True)))
        found += [close(paths, kind, ROOM * capacity, town) for kind, capacity in enumerate(problem.capacity)]
        if sum(len(routes.cost) for routes in found) > MOST_ROUTES:
            return None
    return Routes(*map(np.concatenate, zip(*found, strict=True))) if found else None


def extend(paths: Paths, j: int, town: Town) -> Paths:
    """The paths that the largest vehicle can take on to stop j."""
    last = paths.stops[:, -1]
    start = np.maximum(paths.clock + town.travel[last, j], town.earliest[j])
    picked = paths.picked + town.pickup[j]
    peak = np.maximum(paths.peak + town.delivery[j], picked)
    kept = np.flatnonzero((paths.served >> j & 1 == 0) & (start <= town.latest[j]) & (peak <= town.capacity.max()))
    stops = np.pad(paths.stops[kept], ((0, 0), (0, 1)), constant_values=j)
    cost = paths.cost[kept] + town.distance[last[kept], j] - town.prize[j]
    return Paths(stops, paths.served[kept] | 1 << j, cost, start[kept] + town.service[j], picked[kept], peak[kept])


def close(paths: Paths, kind: int, capacity: float, town: Town) -> Routes:
    """Drive home, and keep the cheapest route through each set of stops."""
    last = paths.stops[:, -1]
    cost = paths.cost + town.distance[last, 0]
    kept = np.flatnonzero((paths.peak <= capacity) & (paths.clock + town.travel[last, 0] <= town.latest[0]))
    kept = kept[np.argsort(cost[kept], kind="stable")]
    kept = kept[np.unique(paths.served[kept], return_index=True)[1]]
    stops = np.pad(paths.stops[kept], ((0, 0), (0, len(town.distance) + 1 - paths.stops.shape[1])))
    return Routes(np.full(len(kept), kind), stops, cost[kept])


def choose(problem: Problem, routes: Routes, budget: Budget) -> tuple[Plan | None, float]:
    """The cheapest set of routes that makes a plan, and a lower bound."""
    if not len(routes.cost):
        return (None, math.inf) if problem.required.any() else (make_plan(problem, []), 0.0)

    def constrain(model: Model, used: Ints, offered: Ints) -> None:
        """Required stops lie on one chosen route, optional ones on at most one, and no vehicle is used too often."""
        stops = routes.stops[offered]
        route, position = np.nonzero(stops)
        model.sparse_rows(len(problem.places) - 1, stops[route, position] - 1, used[route], 1, problem.required[1:], 1)
        model.sparse_rows(len(problem.count), routes.kind[offered], used, upper=problem.count)
        model.row((1, used), lower=fewest_routes(problem))

    chosen, bound = choose_routes(routes.cost, constrain, 20 * len(problem.places), budget)
    if chosen is None:
        return None, bound
    driven = sorted((routes.kind[r], routes.stops[r][routes.stops[r] > 0].tolist()) for r in chosen)
    return make_plan(problem, driven), bound
