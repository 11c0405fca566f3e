"""Small problems for the packaging tests."""

import numpy as np
import pandas as pd

from vlsupport import packaging


def small(*stops, depot=(), vehicles=({"id": "van", "capacity": 10},), matrix=None, **settings):
    """Stops a, b, c, ... one unit apart on a line, required unless they say otherwise. The depot's row comes last."""
    rows = [{"id": "abcdefgh"[k], "kind": "required", "x": k + 1, "y": 0, **stop} for k, stop in enumerate(stops)]
    tables = {"stops": pd.DataFrame([*rows, {"id": "yard", "kind": "depot", "x": 0, "y": 0, **dict(depot)}])}
    if matrix is not None:
        ids = ["yard", *(row["id"] for row in rows)]
        tables["matrix"] = pd.DataFrame(matrix, ids, ids, dtype=float)
    return packaging.read({**tables, "vehicles": pd.DataFrame(vehicles)}, **settings)


def plan(*routes, skipped=""):
    """`plan(("van", "ab"))` sends the van to a and then to b."""
    return {"routes": [{"vehicle": name, "stops": list(stops)} for name, stops in routes], "skipped": list(skipped)}


def tiny(seed):
    """Up to five stops: asymmetric, fractional, in any unit, with missing and free arcs, empty stops and big prizes."""
    rng = np.random.default_rng(seed)
    n, unit, timed = seed % 6, rng.choice([1e-3, 1, 1e4]), rng.random() < 0.7

    def sometimes(share, high):
        return rng.uniform(0, high) * (rng.random() < share)

    stops = []
    for _ in range(n):
        stop = {"kind": rng.choice(["required", "optional"], p=[0.6, 0.4]), "prize": unit * sometimes(0.5, 20)}
        stop |= {"pickup": sometimes(0.5, 0.7), "delivery": sometimes(0.5, 0.7), "service": sometimes(0.5, 2)}
        if timed and rng.random() < 0.6:
            stop |= {"earliest": (opens := rng.uniform(0, 12)), "latest": opens + rng.uniform(2, 10)}
        stops.append(stop)
    matrix = unit * rng.uniform(1, 10, (n + 1, n + 1)) * rng.choice([1, 0, np.nan], (n + 1, n + 1), p=[0.75, 0.1, 0.15])
    depot = {"earliest": sometimes(0.5, 2), "service": sometimes(0.5, 1), "latest": 22 if timed and seed % 2 else None}
    vehicles = [{"id": "van", "capacity": 0.6, "count": rng.integers(1, 3)}, {"id": "truck", "capacity": 1, "count": 1}]
    return small(*stops, depot=depot, vehicles=vehicles[rng.integers(2) :], matrix=matrix, speed=1.7 * unit)
