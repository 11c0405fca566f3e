"""Packaging collection: vehicles of different sizes serve required stops on time, and optional ones for a prize."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from vlsupport.core.arrays import Bools, Floats, Ints
from vlsupport.core.checking import exceeds, number, time_text
from vlsupport.core.datasets import printed
from vlsupport.core.errors import InputError, counted
from vlsupport.core.legs import Legs, as_matrix, legs_also_called
from vlsupport.core.network import cut_off, shortest_from
from vlsupport.core.options import is_kind
from vlsupport.core.places import Accounted, Places
from vlsupport.io.cells.fields import ID, Field
from vlsupport.io.cells.tables import Source
from vlsupport.io.reader import Reader, Stated

AMOUNTS = Field("pickup", default=0.0), Field("delivery", default=0.0), Field("prize", default=0.0)
TIMES = (
    Field("earliest", "time", default=0.0),
    Field("latest", "time", default=math.inf),
    Field("service", "duration", default=0.0),
)
KIND = Field("kind", "text", choices=("depot", "required", "optional"))
VEHICLES = ID, Field("capacity", positive=True), Field("count", "integer", default=1, positive=True)
SPEED = Field("speed", default=1.0, positive=True)


@legs_also_called("distance")
@dataclass(frozen=True, eq=False, repr=False)
class Problem(Accounted):
    """Place 0 is the depot. Make one with `read` or `example`."""

    places: Places
    legs: Legs  # from the row's place to the column's; infinite where there is no connection
    speed: float  # a leg takes distance / speed
    required: Bools  # False for the depot and for optional stops
    pickup: Floats  # carried from the stop to the depot; loaded once the stop's delivery is off
    delivery: Floats  # carried from the depot to the stop
    prize: Floats  # earned by calling at the stop
    earliest: Floats  # service starts no sooner; the depot's is when the day begins
    latest: Floats  # service starts no later; the depot's is when every vehicle must be back
    service: Floats  # the depot's is the time to load, spent before a vehicle leaves
    vehicles: tuple[str, ...]
    capacity: Floats  # by vehicle
    count: Ints  # by vehicle: how many routes it may head
    clock: bool = False  # times are minutes from midnight, and are shown as on a clock

    def __repr__(self) -> str:
        stops = f"{self.required.sum()} required and {counted((~self.required[1:]).sum(), 'optional stop')}"
        return f"packaging problem: {stops}, {counted(self.count.sum(), 'vehicle')}"

    @property
    def distance(self) -> Floats:
        """The legs as a full matrix. For a large problem with coordinates, it is built on first use."""
        return as_matrix(self.legs)

    def show_time(self, time: float) -> str:
        """A time as the user wrote theirs."""
        return time_text(time, self.clock)


def read(source: Source, *, tables: Stated = None, columns: Stated = None, **settings: Any) -> Problem:
    """A problem from a folder, a workbook, a benchmark file, or a dict of DataFrames.

    `tables` and `columns` say which file or header is which, where the names do not. See `problem.reading`.
    """
    reader = Reader(source, "packaging", "stops", settings, tables, columns)
    stops = reader.depot_first("stops", reader.table("stops", ID, KIND, *AMOUNTS, *TIMES))
    vehicles = reader.table("vehicles", *VEHICLES)
    speed = reader.settings(SPEED)["speed"]
    arrays = {field.name: np.array(stops[field.name], float) for field in (*AMOUNTS, *TIMES)}
    for line, name in stops["id"][arrays["earliest"] > arrays["latest"]].items():
        reader.fault("stops", f"the window of '{name}' closes before it opens: latest is before earliest.", line)
    for field in AMOUNTS:
        for line, name in stops["id"][(stops["kind"] == "depot") & (arrays[field.name] > 0)].items():
            reader.fault("stops", f"the depot '{name}' has a {field.name}; only stops may have one.", line)
    reader.finish()
    places = reader.places("stops", stops)
    return Problem(
        places=places,
        legs=reader.legs(places),
        speed=speed,
        required=np.array(stops["kind"] == "required"),
        vehicles=tuple(vehicles["id"]),
        capacity=np.array(vehicles["capacity"], float),
        count=np.array(vehicles["count"].clip(upper=max(len(stops) - 1, 1)), np.int64),  # more could never be used
        clock=reader.used_clock_times,
        **arrays,
    )


def example(windows: bool = True, prize: float = 180, speed: float = 80, **settings: Any) -> Problem:
    """The paper's ten sites and two vehicles. data/packaging/README.md says where each value comes from."""
    if not is_kind(windows, "bool"):
        raise InputError(f"windows must be True or False, not {windows!r}.")
    stops = printed("packaging", "stops", dtype={"id": str})
    stops["prize"] = [prize if kind == "optional" else 0 for kind in stops["kind"]]
    tables = {
        "stops": stops if windows else stops.drop(columns=["earliest", "latest"]),
        "vehicles": printed("packaging", "table4"),
        "matrix": printed("packaging", "table2", index_col=0).rename(columns={"11": "0"}),  # 11 is the depot again
    }
    return read(tables, speed=speed, **settings)


def obstacles(problem: Problem) -> list[str]:
    """The reasons, seen without any search, why no plan exists."""
    required = np.flatnonzero(problem.required).tolist()
    return overloads(problem) + (cut_off(problem.legs, problem.places.ids, required) or delays(problem))


def overloads(problem: Problem) -> list[str]:
    largest, fleet = problem.capacity.max(), float(problem.capacity @ problem.count)
    found = []
    for word, amounts in (("pickup", problem.pickup), ("delivery", problem.delivery)):
        too_large = [
            f"The stop '{problem.places.ids[k]}' has a {word} of {number(amounts[k])}, "
            f"but the largest capacity is {number(largest)}."
            for k in np.flatnonzero(problem.required)
            if exceeds(amounts[k], largest)
        ]
        found += too_large
        if not too_large and exceeds(total := amounts[problem.required].sum(), fleet):
            found.append(
                f"The required stops' {word} adds up to {number(total)}, "
                f"but the capacity of all vehicles together is {number(fleet)}."
            )
    return found


def delays(problem: Problem) -> list[str]:
    """Required stops that are out of time even by the shortest way, which may be a detour."""
    if not late_stops(problem, problem.legs[0], problem.legs[:, 0]):
        return []
    return late_stops(problem, shortest_from(problem.legs), shortest_from(problem.legs.T))


def late_stops(problem: Problem, out: Floats, back: Floats) -> list[str]:
    start = np.maximum(problem.earliest[0] + problem.service[0] + out / problem.speed, problem.earliest)
    home = start + problem.service + back / problem.speed
    ids, show, found = problem.places.ids, problem.show_time, []
    for k in np.flatnonzero(problem.required):
        if exceeds(start[k], problem.latest[k]):
            found.append(
                f"No vehicle can reach the stop '{ids[k]}' before {show(start[k])}, "
                f"but its latest time is {show(problem.latest[k])}."
            )
        elif exceeds(home[k], problem.latest[0]):
            found.append(
                f"No vehicle that serves the stop '{ids[k]}' can be back before {show(home[k])}, "
                f"but the latest time at the depot '{ids[0]}' is {show(problem.latest[0])}."
            )
    return found
