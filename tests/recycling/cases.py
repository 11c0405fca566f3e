"""Small problems, and their optima by brute force with a linear programme that shares no code with the package."""

import math
from itertools import product

import numpy as np
import pandas as pd
from scipy.optimize import linprog

from vlsupport import recycling


def village(**changes):
    """Five places on a line. The optimum opens the depot `east` alone, for 50 + 10 × 9 + 5 × 1 + 15 × 1."""
    tables = {
        "sources": {"id": ["a", "b"], "supply": [10, 5], "x": [0, 10], "y": 0},
        "depots": {"id": ["west", "east"], "capacity": [12, 15], "fixed_cost": [40, 50], "x": [1, 9], "y": 0},
        "plants": {"id": ["works"], "capacity": [15], "x": [10], "y": 0},
    }
    tables = {name: pd.DataFrame(columns | changes.pop(name, {})) for name, columns in tables.items()}
    return recycling.read(tables | changes)


def random_problem(seed, m=5, n=4, p=2):
    """Fractional, with no geometry, in odd units, with missing arcs, zeros and statuses. Some have no plan."""
    rng = np.random.default_rng(seed)
    m, n, p = (rng.integers(1, size + 1) for size in (m, n, p))
    unit, money = 10.0 ** rng.integers(-4, 7, 2)
    supply = unit * rng.uniform(0, 3, m) * (rng.random(m) > 0.15)
    tables = {"sources": pd.DataFrame({"id": [f"s{i}" for i in range(m)], "supply": supply})}
    for name, count in (("depots", n), ("plants", p)):
        tables[name] = pd.DataFrame(
            {
                "id": [f"{name[0]}{k}" for k in range(count)],
                "capacity": rng.uniform(0.5, 4, count) * supply.sum() / count * rng.choice([0, 1e7, *[1] * 12], count),
                "fixed_cost": money * unit * rng.uniform(0, 9, count) * (rng.random(count) > 0.2),
                "status": rng.choice(["open", "closed", *[""] * 8], count),
            }
        )
    ids = [name for table in tables.values() for name in table["id"]]
    lengths = rng.uniform(0, 5, (len(ids), len(ids))).round(rng.choice([0, 6]))
    lengths[rng.random(lengths.shape) < rng.choice([0, 0.3])] = np.nan
    tables["matrix"] = pd.DataFrame(lengths, ids, ids)
    return recycling.read(tables, primary_rate=money, secondary_rate=money * rng.choice([0, 0.4, 2]))


def cost_with(problem, y, w):
    (m, n), p, unit = problem.primary.shape, len(w), problem.supply.sum() or 1
    lengths = np.append(problem.primary, problem.secondary)
    rates = np.repeat([problem.primary_rate, problem.secondary_rate], [m * n, n * p])
    cost = np.nan_to_num(lengths, posinf=0) * rates
    money = cost.max() or 1
    into, out_of = np.tile(np.eye(n), m), np.kron(np.eye(n), np.ones(p))
    balance = np.block([[np.kron(np.eye(m), np.ones(n)), np.zeros((m, n * p))], [into, -out_of]])
    room = np.block([[0 * into, out_of], [np.zeros((p, m * n)), np.tile(np.eye(p), n)]])
    limits = np.append(problem.depots.capacity * y, problem.plants.capacity * w) / unit
    bounds = [(0, None if length < math.inf else 0) for length in lengths]
    lp = linprog(cost / money, room, limits, balance, np.append(problem.supply, np.zeros(n)) / unit, bounds)
    fixed = problem.depots.fixed_cost @ y + problem.plants.fixed_cost @ w
    return lp.fun * unit * money + fixed if lp.success else math.inf


def choices(sites):
    options = [
        [1] if kept else [0, 1] if allowed else [0] for kept, allowed in zip(sites.kept, sites.allowed, strict=True)
    ]
    return [np.array(choice) for choice in product(*options)]


def enumerated_optimum(problem):
    pairs = product(choices(problem.depots), choices(problem.plants))
    return min((cost_with(problem, y, w) for y, w in pairs if y.any()), default=math.inf)
