"""A model with a variable for each arc, for problems whose trips are too many to list."""

import math

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.budget import Budget
from vlsupport.core.checking import TOLERANCE, Plan
from vlsupport.core.network import cheapest_exits, round_trips
from vlsupport.proofs.milp import Model, cost_unit
from vlsupport.refuse import modern
from vlsupport.refuse.plan import check
from vlsupport.refuse.problem import Problem
from vlsupport.refuse.rota import Rota, make_plan
from vlsupport.solving import Outcome

MOST_STOPS = 150  # on larger models HiGHS overruns its time limit, and does not beat the simple bound


def solve(problem: Problem, rng: Generator, budget: Budget, bound: float = -math.inf) -> Outcome:
    """The better of a heuristic's plan and the model's, with the best bound known."""
    bound = max(bound, simple_bound(problem))
    modelled = len(problem.places) - 1 <= MOST_STOPS
    head_start = budget.part(0.2, iterations=1000 * len(problem.places)) if modelled else budget.part(1)
    plans = [modern.solve(problem, rng, head_start).plan]
    if modelled:
        plan, proved = solve_model(problem, budget, check(problem, plans[0]) if plans[0] else math.inf)
        plans, bound = [*plans, plan], max(bound, proved)
    return Outcome(min(filter(None, plans), key=lambda plan: check(problem, plan), default=None), bound)


def fewest_trips(problem: Problem) -> int:
    return math.ceil(problem.demand.sum() / problem.capacity * (1 - TOLERANCE))


def simple_bound(problem: Problem) -> float:
    """Each stop is entered once by some arc; and each unit of demand pays its share of a round trip to its stop."""
    travel, n, trips = problem.legs, len(problem.places), fewest_trips(problem)
    if n == 1:
        return 0.0
    cheapest_exit = cheapest_exits(travel)
    by_arcs = sum(cheapest_exit[1:]) + max(trips, 1) * cheapest_exit[0]
    by_radius = round_trips(travel) @ problem.demand / problem.capacity
    return max(by_arcs, by_radius) + problem.handling[1:].sum() + max(trips, 1) * problem.handling[0]


def solve_model(problem: Problem, budget: Budget, known: float | None = None) -> tuple[Plan | None, float]:
    """`drive[i, j]` goes straight from i to j. `reload[i, j]` ends a trip at i and starts the truck's next at j.

    `known` is the cost of a good plan.
    """
    n, leg = len(problem.places), problem.travel + problem.handling
    leg[np.eye(n, dtype=bool) | (leg > problem.shift * (1 + TOLERANCE))] = np.inf
    via_depot = leg[:, :1] + leg[:1, :]
    via_depot[np.eye(n, dtype=bool) | (not problem.shifts_are_scarce)] = np.inf
    model, unit = Model(), cost_unit(1.0, leg, known)
    drive, reload = model.variables(leg / unit), model.variables(via_depot / unit)
    model.rows((1, drive[1:]), (1, reload[1:]), lower=1, upper=1)
    model.rows((1, drive.T[1:]), (1, reload.T[1:]), lower=1, upper=1)
    model.row((1, drive[0]), (1, reload), lower=fewest_trips(problem), upper=problem.max_trips or np.inf)
    limit_loads(model, drive, reload, problem.demand / problem.capacity)
    if problem.shifts_are_scarce or (problem.demand[1:] < 1e-4 * problem.capacity).any():
        forbid_loops(model, drive, reload)
    if math.isfinite(problem.shift):
        limit_shifts(model, drive, reload, leg / problem.shift, via_depot / problem.shift)
    if problem.shifts_are_scarce:
        model.row((1, drive[0]), upper=problem.trucks or np.inf)
    solution = model.solve(budget)
    if solution.values is None:
        return None, solution.bound * unit
    trips, rota = follow(solution.values[drive], solution.values[reload])
    return make_plan(problem, trips, rota if problem.shifts_are_scarce else None), solution.bound * unit


def limit_loads(model: Model, drive: Ints, reload: Ints, share: Floats) -> None:
    """The load, as a share of the capacity, flows along the arcs and grows at each stop."""
    load = model.variables(np.zeros(drive.shape), integer=False)
    model.rows((1, load[1:]), (-1, load.T[1:]), lower=share[1:], upper=share[1:])
    room = np.broadcast_to(1 - share, drive.shape)
    model.rows((1, load[1:, 1:].ravel()), (-room[1:, 1:].ravel(), drive[1:, 1:].ravel()), upper=0)
    model.rows((1, load[1:, 0]), (-1, drive[1:, 0]), (-1, reload[1:]), upper=0)
    model.rows((1, load.ravel()), (-np.repeat(share, len(share)), drive.ravel()), lower=0)
    model.row((1, load[0]), upper=0)


def forbid_loops(model: Model, drive: Ints, reload: Ints) -> None:
    """Number the stops in the order of their visits. Loads alone let empty stops form a loop of their own."""
    n = len(drive)
    rank = model.variables(np.zeros(n), upper=n - 1, integer=False)
    i, j = (side + 1 for side in np.nonzero(~np.eye(n - 1, dtype=bool)))
    model.rows((1, rank[i]), (-1, rank[j]), (n, drive[i, j]), (n, reload[i, j]), upper=n - 1)


def limit_shifts(model: Model, drive: Ints, reload: Ints, leg: Floats, via_depot: Floats) -> None:
    """The time worked, as a share of the shift, flows along the arcs and grows by each arc's own time."""
    leg, via_depot = np.nan_to_num(leg, posinf=0), np.nan_to_num(via_depot, posinf=0)
    clock = model.variables(np.zeros(drive.shape), integer=False)  # at the end of the arc
    model.rows((1, clock.ravel()), (-1, drive.ravel()), (-1, reload.ravel()), upper=0)
    model.rows((1, clock[0]), (-leg[0], drive[0]), lower=0, upper=0)
    spent = (-leg[1:], drive[1:]), (-via_depot[1:], reload[1:])
    model.rows((1, clock[1:]), (-1, clock.T[1:]), *spent, lower=0, upper=0)


def follow(drive: Floats, reload: Floats) -> tuple[list[list[int]], Rota]:
    """The trips and the rota that the chosen arcs spell out."""
    trips: list[list[int]] = []
    rota: Rota = []
    for stop in np.flatnonzero(drive[0]):
        rota.append([])
        new_trip = True
        while stop:
            if new_trip:
                rota[-1].append(len(trips))
                trips.append([])
            trips[-1].append(int(stop))
            new_trip = bool(reload[stop].any())
            stop = (drive[stop] + reload[stop]).argmax()
    return trips, rota
