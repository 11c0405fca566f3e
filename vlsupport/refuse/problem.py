"""Refuse collection: trucks of one size fetch every stop's refuse to one depot, in as little time as they can."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from vlsupport.core.arrays import Floats
from vlsupport.core.checking import exceeds, number
from vlsupport.core.datasets import DATA
from vlsupport.core.errors import counted
from vlsupport.core.legs import Legs, as_matrix, legs_also_called
from vlsupport.core.network import cut_off, round_trips
from vlsupport.core.places import Accounted, Places
from vlsupport.io.cells.fields import ID, Field
from vlsupport.io.cells.tables import Source
from vlsupport.io.reader import Reader, Stated

STOPS = (
    ID,
    Field("kind", "text", choices=("depot", "stop")),
    Field("demand", default=None),
    Field("service", "duration", default=0),
)
SETTINGS = (
    Field("capacity", positive=True),
    Field("loading_rate", default=0.0),
    Field("speed", default=1.0, positive=True),
    Field("shift", "time", default=math.inf, positive=True),
    Field("trucks", "integer", default=None, positive=True),
    Field("max_trips", "integer", default=None, positive=True),
)


@legs_also_called("travel")
@dataclass(frozen=True, eq=False, repr=False)
class Problem(Accounted):
    """Place 0 is the depot. Make one with `read` or `example`."""

    places: Places
    legs: Legs  # time from the row's place to the column's; infinite where there is no connection
    demand: Floats
    service: Floats  # the depot's is the time to unload, paid once a trip
    capacity: float
    loading_rate: float  # time for each unit of demand
    shift: float  # the longest that a truck may work; infinite for no limit
    trucks: int | None  # None means as few as the shift allows
    max_trips: int | None

    def __repr__(self) -> str:
        stops = counted(len(self.places) - 1, "stop")
        return f"refuse problem: {stops}, demand {self.demand.sum():g}, capacity {self.capacity:g}"

    @property
    def travel(self) -> Floats:
        """The legs as a full matrix. For a large problem with coordinates, it is built on first use."""
        return as_matrix(self.legs)

    @property
    def handling(self) -> Floats:
        """The time spent at each place."""
        return self.service + self.loading_rate * self.demand

    @property
    def shifts_are_scarce(self) -> bool:
        """If not, any trips that each fit a shift can be shared among trucks afterwards."""
        return self.trucks is not None and math.isfinite(self.shift)


def read(source: Source, *, tables: Stated = None, columns: Stated = None, **settings: Any) -> Problem:
    """A problem from a folder, a workbook, a CSV or benchmark file, or a dict of DataFrames.

    `tables` and `columns` say which file or header is which, where the names do not. See `problem.reading`.
    """
    reader = Reader(source, "refuse", "stops", settings, tables, columns)
    stops = reader.depot_first("stops", reader.table("stops", *STOPS))
    values = reader.settings(*SETTINGS)
    for line, stop in stops.iterrows():
        if stop["kind"] == "depot" and (stop["demand"] or 0) > 0:
            reader.fault("stops", f"the depot '{stop['id']}' has a demand; only stops may have one.", line)
    reader.require("stops", stops[stops["kind"] == "stop"], "demand")
    reader.finish()
    places = reader.places("stops", stops)
    travel = reader.legs(places)
    travel /= values.pop("speed")
    return Problem(
        places, travel, np.nan_to_num(np.array(stops["demand"], float)), np.array(stops["service"], float), **values
    )


def example(capacity: float = 1800, **settings: Any) -> Problem:
    """Fujino's town: 30 stops, minutes and kilograms. data/refuse/README.md says where each value comes from."""
    return read(DATA / "refuse" / "town", capacity=capacity, **settings)


def obstacles(problem: Problem) -> list[str]:
    """The reasons, seen without any search, why no plan exists."""
    ids, stops, handling = problem.places.ids, range(1, len(problem.places)), problem.handling
    found = [
        f"The stop '{ids[k]}' has a demand of {number(problem.demand[k])}, "
        f"but the capacity is {number(problem.capacity)}."
        for k in stops
        if exceeds(problem.demand[k], problem.capacity)
    ]
    found += cut_off(problem.legs, ids, stops)
    if problem.max_trips and exceeds(problem.demand.sum(), problem.max_trips * problem.capacity):
        found.append(
            f"The demand adds up to {number(problem.demand.sum())}, but max_trips = {problem.max_trips} "
            f"trips carry at most {number(problem.max_trips * problem.capacity)}."
        )
    if found or math.isinf(problem.shift):
        return found
    quickest = problem.legs[0] + problem.legs[:, 0] + handling + handling[0]
    if exceeds(quickest[1:].max(initial=0), problem.shift):  # a detour may be quicker
        quickest = round_trips(problem.legs) + handling + handling[0]
    found = [
        f"A trip to the stop '{ids[k]}' takes at least {number(quickest[k])}, but the shift is {number(problem.shift)}."
        for k in stops
        if exceeds(quickest[k], problem.shift)
    ]
    if problem.trucks and exceeds(handling[1:].sum(), problem.trucks * problem.shift):
        found.append(
            f"Service and loading alone take {number(handling[1:].sum())}, but {counted(problem.trucks, 'truck')} "
            f"with a shift of {number(problem.shift)} can work at most {number(problem.trucks * problem.shift)}."
        )
    return found
