"""The modern method: the shared ruin-and-recreate search, with its own version of three steps.

Read `search/routing/` first, and then `days.py`, which ruins and recreates a week. It asks `insertion` where a visit
costs least, and `tips` where to unload. `measuring` finds a round's faults, on the `clocks` that place its break.
"""

from numpy.random import Generator

from vlsupport.core.budget import Budget
from vlsupport.core.checking import Plan
from vlsupport.rounds.modern import days  # noqa: F401  (it registers its steps)
from vlsupport.rounds.modern.week import as_model, as_routes
from vlsupport.rounds.obstacles import advice
from vlsupport.rounds.plan import make_plan
from vlsupport.rounds.problem import Problem
from vlsupport.search.choice import find_routes
from vlsupport.search.routing.search import MOST_ITERATIONS
from vlsupport.solving import Outcome

__all__ = ["solve"]

MOST_IN_A_WEEK = 300_000  # iterations, by default: each costs more, for it tries every pattern of days


def solve(problem: Problem, rng: Generator, budget: Budget, *, workers: int = 1, start: Plan | None = None) -> Outcome:
    """An iteration removes about twelve visits and puts them back, perhaps on other days. It uses `workers` cores."""
    model = as_model(problem)
    most = MOST_ITERATIONS if problem.days == 1 else MOST_IN_A_WEEK
    routes = find_routes(model, rng, budget, workers, False, as_routes(problem, start, model) if start else (), most)
    if routes is None:
        return Outcome(reason=advice(problem))
    kind = model.rules.kind
    return Outcome(make_plan(problem, sorted((route.day + 1, kind[route.vehicle], route.stops) for route in routes)))
