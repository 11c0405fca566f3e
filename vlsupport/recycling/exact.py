"""The proved optimum: HiGHS on equation (1), with the modern method's plan to beat."""

import numpy as np
from numpy.random import Generator

from vlsupport.arrays import Floats
from vlsupport.budget import Budget
from vlsupport.milp import EXACT_SECONDS
from vlsupport.recycling import modern
from vlsupport.recycling.model import Equations, mixed_integer
from vlsupport.recycling.problem import Problem
from vlsupport.recycling.relaxation import Relaxation, bound_with, relax
from vlsupport.recycling.shipping import Found, cheapest_flow, found_in, make_plan
from vlsupport.recycling.tableau import Tableau, tableau_of
from vlsupport.solving import Outcome

ARCS_A_SECOND = 2000  # on more arcs than this for each second allowed, HiGHS overruns its limit and proves nothing


def solve(problem: Problem, rng: Generator, budget: Budget) -> Outcome:
    """Within 60 seconds by default. If time runs out: the best plan found, and a bound."""
    budget.seconds = budget.seconds or EXACT_SECONDS
    tableau = tableau_of(problem)
    relaxation = relax(tableau, budget.part(0.3))
    within_reach = problem.primary.size + problem.secondary.size <= ARCS_A_SECOND * max(budget.seconds, 1)
    warm_up = budget.part(0.3, modern.default_iterations(tableau)) if within_reach else budget.part(1)
    best, bound = modern.search(tableau, relaxation, rng, warm_up), relaxation.bound
    if best is not None and within_reach and not budget.over():
        equations = mixed_integer(without_hopeless(tableau, relaxation, best))
        solution = equations.model.solve(budget, start=values_of(best, tableau, equations))
        bound = max(bound, min(solution.bound * equations.money, best.cost))
        if solution.values is not None:  # find the flow again, free of the tolerances of HiGHS
            other = found_in(*cheapest_flow(tableau, solution.values[equations.y] > 0))
            best = other if other.cost < best.cost else best
    if best is None:
        return Outcome(None, bound)
    budget.record(0, best.cost)
    return Outcome(make_plan(problem, tableau, best), bound)


def without_hopeless(tableau: Tableau, relaxation: Relaxation, best: Found) -> Tableau:
    """Close each site with which the Lagrangian bound would pass the cost of the best plan."""
    allowed = tableau.allowed.copy()
    for site in np.flatnonzero(allowed & ~best.is_open):
        allowed[site] = bound_with(site, tableau, relaxation) <= best.cost
    return tableau._replace(allowed=allowed)


def values_of(found: Found, tableau: Tableau, equations: Equations) -> Floats:
    """A plan as values of the model's variables."""
    m, n = len(tableau.supply), tableau.depots
    values = np.zeros(equations.y[-1] + 1)
    values[equations.y] = found.is_open
    for sender, site, amount in found.shipped:
        if sender < m:
            values[equations.x[sender, site]] = amount / tableau.supply[sender]
        elif sender < m + n and site >= n:
            values[equations.z[sender - m, site - n]] = amount / tableau.capacity[sender - m]
    return values
