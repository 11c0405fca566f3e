"""PyVRP on a benchmark file, read without vlsupport so that our readers cannot handicap it."""

import json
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
    "acvrp_fischetti": (1, np.round),
    "vrptw_ortec_real": (1, np.round),
}


def read(path: Path) -> pyvrp.ProblemData:
    family = path.parent.name
    if family == "waste_pvrpif":
        return read_waste(path)
    scale, to_whole = ROUNDING[family]
    layout = "solomon" if family == "vrptw_solomon" else "vrplib"
    file = vrplib.read_instance(path, layout, compute_edge_weights=False)
    n = file.get("dimension") or len(file["node_coord"])
    xy = file.get("node_coord", np.zeros((n, 2)))
    lengths = file["edge_weight"] if "edge_weight" in file else np.linalg.norm(xy[:, None] - xy, axis=2)
    depot = file.get("depot", [0])[0]
    order = [depot, *(k for k in range(n) if k != depot)]
    distance = to_whole(scale * lengths[np.ix_(order, order)]).astype(np.int64)
    np.fill_diagonal(distance, 0)

    def column(values):
        return [round(scale * value) for value in np.broadcast_to(values, n)[order]]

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
    locations = [pyvrp.Location(x, y) for x, y in xy[order]]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0, **windows[0])], [fleet], [distance], [distance])


def read_waste(path: Path) -> pyvrp.ProblemData:
    """As one day: every bin once, any number of trucks, and each trip from the depot back to it within the shift."""
    file = json.loads(path.read_text())
    nodes = [feature["properties"] for feature in file["features"]]
    order = [k for kind in ("depot", "customer") for k, node in enumerate(nodes) if node["type"] == kind]
    minutes = np.array(file["duration"]).reshape(len(nodes), -1)[np.ix_(order, order)].round().astype(np.int64)
    depot, *bins = (nodes[k] for k in order)
    clients = [pyvrp.Client(i, [round(b["demand"])], [0], round(b["service"])) for i, b in enumerate(bins, 1)]
    shift = round(file["info"]["maxDuration"] - depot["service"])
    fleet = pyvrp.VehicleType(len(bins), [file["info"]["maxCapacity"]], shift_duration=shift)
    locations = [pyvrp.Location(0, 0) for _ in order]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [fleet], [minutes], [minutes])


def solve(data: pyvrp.ProblemData, seed: int, seconds: float) -> list[list[int]] | None:
    """Routes of stops counted from 1 in the file's order, the depot apart; None if PyVRP found no feasible plan."""
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    if not best.is_feasible():
        return None
    return [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]
