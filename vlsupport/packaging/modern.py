"""The modern method: packaging collection as a case of the shared ruin-and-recreate search."""

import numpy as np
from numpy.random import Generator

from vlsupport import routing
from vlsupport.budget import Budget
from vlsupport.packaging.plan import make_plan
from vlsupport.packaging.problem import Problem
from vlsupport.solving import Outcome

COLUMNS = "pickup", "delivery", "service", "earliest", "latest", "prize", "required"


def solve(problem: Problem, rng: Generator, budget: Budget) -> Outcome:
    """An iteration removes about ten stops and puts them back, with any skipped stops near them that now pay."""
    fleet = np.repeat(np.arange(len(problem.vehicles)), problem.count)
    # No plan needs more vehicles than there are stops, and the largest will do.
    fleet = fleet[np.argsort(-problem.capacity[fleet], kind="stable")][: len(problem.places) - 1]
    columns = {name: getattr(problem, name) for name in COLUMNS}
    model = routing.make_model(problem.distance, problem.capacity[fleet], speed=problem.speed, **columns)
    routes = routing.search(model, rng, budget)
    if routes is None:
        return Outcome()
    return Outcome(make_plan(problem, sorted((int(fleet[route.vehicle]), route.stops) for route in routes)))
