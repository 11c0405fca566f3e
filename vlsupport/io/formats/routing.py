"""Vehicle routing benchmarks: VRPLIB, and Solomon's."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from vlsupport.core.errors import InputError
from vlsupport.io.cells.tables import Contents
from vlsupport.io.formats.instance import contents, numbers, require_problem
from vlsupport.io.formats.tsplib import Keywords

CAPACITATED = {"CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME", "SERVICE_TIME_SECTION"}
CAPACITATED |= {"DEMAND_SECTION", "DEPOT_SECTION"}
TIMED = CAPACITATED | {"TIME_WINDOW_SECTION", "PRIZE_SECTION", "PICKUP_AND_DELIVERY_SECTION"}
TYPES: dict[str, tuple[str, ...]] = {"refuse": ("CVRP", "ACVRP", "DCVRP")}
TYPES["packaging"] = (*TYPES["refuse"], "VRPTW", "CVRPTW", "PCVRPTW", "VRPMPD", "VRPSPD", "VRPMPDTW", "VRPSPDTW")


def read_vrplib(file: Keywords, problem: str) -> Contents:
    require_problem(file.where, f"a VRPLIB file of type {file.type}", problem, list(TYPES))
    file.refuse_others(problem, CAPACITATED if problem == "refuse" else TIMED)
    if file.type not in TYPES[problem]:
        raise InputError(f"{file.where} has the TYPE {file.type}, but {problem} models {', '.join(TYPES[problem])}.")
    stops, distances, rounding = file.geometry()
    is_depot = np.arange(1, file.size + 1) == depot_of(file)
    stops["service"] = np.where(is_depot, 0, file.number("SERVICE_TIME", 0))
    if "SERVICE_TIME_SECTION" in file:
        (stops["service"],) = file.by_node("SERVICE_TIME_SECTION", 1)
    capacity, fleet, longest = file.number("CAPACITY"), file.number("VEHICLES", 0), file.number("DISTANCE", 0)
    if problem == "refuse":
        stops |= {"kind": np.where(is_depot, "depot", "stop"), "demand": file.by_node("DEMAND_SECTION", 1)[0]}
        settings: dict[str, Any] = {"capacity": capacity, "shift": longest or None, "max_trips": fleet or None}
        return contents(file.where, {"stops": stops}, distances, rounding=rounding, **settings)
    stops |= loads_and_windows(file)
    stops["kind"] = np.where(is_depot, "depot", np.where(stops.get("prize", 0) > 0, "optional", "required"))
    if longest:
        if np.any(stops.get("earliest", 0)):
            raise InputError(f"{file.where} has DISTANCE beside time windows, which packaging does not model.")
        latest = stops.get("latest", np.full(file.size, longest))
        stops["latest"] = np.where(is_depot, np.minimum(latest, longest), latest)
    if "TIME_WINDOW_SECTION" in file and file.word("EDGE_WEIGHT_TYPE") == "EUC_2D" and "SCALE" not in file:
        rounding = "one_decimal_down"
    vehicles = {"id": ["vehicle"], "capacity": capacity, "count": fleet or max(1, file.size - 1)}
    return contents(file.where, {"stops": stops, "vehicles": vehicles}, distances, rounding=rounding)


def depot_of(file: Keywords) -> float:
    depots = [node for node in file.sections.get("DEPOT_SECTION", [1]) if node != -1]
    if len(depots) != 1:
        raise InputError(f"{file.where}: DEPOT_SECTION names {len(depots)} depots, but only one depot is modelled.")
    if depots[0] not in range(1, file.size + 1):
        raise InputError(f"{file.where}: DEPOT_SECTION names {depots[0]:g}, which is no node.")
    return depots[0]


def loads_and_windows(file: Keywords) -> dict[str, Any]:
    if "PICKUP_AND_DELIVERY_SECTION" in file:
        names = ("earliest", "latest", "service", "pickup", "delivery")
        columns = dict(zip(names, file.by_node("PICKUP_AND_DELIVERY_SECTION", 6)[1:], strict=True))
        if "SERVICE_TIME" in file and not columns["service"].any():
            del columns["service"]
    else:
        columns = {"delivery": file.by_node("DEMAND_SECTION", 1)[0]}
    if "TIME_WINDOW_SECTION" in file:
        columns["earliest"], columns["latest"] = file.by_node("TIME_WINDOW_SECTION", 2)
    if "PRIZE_SECTION" in file:
        (columns["prize"],) = file.by_node("PRIZE_SECTION", 1)
    return columns


def read_solomon(where: str, lines: Sequence[str], problem: str) -> Contents:
    require_problem(where, "a Solomon file, with time windows", problem, ["packaging"])
    start = next(k for k, line in enumerate(lines) if line.strip() == "VEHICLE")
    body = ["" if line.split()[:1] in (["NUMBER"], ["CUSTOMER"], ["CUST"]) else line for line in lines[start + 1 :]]
    stream = numbers(where, body, start + 2)
    if len(stream) < 9 or (len(stream) - 2) % 7:
        raise InputError(f"{where} needs the number and capacity of the vehicles, then seven numbers for each node.")
    ids, *columns = stream[2:].reshape(-1, 7).T
    stops: dict[str, Any] = {"id": ids, "kind": ["depot"] + ["required"] * (len(ids) - 1)}
    stops |= zip(("x", "y", "delivery", "earliest", "latest", "service"), columns, strict=True)
    stops["id"] = [f"{number:g}" for number in ids]
    vehicles = {"id": ["vehicle"], "count": stream[0], "capacity": stream[1]}
    return contents(where, {"stops": stops, "vehicles": vehicles}, rounding="one_decimal_down")
