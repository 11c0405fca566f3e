"""The modern method: refuse collection as a case of the shared ruin-and-recreate search."""

import math

import numpy as np
from numpy.random import Generator

from vlsupport.core.budget import Budget
from vlsupport.core.checking import Plan
from vlsupport.refuse.problem import Problem
from vlsupport.refuse.rota import make_plan
from vlsupport.search.choice import find_routes
from vlsupport.search.routing.model import Model, Route, make_model
from vlsupport.solving import Outcome


def solve(
    problem: Problem,
    rng: Generator,
    budget: Budget,
    *,
    recombine: bool = True,
    workers: int = 1,
    start: Plan | None = None,
) -> Outcome:
    """An iteration removes about twelve stops and puts them back.

    `workers` is the number of cores to use. With `recombine`, a long search of a small problem with more rules than
    a capacity ends with the best combination of the routes that it met.
    """
    model = as_model(problem)
    trips = find_routes(model, rng, budget, workers, recombine, as_routes(problem, start, model) if start else ())
    if trips is None:
        return Outcome()
    trips.sort(key=lambda trip: trip.stops)
    rota: dict[int, list[int]] = {}
    for position, trip in enumerate(trips):
        rota.setdefault(trip.vehicle, []).append(position)
    known = list(rota.values()) if problem.shifts_are_scarce else None
    return Outcome(make_plan(problem, [trip.stops for trip in trips], known))


def as_routes(problem: Problem, plan: Plan, model: Model) -> list[Route]:
    """Unless shifts are scarce, the search gives each trip a vehicle of its own."""
    trips = [(truck, trip) for truck, trips in enumerate(filter(None, plan["trucks"])) for trip in trips]
    return [
        Route(
            truck % len(model.capacity) if model.shared else k, [problem.places.index[s] for s in plan["trips"][trip]]
        )
        for k, (truck, trip) in enumerate(trips)
    ]


def as_model(problem: Problem) -> Model:
    stops, handling = len(problem.places) - 1, problem.handling
    trips = min(problem.max_trips or stops, stops)
    scarce = problem.shifts_are_scarce
    return make_model(
        problem.legs,
        np.full(min(problem.trucks or trips, trips) if scarce else trips, float(problem.capacity)),
        most_routes=trips if scarce else None,
        shift=problem.shift,
        route_cost=handling[0],
        base_cost=math.fsum(handling[1:]),
        pickup=problem.demand,
        service=handling,
    )
