"""A city's rounds: on each of several days, trucks empty bins, unload at tips, take a break and come home."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.checking import time_text
from vlsupport.core.errors import counted
from vlsupport.core.legs import Legs, as_matrix, legs_also_called
from vlsupport.core.places import Accounted, Places
from vlsupport.io.cells.days import LONGEST_PLAN, days_in
from vlsupport.io.cells.fields import ID, Field, complaint, is_no_value
from vlsupport.io.cells.tables import Source
from vlsupport.io.reader import Reader, Stated

Days = tuple[int, ...]  # counted from 1

FASTEST = 2.5  # km a minute

STOPS = (
    ID,
    Field("kind", "text", choices=("depot", "stop", "tip")),
    Field("demand", default=None),
    Field("service", "duration", default=0.0),
    Field("earliest", "time", default=0.0),
    Field("latest", "time", default=math.inf),
    Field("visits", "integer", default=None),
    Field("on_days", "text", default=None),
)
VEHICLES = (
    ID,
    Field("capacity", positive=True),
    Field("count", "integer", default=math.inf, positive=True),
    Field("fixed_cost", default=0.0),
    Field("day_capacity", default=math.inf, positive=True),
)
SETTINGS = (
    Field("speed", default=1.0, positive=True),
    Field("days", "integer", default=1, positive=True),
    Field("break_length", "duration", default=None),
    Field("break_earliest", "time", default=None),
    Field("break_latest", "time", default=None),
    Field("max_stops", "integer", default=None, positive=True),
)


@legs_also_called("distance")
@dataclass(frozen=True, eq=False, repr=False)
class Problem(Accounted):
    """Place 0 is the depot; then come the stops, and then the tips. Make one with `read` or `example`."""

    places: Places
    stop_count: int
    legs: Legs  # from the row's place to the column's; infinite where there is no connection
    speed: float  # a leg takes distance / speed
    demand: Floats  # at each visit
    service: Floats  # a tip's is the time to unload
    earliest: Floats  # service starts no sooner; the depot's is when the trucks leave
    latest: Floats  # service starts no later; the depot's is when they must be home
    patterns: tuple[tuple[Days, ...], ...]  # by place: the sets of days on which it may be visited
    days: int
    vehicles: tuple[str, ...]
    capacity: Floats  # by vehicle
    count: Floats  # of rounds in a day; infinite for no limit
    fixed_cost: Floats  # of a round
    day_capacity: Floats  # all that a round may collect
    break_length: float
    break_earliest: float
    break_latest: float  # infinite if there is no break
    max_stops: int | None  # in a round
    clock: bool = False  # times are minutes from midnight, and are shown as on a clock

    def __repr__(self) -> str:
        parts = counted(self.stop_count, "stop"), counted(self.visits.sum(), "visit"), counted(self.days, "day")
        tips = "unloading at the depot" if self.tips == [0] else counted(len(self.tips), "tip")
        return "rounds problem: {}, {} in {}, ".format(*parts) + tips

    @property
    def distance(self) -> Floats:
        """The legs as a full matrix. For a large problem with coordinates, it is built on first use."""
        return as_matrix(self.legs)

    @property
    def stops(self) -> range:
        return range(1, self.stop_count + 1)

    @property
    def tips(self) -> list[int]:
        """With no tip in the table, the depot is the tip."""
        return list(range(self.stop_count + 1, len(self.places))) or [0]

    @property
    def visits(self) -> Ints:
        return np.array([len(patterns[0]) for patterns in self.patterns])

    def show_time(self, time: float) -> str:
        """A time as the user wrote theirs."""
        return time_text(time, self.clock)


def read(source: Source, *, tables: Stated = None, columns: Stated = None, **settings: Any) -> Problem:
    """A problem from a folder, a workbook, a benchmark file, or a dict of DataFrames.

    `tables` and `columns` say which file or header is which, where the names do not. See `problem.reading`.
    """
    reader = Reader(source, "rounds", "stops", settings, tables, columns)
    rows = reader.depot_first("stops", reader.table("stops", *STOPS))
    rows = pd.concat([rows[rows["kind"] != "tip"], rows[rows["kind"] == "tip"]])
    vehicles, values = reader.table("vehicles", *VEHICLES), reader.settings(*SETTINGS)
    check_rows(reader, rows)
    if not reader.has("vehicles"):
        reader.setting_fault("A table 'vehicles' can be two lines: the header 'capacity,count', and then '4000,2'.")
    if (days := values["days"] or 1) > LONGEST_PLAN:
        reader.setting_fault(f"The setting days is {days}, but a plan covers at most {LONGEST_PLAN}.")
    patterns = tuple(patterns_of(reader, line, row, min(days, LONGEST_PLAN)) for line, row in rows.iterrows())
    values |= break_of(reader, values)
    reader.finish()
    places = reader.places("stops", rows)
    on_globe = places.geographic and not (reader.has("matrix") or reader.has("roads"))
    if on_globe and reader.used_clock_times and values["speed"] > FASTEST:
        reader.note(f"With clock times, speed = {values['speed']:g} is in km a minute. Divide km an hour by 60.")
    values |= {name: np.array(rows[name], float) for name in ("service", "earliest", "latest")}
    values |= {field.name: np.array(vehicles[field.name], float) for field in VEHICLES[1:]}
    return Problem(
        places=places,
        stop_count=int((rows["kind"] == "stop").sum()),
        legs=reader.legs(places),
        demand=np.nan_to_num(np.array(rows["demand"], float)),
        patterns=patterns,
        vehicles=tuple(vehicles["id"]),
        clock=reader.used_clock_times,
        **values,
    )


def check_rows(reader: Reader, rows: pd.DataFrame) -> None:
    numbers = rows[["demand", "service", "earliest", "latest"]].astype(float)
    reader.require("stops", rows[rows["kind"] == "stop"], "demand")
    for line, name in rows["id"][numbers["earliest"] > numbers["latest"]].items():
        reader.fault("stops", f"the window of '{name}' closes before it opens: latest is before earliest.", line)
    for line, row in rows[rows["kind"].isin(["depot", "tip"]) & (numbers["demand"] > 0)].iterrows():
        reader.fault("stops", f"the {row['kind']} '{row['id']}' has a demand; only stops may have one.", line)
    if (rows["kind"] == "tip").any() and (numbers["service"][rows["kind"] == "depot"] > 0).any():
        reader.note("The depot's service is not used: trucks leave as it opens, and unload at the tips.")


def patterns_of(reader: Reader, line: Any, row: pd.Series, days: int) -> tuple[Days, ...]:
    """Two visits in six days fall on days 1 and 4, 2 and 5, or 3 and 6, unless `on_days` says when."""
    visits, name = None if pd.isna(row["visits"]) else int(row["visits"]), row["id"]
    if row["kind"] != "stop":
        if not is_no_value(row["on_days"]) and not names_every_day(row["on_days"], days):
            kind = row["kind"]
            reader.fault("stops", f"the {kind} '{name}' has on_days, but a {kind} is open on every day.", line)
        return ((),)
    if is_no_value(row["on_days"]):
        if visits is None or (visits and days % visits == 0):
            period = days // (visits or 1)
            return tuple(tuple(range(first, days + 1, period)) for first in range(1, period + 1))
        fault = f"'{name}' has {visits} visits, which cannot be spaced evenly over days = {days}. "
        fault += "Give its on_days." if 0 < visits < days else "Set days to the length of the week." * (visits > 0)
    else:
        try:
            fixed = days_in(row["on_days"])
        except ValueError as error:
            fault = complaint("column on_days", row["on_days"], error)
        else:
            if fixed[-1] <= days and visits in (None, len(fixed)):
                return (fixed,)
            fault = f"'{name}' has {visits} visits, but {len(fixed)} on_days."
            if fixed[-1] > days:
                fault = f"'{name}' is to be visited on day {fixed[-1]}, but the setting days is {days}."
    reader.fault("stops", fault, line)
    return ((),)


def names_every_day(cell: str, days: int) -> bool:
    try:
        return set(days_in(cell)) >= set(range(1, days + 1))
    except ValueError:
        return False


def break_of(reader: Reader, values: dict[str, Any]) -> dict[str, float]:
    length, earliest, latest = (values[f"break_{part}"] for part in ("length", "earliest", "latest"))
    if length is None and (earliest, latest) != (None, None):
        reader.setting_fault("The setting break_length is missing, though the break has a time.")
    elif length and latest is None:
        reader.setting_fault("The setting break_latest is missing: by when must the break begin?")
    elif length and (earliest or 0) > latest:
        reader.setting_fault("The setting break_latest is before break_earliest.")
    elif length:
        return {"break_length": length, "break_earliest": earliest or 0.0, "break_latest": latest}
    return {"break_length": 0.0, "break_earliest": 0.0, "break_latest": math.inf}
