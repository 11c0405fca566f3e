"""The proved optimum: equation (1) as a mixed-integer model."""

import numpy as np
from numpy.random import Generator

from vlsupport.budget import Budget
from vlsupport.milp import EXACT_SECONDS, Model
from vlsupport.recycling.problem import Problem
from vlsupport.solving import Outcome


def solve(problem: Problem, rng: Generator, budget: Budget) -> Outcome:
    """Within 60 seconds by default. If time runs out: the best plan found, and a bound."""
    budget.seconds = budget.seconds or EXACT_SECONDS
    model, depots, plants = Model(), problem.depots, problem.plants
    x = model.variables(problem.primary_rate * problem.primary, upper=np.inf, integer=False)
    z = model.variables(problem.secondary_rate * problem.secondary, upper=np.inf, integer=False)
    y, w = (model.variables(sites.fixed_cost, sites.kept, sites.allowed) for sites in (depots, plants))
    model.rows((1, x), lower=problem.supply, upper=problem.supply)
    model.rows((1, x.T), (-1, z), lower=0, upper=0)
    model.rows((1, z), (-depots.capacity, y), upper=0)
    model.rows((1, z.T), (-plants.capacity, w), upper=0)
    model.row((1, y), lower=1)
    solution = model.solve(budget)
    if (value := solution.values) is None:
        return Outcome(None, solution.bound)
    s, d, p = problem.sources.ids, depots.places.ids, plants.places.ids
    flows = [[s[i], d[j], float(value[x[i, j]])] for i, j in np.argwhere(value[x] > 1e-7)]
    flows += [[d[j], p[k], float(value[z[j, k]])] for j, k in np.argwhere(value[z] > 1e-7)]
    opened = depots.places.names(np.flatnonzero(value[y])) + plants.places.names(np.flatnonzero(value[w]))
    return Outcome({"open": opened, "flows": flows}, solution.bound)
