"""The proved optimum of a small problem.

For each set of stops, `listing` finds the best round, and `splitting` the best day. `branching` then chooses the days.
A linear programme would be of little help there, since it gives each stop a share of every pattern.
"""

import math

from numpy.random import Generator

from vlsupport.core.budget import Budget
from vlsupport.core.checking import Plan
from vlsupport.core.network import cheapest_exits
from vlsupport.proofs.milp import EXACT_SECONDS
from vlsupport.rounds import modern
from vlsupport.rounds.exact.branching import Branching
from vlsupport.rounds.exact.listing import Lister
from vlsupport.rounds.exact.splitting import CheapestDays
from vlsupport.rounds.plan import check, make_plan
from vlsupport.rounds.problem import Problem
from vlsupport.solving import Outcome

__all__ = ["solve"]

MOST_STOPS = 17  # splitting takes 3 ** stops steps for each truck


def solve(problem: Problem, rng: Generator, budget: Budget) -> Outcome:
    """Within 60 seconds by default. Where that is not enough for a proof: the plan of `modern`, and a weak bound."""
    budget.seconds = budget.seconds or EXACT_SECONDS
    plan, bound = prove(problem, budget.part(0.85)) if problem.stop_count <= MOST_STOPS else (None, None)
    if bound is None:
        plans = plan, modern.solve(problem, rng, budget.part(1, budget.iterations)).plan
        plan = min(filter(None, plans), key=lambda candidate: check(problem, candidate), default=None)
        bound = (cheapest_exits(problem.legs)[problem.stops] * problem.visits[problem.stops]).sum()
    if plan is not None:
        budget.record(0, check(problem, plan))
    return Outcome(plan, bound)


def prove(problem: Problem, budget: Budget) -> tuple[Plan | None, float | None]:
    """The best plan that was found and, if the search was complete, the least cost."""
    if not problem.stop_count:
        return make_plan(problem, []), 0.0
    rounds = [Lister(problem, vehicle).shortest_rounds(budget) for vehicle in range(len(problem.vehicles))]
    cheapest = CheapestDays(problem, [found or {} for found in rounds], budget)
    if None in rounds or budget.over():
        return None, None
    search = Branching(problem, cheapest.cost, budget)
    if search.best is None:
        return None, math.inf if search.finished else None
    best = [(day, *one) for day, stops in enumerate(search.best.tolist(), 1) for one in cheapest.rounds_for(stops)]
    return make_plan(problem, sorted(best)), search.least if search.finished else None
