"""Finding a problem's tables, before any cell is understood: by their names, or where `--table` says."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from vlsupport.core.errors import InputError, listed, unknown
from vlsupport.io import folder, limits
from vlsupport.io.cells.names import STAND_INS, TABLES, table_named
from vlsupport.io.cells.tables import Contents, Source, Table
from vlsupport.io.cells.text import encoding_of
from vlsupport.io.cells.workbook import is_workbook
from vlsupport.io.formats import detect
from vlsupport.io.parts import Opener, Part, benchmark_format, from_entry


class Finder:
    """Finds the tables of a source. A lone file, sheet or DataFrame of any name is the `main` table."""

    def __init__(self, main: str, settings: Mapping[str, Any], stated: Mapping[str, Any] | None) -> None:
        if not isinstance(stated, Mapping | None):
            raise InputError(f"tables must be a dict such as {{'matrix': 'pairs.csv'}}, not {stated!r:.60}.")
        if faults := [unknown("table", name, TABLES) for name in stated or {} if not table_named(name)]:
            raise InputError(*faults)
        self.main, self.settings = main, settings
        self.stated = {str(table_named(name)): given for name, given in (stated or {}).items()}
        # The same as a saved plan can keep it, with no DataFrames. A blank leaves a table out.
        self.paths = {name: str(at or "") for name, at in self.stated.items() if is_path(at) or at is None}
        self._opener = Opener(settings, {*self.paths.values(), *(Path(at).name for at in self.paths.values())})

    def load(self, source: Source, problem: str) -> Contents:
        if isinstance(source, pd.DataFrame):
            source = {self.main: source}
        if not isinstance(source, Mapping | str | os.PathLike) or (isinstance(source, str) and not source):
            raise InputError(f"The source must be a path, a DataFrame or a dict of DataFrames, not {source!r:.60}.")
        try:
            if isinstance(source, Mapping):
                return self._gathered([from_entry(key, given) for key, given in source.items() if given is not None])
            path = Path(source).expanduser()
            return self._folder(path, problem) if path.is_dir() else self._file(path, problem)
        except OSError as error:
            raise InputError(f"'{error.filename or source}' cannot be read: {error.strerror}.") from None

    def _folder(self, path: Path, problem: str) -> Contents:
        if self.main not in self.stated and (file := folder.lone_benchmark(path)):
            rest = folder.parts_in(path, self.main, self._opener, [self.main, *self.stated])
            return self._benchmark(file, problem, [part for part in rest if part.file != file])
        return self._gathered(folder.parts_in(path, self.main, self._opener, self.stated), path)

    def _file(self, path: Path, problem: str) -> Contents:
        if not path.is_file():
            raise InputError(f"There is no file or folder '{path}'.")
        if path.suffix.lower() == ".graphml":
            raise InputError(f"{path.name} holds only roads. Give the {self.main}, and --table roads={path.name}.")
        if benchmark_format(path):
            return self._benchmark(path, problem, [])
        beside = [] if is_workbook(path) else folder.neighbours(path, self._opener)
        return self._gathered(self._opener.named(path, self.main, alone=True) + beside, path.parent)

    def _benchmark(self, path: Path, problem: str, beside: list[Part]) -> Contents:
        limits.require_within(path.name, path.stat().st_size, limits.MOST_PARSED_BYTES, "bytes")
        text = path.read_text(encoding_of(path, "latin-1"))
        own = detect.read(path.name, text, str(benchmark_format(path)), problem, self.settings)
        parts = [Part(path.name, name, table, path) for name, table in own.tables.items()]
        matrix = None if {"matrix", "roads"} & self.stated.keys() else own.matrix
        found = self._gathered(parts + beside, path.parent)
        return replace(
            found, matrix=matrix, metric=own.metric, settings=own.settings, fields=own.fields, benchmark=True
        )

    def _stated(self, name: str, parts: list[Part], home: Path | None) -> list[Part]:
        """The part that `--table name=...` means, and then any other sheets of its workbook."""
        if name not in self.paths:
            return [from_entry(name, self.stated[name])]
        text = self.paths[name]
        same = [part for part in parts if part.label == text and part.table]
        if same and ":" not in text:
            return [replace(same[0], name=name)]
        for file, sheet in ((text, ""), text.rpartition(":")[::2]):
            for path in (base / Path(file).expanduser() for base in (home, Path()) if base and file):
                if path.is_file():
                    return self._in_file(name, path, sheet)
        there = listed(list(dict.fromkeys(part.label for part in parts))) or "nothing"
        raise InputError(f"--table {name}={text}: there is no such file or sheet. The input holds {there}.")

    def _in_file(self, name: str, path: Path, sheet: str) -> list[Part]:
        found = self._opener.named(path, name, sheet)
        chosen = [part for part in found if (part.label == f"{path.name}:{sheet}" if sheet else part.name == name)]
        if not chosen and (len(found) > 1 or (sheet and is_workbook(path))):
            sheets = listed([part.label for part in found])
            raise InputError(f"--table {name}={self.paths[name]}: say which sheet, from {sheets}.")
        first = (chosen or found)[0]
        return [replace(first, name=name), *(replace(part, name=None) for part in found if part is not first)]

    def _gathered(self, parts: list[Part], home: Path | None = None) -> Contents:
        """What the user said counts for more than what the files are called."""
        chosen = {name: self._stated(name, parts, home) for name in self.stated if self.paths.get(name) != ""}
        displaced = {*self.stated, *["matrix"] * ("roads" in chosen)}
        moved = {chosen[name][0].key for name in chosen.keys() & {"matrix", "roads"}}
        parts = [replace(part, name=None) if part.name in displaced or part.key in moved else part for part in parts]
        parts += [part for found in chosen.values() for part in found]
        if self.main in STAND_INS and all(part.name != self.main for part in parts):
            parts = [replace(part, name=self.main) if part.name == STAND_INS[self.main] else part for part in parts]
        used, tables, graph = [part for part in parts if part.name], dict[str, Table](), None
        for part in used:
            if not part.table:
                graph = part.content
            elif (first := tables.setdefault(str(part.name), part.table)) is not part.table:
                raise InputError(
                    f"{first.origin} and {part.table.origin} are both the table of {part.name}. Choose one with "
                    f"--table {part.name}={part.label}."
                )
        keys, files = {part.key for part in used}, {part.file.resolve() for part in used if part.file}
        others = {
            part.label: part.table
            for part in parts
            if part.key not in keys and (part.content is not None or part.key[0] not in files)
        }
        labels = {str(part.name): part.label for part in used}
        return Contents(tables, graph=graph, files=tuple(sorted(files)), labels=labels, others=others)


def is_path(given: object) -> bool:
    return isinstance(given, str | os.PathLike)
