"""A table of today's routes: a row for each call, in the order of driving. A saved plan.csv is one."""

import os
from collections.abc import Sequence
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

import pandas as pd

from vlsupport.core.errors import InputError
from vlsupport.core.routes import Driven
from vlsupport.io.cells.columns import Columns, columns_of
from vlsupport.io.cells.days import days_in
from vlsupport.io.cells.fields import Field, complaint
from vlsupport.io.cells.header import StatedColumns
from vlsupport.io.cells.names import plain
from vlsupport.io.cells.tables import CsvFile, Frame, Table
from vlsupport.io.cells.values import Parser
from vlsupport.io.cells.workbook import is_workbook, read_sheets
from vlsupport.io.route_layout import require_long_form

GROUPS = "day", "truck", "vehicle", "route"
FIELDS = (
    *(Field(name, "text", default="") for name in ("stop", *GROUPS, "skipped")),
    Field("order", "time", default=None),
)
# The further columns of plan.csv.
RESULTS = {"kind", "distance", "arrive", "start", "leave", "demand", "load", "delivery", "pickup", "prize"}


def read_routes(source: str | os.PathLike[str] | pd.DataFrame, ids: Sequence[str]) -> tuple[list[Driven], str]:
    """The routes, and an account of how the table was read. `ids` are the problem's places."""
    if not isinstance(source, pd.DataFrame) and Path(source).suffix.lower() == ".sol":
        return read_solution(Path(source), ids), f"{Path(source).name}: stops by their position, with the depot as 0"
    parser, table = Parser(), open_table(source)
    columns = columns_of(table, "routes", FIELDS, StatedColumns())
    for k, name in columns.spare().items():  # beside such a column, 'id' only numbers the rows
        if name in ("customer", "customerid", "bin", "binid") and columns.guessed("stop") == "id":
            columns.take("stop", k)
    require_long_form(columns, known := set(ids), RESULTS | {"id"})
    rows = filled_down(parser.frame(table, columns, FIELDS))
    rows = rows[(rows["stop"] != "") & (rows["skipped"] == "")]
    rows["day"] = [days_of(cell, table.at(line), parser.faults) for line, cell in rows["day"].items()]
    rows = rows.explode("day")
    if "order" in columns.cells:
        parser.faults += order_faults(rows, columns)
    if rows.empty:
        parser.faults.append(f"{table.origin} lists no stop.")
    if parser.faults or columns.faults:
        raise InputError(*columns.faults, *dict.fromkeys(parser.faults))
    routes = []
    for (day, truck, vehicle, _), calls in rows.groupby(list(GROUPS), sort=False):
        stops = (calls.sort_values("order", kind="stable") if "order" in columns.cells else calls)["stop"]
        routes.append(Driven([as_written(stop, known) for stop in stops], as_written(vehicle, ()), truck, int(day)))
    taken = [
        f"{columns.header.name(k)} as {name}" if columns.guessed(name) else name for name, k in columns.taken.items()
    ]
    spare = [columns.header.name(k) for k, name in columns.spare().items() if name and name not in RESULTS]
    alone = "; no column tells routes apart, so all is one route" * columns.taken.keys().isdisjoint(GROUPS)
    return routes, f"{table.origin}: {', '.join(taken)}{alone}" + f"; not used: {', '.join(spare)}" * bool(spare)


def filled_down(rows: pd.DataFrame) -> pd.DataFrame:
    """People write a name once, or merge its cells. But where they write it on every row, a blank route has none."""
    written = rows[list(GROUPS)].replace("", None)
    filled = written.ffill().fillna("")
    route = (filled[["day", "route"]] != filled[["day", "route"]].shift()).any(axis=1).cumsum()
    for name in ("truck", "vehicle"):
        if (written[name] == written[name].groupby(route).shift()).any():
            filled[name] = written[name].groupby(route).ffill().fillna("")
    return rows.assign(**dict(filled.items()))


def order_faults(rows: pd.DataFrame, columns: Columns) -> list[str]:
    """Clock times may tie. A number that comes twice means that two routes have been taken for one."""
    at, blank = columns.table.at, rows["order"].isna()
    faults = [f"{at(line)}: the column order is blank." for line in rows.index[blank]]
    if not any(isinstance(cell, time | timedelta | date) or ":" in str(cell) for cell in columns.cells["order"]):
        for line in rows.index[~blank & rows.duplicated([*GROUPS, "order"])][:1]:
            faults.append(f"{at(line)}: its route has this order twice. Tell the routes apart by a column 'route'.")
    return faults


def open_table(source: str | os.PathLike[str] | pd.DataFrame) -> Table:
    if isinstance(source, pd.DataFrame):
        return Frame("The table of routes", source)
    if not is_workbook(path := Path(source)):
        return CsvFile(path, {})
    sheets = read_sheets(path, sheets_of_routes)
    if len(filled := [sheets[title] for title in sheets_of_routes(list(sheets)) if any(sheets[title].rows())]) != 1:
        raise InputError(f"{path.name} must have one sheet of routes, or else a sheet called 'routes'.")
    return filled[0]


def sheets_of_routes(titles: list[str]) -> list[str]:
    return [title for title in titles if plain(title) in ("plan", "routes", "rounds")] or titles


def days_of(cell: str, where: str, faults: list[str]) -> tuple[int, ...]:
    try:
        return days_in(cell) if cell else (1,)
    except ValueError:
        faults.append(complaint(f"{where}, column day", cell, "is not one day or several, such as 1, Mon or Mon Thu"))
        return (1,)


def as_written(cell: str, known: Any) -> str:
    """Without the apostrophe by which plan.csv keeps an id from passing for a formula."""
    return cell[1:] if cell not in known and cell[:1] == "'" and not cell[1:2].isalnum() else cell


def read_solution(path: Path, ids: Sequence[str]) -> list[Driven]:
    import vrplib

    try:
        routes = vrplib.read_solution(path)["routes"]
    except (ValueError, IndexError) as error:
        raise InputError(f"{path.name} is no VRPLIB solution: {error}.") from None
    return [Driven([ids[k] if 0 <= k < len(ids) else f"number {k}" for k in route]) for route in routes]
