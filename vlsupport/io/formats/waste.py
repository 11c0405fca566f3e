"""Waste collection benchmarks: the weeks of Taverna and Tilk, and the days of Kim, Kim and Sahoo."""

import json
import re
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

import numpy as np

from vlsupport.core.errors import InputError
from vlsupport.core.legs import MANHATTAN
from vlsupport.io.cells.tables import Contents
from vlsupport.io.distances.matrix import Matrix
from vlsupport.io.formats.instance import contents, numbers, require_problem

KINDS = {"depot": "depot", "customer": "stop", "intermediateFacility": "tip"}
FEET_A_MILE = 5280


def read_week(where: str, text: str, problem: str, one_day: bool) -> Contents:
    """Taverna and Tilk's. With `one_day`, `refuse` empties every bin once and unloads at the depot."""
    try:
        data = json.loads(text)
        info, features, duration = data["info"], data["features"], np.array(data["duration"], float)
        stops = [
            node["properties"]
            | dict(zip(("lon", "lat"), node["geometry"]["coordinates"], strict=True))
            | {"kind": KINDS[node["properties"]["type"]]}
            for node in features
        ]
        ids = [str(stop["id"]).removesuffix(".0") for stop in stops]
        matrix = Matrix(where, ids, ids, duration.reshape(len(ids), len(ids)))
        capacity, shift = info["maxCapacity"], info["maxDuration"]
        if problem == "rounds":
            for stop in stops:
                stop |= {"visits": stop.pop("frequency"), "latest": shift if stop["kind"] == "depot" else None}
            vehicles = {"id": ["truck"], "capacity": capacity, "count": info["numVehicles"]}
            return contents(where, {"stops": stops, "vehicles": vehicles}, matrix, days=info["planningHorizon"])
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(
            f"{where} is not a waste collection instance with info, features and duration: {error}"
        ) from None
    require_problem(where, "a waste collection instance", problem, ["rounds", "refuse"])
    if not one_day:
        raise InputError(
            f"{where} is a periodic problem, which the problem rounds reads as it stands. refuse does not model "
            "planningHorizon, frequency, numVehicles a day or intermediateFacility: set one_day=true to empty every "
            "bin once and unload at the depot."
        )
    stops = [stop for stop in stops if stop["kind"] != "tip"]
    return contents(where, {"stops": stops}, matrix, capacity=capacity, shift=shift)


def read_day(where: str, lines: Sequence[str], problem: str) -> Contents:
    """Kim, Kim and Sahoo's, in miles along the axes and in minutes. Lunch starts between 11:00 and 12:00."""
    require_problem(where, "a day of waste collection with landfills", problem, ["rounds"])
    heading = [re.split("//|[,;]", line)[0] for line in lines[:5]]
    head, body = numbers(where, heading), numbers(where, lines[6:], 7)
    if len(head) != 5 or not len(body) or len(body) % 8 or not set(body[7::8]) <= {0, 1, 2}:
        raise InputError(
            f"{where} needs five lines of settings, a header, and eight numbers a stop: the last 0, 1 or 2."
        )
    capacity, day_capacity, max_stops, lunch_seconds, miles_an_hour = head
    ids, x, y, earliest, latest, seconds, load, kind = body.reshape(-1, 8).T
    names, xy = [f"{number:.15g}" for number in ids], np.column_stack([x, y]) / FEET_A_MILE
    stops: dict[str, Any] = {"id": names, "kind": np.choose(kind.astype(int), ["depot", "stop", "tip"])}
    stops |= {"x": xy[:, 0], "y": xy[:, 1], "demand": np.where(kind == 1, load, 0), "service": seconds / 60}
    stops |= {"earliest": list(map(clock_time, earliest)), "latest": list(map(clock_time, latest))}
    vehicles = {"id": ["truck"], "capacity": capacity, "day_capacity": day_capacity}
    lunch = {"break_length": lunch_seconds / 60, "break_earliest": "11:00", "break_latest": "12:00"}
    tables = {"stops": stops, "vehicles": vehicles}
    return contents(where, tables, MANHATTAN, speed=miles_an_hour / 60, max_stops=max_stops, **lunch)


def clock_time(hhmm: float) -> timedelta:
    """1675 is 17:15."""
    return timedelta(hours=hhmm // 100, minutes=hhmm % 100)
