"""The parts of a source: its files, sheets or entries, each with the table that its name makes it."""

import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from vlsupport.core.errors import InputError
from vlsupport.io.cells.json_file import JsonFile
from vlsupport.io.cells.names import STAND_INS, plain, table_named
from vlsupport.io.cells.tables import CsvFile, Frame, Table
from vlsupport.io.cells.text import encoding_of, shown_by
from vlsupport.io.cells.workbook import is_workbook, read_sheets
from vlsupport.io.formats import detect

TEXT, WORKBOOKS, JSON = (".csv", ".tsv", ".txt", ".tab"), (".xlsx", ".xlsm", ".xls"), (".geojson", ".json")


@dataclass(frozen=True)
class Part:
    label: str  # as `--table` would name it
    name: str | None  # the table that it is, if any
    content: Any = None  # a Table; roads as a graph or its path; or None if it was not opened
    file: Path | None = None

    @property
    def table(self) -> Table | None:
        return self.content if isinstance(self.content, Table) else None

    @property
    def key(self) -> tuple[Path | None, str]:
        """What is the same for a file or sheet that was found twice."""
        return self.file and self.file.resolve(), self.table.origin if self.table else self.label


@dataclass(frozen=True)
class Opener:
    settings: Mapping[str, Any]  # they may name an encoding
    labels: Collection[str]  # the parts that `--table` speaks of

    def unnamed(self, file: Path) -> Part:
        """A file as no table yet. Nothing is read until someone asks."""
        suffix = file.suffix.lower() if file.is_file() else ""
        table = CsvFile(file, self.settings) if suffix in TEXT else JsonFile(file) if suffix in JSON else None
        return Part(file.name + "/" * file.is_dir(), None, table, file)

    def named(self, file: Path, name: str, sheet: str = "", alone: bool = False) -> list[Part]:
        """A file as the table `name`. In a workbook that is the sheet called so, or the only one called no other."""
        if file.suffix.lower() == ".graphml":
            return [Part(file.name, name, file, file)]
        if not is_workbook(file):
            if file.suffix.lower() in WORKBOOKS and not alone:
                encoding_of(file)  # which explains an old .xls
            table = JsonFile(file, sheet) if format_of(file) == "json" else CsvFile(file, self.settings)
            return [Part(file.name, name, table, file)]
        prefix = "" if alone else f"{file.name}:"

        def wanted(titles: list[str]) -> list[str]:
            named = [title for title in titles if table_named(title) or title == sheet or prefix + title in self.labels]
            return named if sheet or name in map(table_named, titles) else titles

        sheets = read_sheets(file, wanted)
        names = {title: table_named(title) for title in sheets}
        unnamed = [t for t in sheets if not names[t] and prefix + t not in self.labels and any(sheets[t].rows())]
        if len(unnamed) == 1 and {name, STAND_INS.get(name, name)}.isdisjoint(names.values()):
            names[unnamed[0]] = name
        return [Part(prefix + title, names[title], table, file) for title, table in sheets.items()]


def format_of(file: Path) -> str | None:
    with file.open("rb") as stream:
        start = stream.read(16_000)
    return detect.format_of(start.decode(shown_by(start) or "latin-1", "ignore"))


def benchmark_format(file: Path) -> str | None:
    form = None if is_workbook(file) else format_of(file)
    if form == "json" and not (isinstance(data := JsonFile(file).data, dict) and {"info", "duration"} & set(data)):
        return None
    return form


def from_entry(key: str, given: Any) -> Part:
    """An entry of a dict of DataFrames."""
    name, origin = table_named(key), f"The table '{key}'"
    if name is None:
        return Part(str(key), None, Frame(origin, given) if isinstance(given, pd.DataFrame) else None)
    if name == "roads":
        import networkx as nx

        if isinstance(given, nx.Graph):
            return Part(key, name, given)
    if name == "roads" and isinstance(given, str | os.PathLike):
        return Part(key, name, Path(given), Path(given))
    if name == "settings" and isinstance(given, Mapping) and set(map(plain, given)) != {"name", "value"}:
        return Part(key, name, Table(origin, list(enumerate([("name", "value"), *given.items()]))))
    try:
        if isinstance(given, pd.DataFrame | Mapping) or isinstance(given[0], Mapping):
            return Part(key, name, Frame(origin, pd.DataFrame(given)))
    except (ValueError, TypeError, LookupError) as error:
        raise InputError(f"{origin} cannot be made into a DataFrame: {error}.") from None
    raise InputError(f"{origin} must be a DataFrame, with labels, and not a {type(given).__name__}.")
