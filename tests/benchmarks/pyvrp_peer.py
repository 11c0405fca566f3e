"""PyVRP on a benchmark file, read without vlsupport so that our readers cannot handicap it."""

from pathlib import Path

import numpy as np
import pyvrp
import vrplib
from pyvrp.stop import MaxRuntime

# PyVRP truncates floats, so each set is scaled until its costs are whole or nearly so.
ROUNDING = {
    "cvrp": (1, lambda d: np.floor(d + 0.5)),
    "pcvrptw": (10, np.floor),
    "vrptw_solomon": (10, np.floor),
    "vrpmpd_salhi_nagy": (1000, np.round),
}


def read(path: Path) -> pyvrp.ProblemData:
    family = path.parent.name
    scale, to_whole = ROUNDING[family]
    layout = "solomon" if family == "vrptw_solomon" else "vrplib"
    file = vrplib.read_instance(path, layout, compute_edge_weights=False)
    xy = file["node_coord"]
    n = len(xy)
    distance = to_whole(scale * np.linalg.norm(xy[:, None] - xy, axis=2)).astype(np.int64)

    def column(values):
        return [round(scale * value) for value in np.broadcast_to(values, n)]

    if "pickup_and_delivery" in file:
        pickup, delivery = map(column, file["pickup_and_delivery"][:, -2:].T)
    else:
        pickup, delivery = column(0), column(file["demand"])
    service, prize = column(file.get("service_time", 0)), column(file.get("prize", 0))
    windows = [{}] * n
    if "time_window" in file:
        opens, closes = map(column, file["time_window"].T)
        windows = [{"tw_early": a, "tw_late": b} for a, b in zip(opens, closes, strict=True)]
    clients = [
        pyvrp.Client(i, [delivery[i]], [pickup[i]], service[i], prize=prize[i], required=not prize[i], **windows[i])
        for i in range(1, n)
    ]
    fleet = pyvrp.VehicleType(file.get("vehicles", n - 1), [scale * file["capacity"]], **windows[0])
    locations = [pyvrp.Location(x, y) for x, y in xy]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0, **windows[0])], [fleet], [distance], [distance])


def solve(data: pyvrp.ProblemData, seed: int, seconds: float) -> list[list[int]] | None:
    """Routes as positions in the file, the depot being 0; None if PyVRP found no feasible plan."""
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    if not best.is_feasible():
        return None
    return [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]
