"""The proved optimum: HiGHS, in place of Xpress, on a list of all routes or on the paper's own model."""

import math
from itertools import pairwise

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.budget import Budget
from vlsupport.core.checking import Plan
from vlsupport.packaging import modern
from vlsupport.packaging.bounds import radial_bound, simple_bound
from vlsupport.packaging.exact import listing
from vlsupport.packaging.exact.formulation import Arcs, formulate, possible_arcs
from vlsupport.packaging.plan import calls, check, make_plan, route_faults
from vlsupport.packaging.problem import Problem
from vlsupport.proofs.milp import EXACT_SECONDS, Model, cost_unit
from vlsupport.solving import Outcome

# Past these sizes HiGHS overruns its time limit, and does not even finish its first linear programme.
MOST_PAIRS, MOST_ARCS = 200_000, 12_000


def solve(problem: Problem, rng: Generator, budget: Budget, *, list_routes: bool = True) -> Outcome:
    """Within 60 seconds by default. If time runs out: the best plan found, and a bound.

    The paper's model serves where the routes are too many to list, and everywhere if `list_routes` is off.
    """
    budget.seconds = budget.seconds or EXACT_SECONDS
    bound, start = simple_bound(problem), None
    if budget.seconds_left > 1e-7 * problem.legs.size:  # several times as long as it takes
        bound = max(bound, radial_bound(problem))
    routes = listing.cheapest_routes(problem, budget.part(0.3)) if list_routes else None
    if routes is not None:
        plan, proved = listing.choose(problem, routes, stage := budget.part(0.7))
        if stage.over() or (plan is None and proved < math.inf):
            start = modern.solve(
                problem, rng, budget.part(1, None if stage.over() else 1000 * len(problem.places))
            ).plan
    elif (arcs := few_arcs(problem)) is not None:
        start = modern.solve(problem, rng, budget.part(0.2, iterations=1000 * len(problem.places))).plan
        plan, proved = solve_model(problem, arcs, start, budget)
    else:
        plan, proved = modern.solve(problem, rng, budget.part(1, budget.iterations)).plan, bound
    best = min(filter(None, (plan, start)), key=lambda candidate: check(problem, candidate), default=None)
    bound = max(bound, proved)
    if best is not None:
        budget.record(0, cost := check(problem, best))
        if abs(cost - bound) <= 1e-9 * problem.prize.sum():
            bound = cost  # prizes can cancel the distance, and leave a cost that is all rounding
    return Outcome(best, bound)


def few_arcs(problem: Problem) -> Arcs | None:
    """The arcs of the paper's model, unless they are too many."""
    if len(problem.count) * len(problem.places) ** 2 > MOST_PAIRS:
        return None
    arcs = possible_arcs(problem)
    return arcs if len(arcs.k) <= MOST_ARCS else None


def solve_model(problem: Problem, arcs: Arcs, start: Plan | None, budget: Budget) -> tuple[Plan | None, float]:
    """The model's plan and bound. A solution that is no plan is cut off, and the model is solved again."""
    if not len(arcs.k):
        return (None, math.inf) if problem.required.any() else (make_plan(problem, []), 0.0)
    cost = problem.distance[arcs.i, arcs.j] - problem.prize[arcs.j]
    values = None if start is None else driven_arcs(problem, arcs, start)
    usual = np.median(np.abs(cost[cost != 0])) / 1000 if cost.any() else 1.0
    unit = cost_unit(usual, cost, math.inf if values is None else float(np.abs(cost) @ values))
    model, bound = formulate(problem, arcs, cost / unit), -math.inf
    while True:
        solution = model.solve(budget, values)
        bound = max(bound, solution.bound * unit)
        if solution.values is None:
            return None, bound
        routes, loops = follow(arcs, np.flatnonzero(solution.values[: len(cost)]))
        if not cut_off_faults(model, problem, arcs, routes, loops):
            plan = make_plan(problem, [(arcs.k[route[0]], arcs.j[route[:-1]].tolist()) for route in routes])
            return plan, bound


def driven_arcs(problem: Problem, arcs: Arcs, plan: Plan) -> Floats:
    """The values of X that spell out a plan."""
    driven = {
        (problem.vehicles.index(route["vehicle"]), i, j)
        for route in plan["routes"]
        for i, j in pairwise([0, *(problem.places.index[stop] for stop in route["stops"]), 0])
    }
    return np.array([arc in driven for arc in zip(*arcs, strict=True)], float)


def follow(arcs: Arcs, driven: Ints) -> tuple[list[list[int]], list[list[int]]]:
    """The driven arcs in chains: the routes from the depot, and the loops that never touch it."""
    onward = {arcs.i[a]: a for a in driven if arcs.i[a]}

    def chain(first: int) -> list[int]:
        found = [first]
        while arcs.j[found[-1]] in onward:
            found.append(onward.pop(arcs.j[found[-1]]))
        return found

    routes, loops = [chain(a) for a in driven if not arcs.i[a]], []
    while onward:
        loops.append(chain(onward.popitem()[1]))
    return routes, loops


def cut_off_faults(model: Model, problem: Problem, arcs: Arcs, routes: list[list[int]], loops: list[list[int]]) -> bool:
    """Forbid each loop, which stops with no load can form, and each route that only HiGHS's tolerance let through."""
    for loop in loops:
        inside = np.isin(arcs.i, arcs.i[loop]) & np.isin(arcs.j, arcs.i[loop])
        model.row((1, np.flatnonzero(inside)), upper=len(loop) - 1)
    faulty = False
    for route in routes:
        sheet = list(calls(problem, problem.places.names(arcs.j[route[:-1]])))
        if any(route_faults(problem, problem.vehicles[arcs.k[route[0]]], sheet)):
            model.row((1, np.array(route)), upper=len(route) - 1)
            faulty = True
    return faulty or bool(loops)
