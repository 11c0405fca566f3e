"""The modern method: packaging collection as a case of the shared ruin-and-recreate search."""

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Ints
from vlsupport.core.budget import Budget
from vlsupport.core.checking import Plan
from vlsupport.packaging.plan import make_plan
from vlsupport.packaging.problem import Problem
from vlsupport.search.choice import find_routes
from vlsupport.search.routing.model import Model, Route, make_model
from vlsupport.solving import Outcome

COLUMNS = "pickup", "delivery", "service", "earliest", "latest", "prize", "required"


def solve(
    problem: Problem,
    rng: Generator,
    budget: Budget,
    *,
    recombine: bool = True,
    workers: int = 1,
    start: Plan | None = None,
) -> Outcome:
    """An iteration removes about twelve stops and puts them back, with any skipped stops near them that now pay.

    `workers` is the number of cores to use. With `recombine`, a long search of a small problem with more rules than
    a capacity ends with the best combination of the routes that it met.
    """
    routes = find_routes(as_model(problem), rng, budget, workers, recombine, as_routes(problem, start) if start else ())
    vehicles = fleet(problem)
    if routes is None:
        return Outcome()
    return Outcome(make_plan(problem, sorted((int(vehicles[route.vehicle]), route.stops) for route in routes)))


def fleet(problem: Problem) -> Ints:
    """Each vehicle as often as its count. No plan needs more than there are stops, and the largest will do."""
    vehicles = np.repeat(np.arange(len(problem.vehicles)), problem.count)
    return vehicles[np.argsort(-problem.capacity[vehicles], kind="stable")][: len(problem.places) - 1]


def as_routes(problem: Problem, plan: Plan) -> list[Route]:
    """Each route with one of its vehicle's places in the `fleet`, while there is one."""
    vehicles, routes = fleet(problem), []
    free = {name: np.flatnonzero(vehicles == k).tolist() for k, name in enumerate(problem.vehicles)}
    for route in plan["routes"]:
        if places := free[route["vehicle"]]:
            routes.append(Route(places.pop(0), [problem.places.index[stop] for stop in route["stops"]]))
    return routes


def as_model(problem: Problem) -> Model:
    columns = {name: getattr(problem, name) for name in COLUMNS}
    return make_model(problem.legs, problem.capacity[fleet(problem)], speed=problem.speed, **columns)
