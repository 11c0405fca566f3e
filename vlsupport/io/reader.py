"""Reading one problem's tables, with every fault gathered into one error."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from vlsupport.arrays import Floats
from vlsupport.errors import InputError, unknown
from vlsupport.io import distances
from vlsupport.io.fields import REQUIRED, Field, clock_minutes, is_blank
from vlsupport.io.sources import load
from vlsupport.io.tables import Source
from vlsupport.places import Places

COORDINATES = [Field(name, minimum=-np.inf) for name in ("x", "y", "lon", "lat")]
ROADS = Field("from", "text"), Field("to", "text"), Field("length"), Field("oneway", "flag", default=False)
ROUNDING = Field("rounding", "text", default="none", choices=distances.ROUNDINGS)


class Reader:
    """Ask for each `table` and the `settings`, call `finish`, and then ask for `places` and `distances`."""

    def __init__(self, source: Source, problem: str, main: str, overrides: Mapping[str, Any]) -> None:
        self.problem = problem
        self.overrides = dict(overrides)
        self.contents = load(source, problem, main, self.overrides)
        self.tables = self.contents.tables
        self.used_clock_times = False  # whether any time was written like 8:30
        self.faults: list[str] = []
        self.rounding = "none"

    def has(self, name: str) -> bool:
        return name in self.tables

    def table(self, name: str, *fields: Field) -> pd.DataFrame:
        """A column for each field, and any coordinates. The index holds each row's line in its file."""
        if not self.has(name):
            self.faults.append(f"The table '{name}' is missing.")
            return pd.DataFrame(columns=[field.name for field in fields])
        cells = self.tables[name].cells
        if cells.empty:
            self.faults.append(f"{self.tables[name].origin} has no rows.")
        fields += tuple(field for field in COORDINATES if field.name in cells)
        return pd.DataFrame({field.name: self._column(name, field) for field in fields}, index=cells.index)

    def settings(self, *fields: Field) -> dict[str, Any]:
        """The value of each setting: from the caller, else from the `settings` table, else its default."""
        known = {field.name: field for field in (*fields, ROUNDING)}
        stored = self.tables["settings"].cells if self.has("settings") else {"name": [], "value": []}
        given = {**self.contents.settings, **dict(zip(stored["name"], stored["value"], strict=True)), **self.overrides}
        self.faults += [unknown("setting", name, known) for name in given if name not in known]
        values = {name: self._parse(field, given.get(name), f"Setting {name}") for name, field in known.items()}
        self.rounding = values.pop("rounding")
        return values

    def fault(self, table: str, message: str, line: Any = None) -> None:
        """Note a fault that only the problem can see, such as a second depot."""
        if self.has(table):
            self.faults.append(f"{self.tables[table].origin}{'' if line is None else f', line {line}'}: {message}")

    def require(self, name: str, rows: pd.DataFrame, column: str) -> None:
        """Note each of these rows that leaves `column` blank, where other rows may."""
        if self.has(name) and column not in self.tables[name].cells:
            self.fault(name, f"the column '{column}' is missing.")
            return
        for line in rows.index:
            if is_blank(self.tables[name].cells.at[line, column]):
                self.fault(name, f"the column {column} is blank, but a value is needed.", line)

    def depot_first(self, name: str, rows: pd.DataFrame) -> pd.DataFrame:
        """The rows with the one whose kind is `depot` on top, wherever the user put it."""
        is_depot = rows["kind"] == "depot"
        if is_depot.sum() != 1 and rows["kind"].notna().all():
            self.fault(name, f"exactly one row must have the kind 'depot', but {is_depot.sum()} do.")
        return pd.concat([rows[is_depot], rows[~is_depot]])

    def finish(self) -> None:
        if self.faults:
            raise InputError(*self.faults)

    def places(self, name: str, rows: pd.DataFrame) -> Places:
        for columns in (["x", "y"], ["lon", "lat"]):
            if set(columns) <= set(rows):
                return Places(name, tuple(rows["id"]), np.array(rows[columns], float), columns[0] == "lon")
        return Places(name, tuple(rows["id"]))

    def distances(self, origins: Places, destinations: Places) -> Floats:
        """A new matrix, with a row for each origin. No connection is an infinite distance."""
        if self.contents.matrix:
            distance = self.contents.matrix.between(origins, destinations)
        elif self.has("roads"):
            roads = self.table("roads", *ROADS)
            self.finish()
            distance = distances.from_roads(roads, origins, destinations)
        else:
            distance = distances.from_coordinates(origins, destinations)
        distances.round_in_place(distance, self.rounding)
        if origins is destinations:
            np.fill_diagonal(distance, 0)
        return distance

    def _column(self, name: str, field: Field) -> list[Any]:
        table = self.tables[name]
        if field.name not in table.cells:
            if field.default is REQUIRED:
                self.fault(name, f"the column '{field.name}' is missing.")
            return [None if field.default is REQUIRED else field.default] * len(table.cells)
        values = []
        first_seen: dict[Any, int] = {}
        for line, cell in table.cells[field.name].items():
            values.append(self._parse(field, cell, f"{table.origin}, line {line}, column {field.name}"))
            if field.unique and values[-1] is not None and first_seen.setdefault(values[-1], line) != line:
                self.fault(name, f"the {field.name} '{cell}' is already on line {first_seen[values[-1]]}.", line)
        return values

    def _parse(self, field: Field, cell: Any, where: str) -> Any:
        try:
            self.used_clock_times |= field.kind == "time" and clock_minutes(cell) is not None
            return field.parse(cell)
        except ValueError as error:
            self.faults.append(f"{where} {error}." if is_blank(cell) else f"{where}: '{cell}' {error}.")
            return None
