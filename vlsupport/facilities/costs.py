"""A problem as the solvers see it, and the way back from a site for each customer to a plan."""

from typing import NamedTuple

import numpy as np

from vlsupport.core.arrays import Floats, Ints, compiled, compiled_unless_tiny
from vlsupport.core.checking import TOLERANCE, Plan
from vlsupport.facilities.problem import Problem

__all__ = ["costs_of"]


class Costs(NamedTuple):
    """Closed sites are left out. Level 0 stands for "not built": it holds nothing and costs nothing."""

    transport: Floats  # c × b by site and customer; infinite where there is no connection
    demand: Floats  # never quite 0, so that only a site without customers has no load
    capacity: Floats  # by site and level, with a hair to spare for rounding
    fixed: Floats  # infinite where the level is not allowed
    unit: Floats


def costs_of(problem: Problem) -> Costs:
    usable = ~problem.barred
    amounts = np.concatenate([problem.demand, problem.capacity.ravel(), [1.0]])
    hair = 1e-12 * amounts[amounts > 0].min()
    transport = problem.distance[usable]
    np.multiply(transport, problem.rate * problem.demand, out=transport, where=np.isfinite(transport))
    capacity = np.where(np.isfinite(problem.fixed_cost), problem.capacity * (1 + TOLERANCE / 2) + hair, 0)

    def with_level_0(first: Floats | float, others: Floats) -> Floats:
        return np.ascontiguousarray(np.insert(others, 0, first, axis=1)[usable])

    return Costs(
        np.ascontiguousarray(transport),
        np.maximum(problem.demand, hair / (2 * len(problem.demand))),
        with_level_0(0, capacity),
        with_level_0(np.where(problem.kept, np.inf, 0), problem.fixed_cost),
        with_level_0(0, problem.unit_cost),
    )


@compiled
def cheapest_size(costs: Costs, i: int, load: float) -> tuple[int, float]:
    """The level at which site i supplies `load` for the least, and that cost. It is infinite if no level holds it."""
    level, least = 0, np.inf
    for k in range(costs.capacity.shape[1]):
        cost = costs.fixed[i, k] + costs.unit[i, k] * load
        if load <= costs.capacity[i, k] and cost < least:
            level, least = k, cost
    return level, least


@compiled_unless_tiny
def size_sites(costs: Costs, site_of: Ints) -> tuple[Ints, float]:
    """Each site's cheapest level, and the whole cost, when `site_of[j]` serves customer j. Infeasible is infinite."""
    load, levels, total = np.zeros(len(costs.fixed)), np.zeros(len(costs.fixed), np.int64), 0.0
    for j, i in enumerate(site_of):
        load[i] += costs.demand[j]
        total += costs.transport[i, j]
    for i in range(len(load)):
        levels[i], cost = cheapest_size(costs, i, load[i])
        total += cost
    return levels, total


def make_plan(problem: Problem, costs: Costs, site_of: Ints) -> Plan | None:
    """The plan in the user's ids, or None if it is infeasible."""
    levels, cost = size_sites(costs, site_of)
    if np.isinf(cost):
        return None
    ids = problem.sites.names(np.flatnonzero(~problem.barred))
    return {
        "assignment": {customer: ids[i] for customer, i in zip(problem.customers.ids, site_of, strict=True)},
        "levels": {site: level for site, level in zip(ids, levels.tolist(), strict=True) if level},
    }
