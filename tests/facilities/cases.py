"""Small problems, and their optima by enumeration."""

import math
from itertools import product

import numpy as np
import pandas as pd

from vlsupport import facilities


def tables(demand, levels, distance, status=None):
    """Sites A, B, ... and customers 1, 2, ... A level is (capacity, fixed cost, unit cost)."""
    sites, customers = list("ABCDEFGH"[: len(levels)]), [str(j + 1) for j in range(len(demand))]
    rows = [(site, *level) for site, own in zip(sites, levels, strict=True) for level in own]
    return {
        "customers": pd.DataFrame({"id": customers, "demand": demand}),
        "sites": pd.DataFrame({"id": sites, "status": status or ""}),
        "levels": pd.DataFrame(rows, columns=["site", "capacity", "fixed_cost", "unit_cost"]),
        "matrix": pd.DataFrame(distance, sites, customers),
    }


def build(*arguments, status=None, **settings):
    return facilities.read(tables(*arguments, status), **settings)


def awkward(seed):
    """Fractions, zero demands, missing arcs, statuses, and levels that are uneven in number and in no order."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 5), rng.integers(1, 7)
    demand = rng.integers(0, 8, n) / 10
    levels = [
        [(rng.integers(0, 16) / 10, rng.integers(0, 30) / 7, rng.integers(0, 9) / 3) for _ in range(rng.integers(1, 4))]
        for _ in range(m)
    ]
    distance = np.where(rng.random((m, n)) < 0.15, np.nan, rng.random((m, n)) * 9)
    status = rng.choice(["", "open", "closed"], m, p=[0.7, 0.2, 0.1]).tolist()
    return build(demand, levels, distance, status=status, rate=rng.choice([0, 0.5, 1, 1]))


def optimum(problem):
    """The least cost of all assignments; infinite if none is feasible."""
    best = math.inf
    for choice in product(range(len(problem.sites)), repeat=len(problem.customers)):
        if any(problem.barred[i] or math.isinf(problem.distance[i, j]) for j, i in enumerate(choice)):
            continue
        cost = sum(problem.rate * problem.distance[i, j] * problem.demand[j] for j, i in enumerate(choice))
        for i in {*choice, *np.flatnonzero(problem.kept)}:
            load = sum(b for b, site in zip(problem.demand, choice, strict=True) if site == i)
            sizes = zip(problem.capacity[i], problem.fixed_cost[i], problem.unit_cost[i], strict=True)
            cost += min((f + g * load for a, f, g in sizes if load <= a + 1e-12), default=math.inf)
        best = min(best, cost)
    return best
