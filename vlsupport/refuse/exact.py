"""The proved optimum: set partitioning where all trips can be listed, and a compact model elsewhere."""

import math

import numpy as np
from numpy.random import Generator

from vlsupport.budget import Budget
from vlsupport.milp import EXACT_SECONDS, Model
from vlsupport.refuse import compact
from vlsupport.refuse.problem import Problem
from vlsupport.refuse.rota import make_plan
from vlsupport.refuse.split import Town, town_of
from vlsupport.solving import Outcome

Trip = tuple[int, ...]

MOST_PATHS = 150_000  # beyond this, listing takes longer than it saves
MOST_LISTED_STOPS = 400


def solve(problem: Problem, rng: Generator, budget: Budget) -> Outcome:
    """Within 60 seconds by default. If time runs out: the best plan found, and a bound."""
    budget.seconds = budget.seconds or EXACT_SECONDS
    trips = all_trips(town_of(problem), budget) if len(problem.places) <= MOST_LISTED_STOPS else None
    bound = -math.inf
    if trips is not None:
        chosen, bound = partition(problem, trips, budget)
        # The choice ignored how many trucks there are. Where its trips fit them all the same, it stands.
        plan = None if chosen is None else make_plan(problem, chosen)
        if plan is not None or bound == math.inf:
            return Outcome(plan, bound, details={"trips_listed": len(trips)})
    return compact.solve(problem, rng, budget, bound)


def all_trips(town: Town, budget: Budget) -> dict[Trip, float] | None:
    """Each set of stops that one truck can serve, in its quickest order, with its time. None if they are too many.

    Paths grow a stop at a time. Of those with the same stops and the same last stop, only the quickest goes on.
    """
    leg, demand, capacity, shift = town.leg.tolist(), town.demand.tolist(), town.capacity, town.shift
    quickest: dict[frozenset[int], tuple[float, Trip]] = {}
    paths: dict[tuple[frozenset[int], int], tuple[float, Trip]] = {(frozenset(), 0): (0.0, ())}
    count = 0
    while paths:
        shorter, paths = paths, {}
        for (served, here), (time, path) in shorter.items():
            if count + len(paths) > MOST_PATHS or budget.used() > 0.25:
                return None
            round_trip = time + leg[here][0]
            if path and round_trip <= shift and round_trip < quickest.get(served, (math.inf,))[0]:
                quickest[served] = round_trip, path
            room = capacity - sum(demand[stop] for stop in path)
            for stop in range(1, len(demand)):
                if demand[stop] <= room and stop not in served and time + leg[here][stop] <= shift:
                    key = served | {stop}, stop
                    if time + leg[here][stop] < paths.get(key, (math.inf,))[0]:
                        paths[key] = time + leg[here][stop], (*path, stop)
        count += len(paths)
    return {path: time for time, path in quickest.values()}


def partition(problem: Problem, trips: dict[Trip, float], budget: Budget) -> tuple[list[Trip] | None, float]:
    """The cheapest choice of trips that serves each stop exactly once, and a lower bound.

    A plan that uses a trip costs at least the linear relaxation plus that trip's reduced cost. So the search starts
    with the few trips of least reduced cost, and takes in more only until the rest cannot matter.
    """
    if not trips:
        return ([], 0.0) if len(problem.places) == 1 else (None, math.inf)
    relaxation = partition_model(problem, trips, integer=False)
    floor = relaxation.solve(budget)
    if not floor.optimal:
        return None, floor.bound
    reduced, listed = relaxation.duals()[1], list(trips)
    ranked, count = np.argsort(reduced, kind="stable"), 4 * len(problem.places)
    chosen, bound = None, floor.cost
    while True:
        kept = {listed[k]: trips[listed[k]] for k in ranked[:count]}
        with_another = floor.cost + reduced[ranked[count]] if count < len(trips) else math.inf
        solution = partition_model(problem, kept, integer=True).solve(budget, seconds=0.8 * budget.seconds_left)
        bound = max(bound, min(solution.bound, with_another))
        if solution.values is not None:
            chosen = [trip for trip, used in zip(kept, solution.values, strict=True) if used]
        if solution.cost <= with_another or not (solution.optimal or solution.bound == math.inf):
            return chosen, bound
        count = min(3 * count, max(count + 1, int((floor.cost + reduced < solution.cost).sum())))


def partition_model(problem: Problem, trips: dict[Trip, float], integer: bool) -> Model:
    model = Model(presolve="off")  # on many short columns, presolve takes longer than the search
    used = model.variables(list(trips.values()), upper=1 if integer else np.inf, integer=integer)
    stops, columns = zip(*((stop - 1, used[k]) for k, trip in enumerate(trips) for stop in trip), strict=True)
    model.sparse_rows(len(problem.places) - 1, stops, columns, lower=1, upper=1)
    model.row((1, used), lower=compact.fewest_trips(problem), upper=problem.max_trips or np.inf)
    return model
