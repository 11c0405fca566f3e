"""Tables as rows of raw cells, from a CSV file, a sheet or a DataFrame."""

import csv
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from vlsupport.core.errors import InputError
from vlsupport.core.legs import PLANE
from vlsupport.io.cells.fields import Field, is_blank, is_number
from vlsupport.io.cells.names import COLUMNS, plain
from vlsupport.io.cells.text import encoding_of
from vlsupport.io.distances.matrix import Matrix

Source: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | pd.DataFrame
Row: TypeAlias = tuple[int, Sequence[Any]]  # its number in the file, and its cells

HEADER_WITHIN = 50  # rows that are not blank
HEADER_WORDS = {*COLUMNS, *chain(*COLUMNS.values())}
END = "\0end"


class Table:
    """Rows that are already in memory, titles and header included."""

    delimiter = ""

    def __init__(self, origin: str, rows: Sequence[Row], unit: str = "row", decimal: str = ".?") -> None:
        self.origin = origin  # the file or sheet, for messages
        self.unit = unit
        self.doubts: list[str] = []  # that came up in opening it
        self._rows, self._decimal = rows, decimal

    @property
    def decimal(self) -> str:
        """How to read 1.234 or 1,234 if nothing else tells, in the terms of `notation.to_number`."""
        return {",": ".", " ": ".", ";": "?"}.get(self.delimiter, self._decimal)

    def rows(self) -> Iterator[Row]:
        """Those that are not blank."""
        return (row for row in self._all_rows() if not all(map(is_blank, row[1])))

    def top(self) -> list[Row]:
        """The rows that may be the header. That of a DataFrame is its row 0, and no other."""
        rows = self.rows()
        first = list(islice(rows, 1))
        return first + list(islice(rows, HEADER_WITHIN - 1)) if first and first[0][0] else first

    def at(self, line: Any) -> str:
        return self.origin if line is None else f"{self.origin}, {self.unit} {line}"

    def _all_rows(self) -> Iterator[Row]:
        return iter(self._rows)


class CsvFile(Table):
    """Opened only when asked for, and read as a stream, since a matrix may be large."""

    def __init__(self, path: Path, settings: Mapping[str, Any]) -> None:
        super().__init__(path.name, (), "line")
        self.path = path
        self.settings = settings  # by then they may name an encoding

    @cached_property
    def encoding(self) -> str:
        encoding = encoding_of(self.path, stated := str(self.settings.get("encoding") or ""))
        if encoding == "euc_jis_2004" != stated and not re.search("[ぁ-ヶ]", self.path.read_text(encoding)):
            self.doubts.append(
                f"{self.origin} is read as Japanese (EUC). If it is Chinese or Korean, set encoding=gbk or "
                "encoding=cp949."
            )
        return encoding

    @cached_property
    def delimiter(self) -> str:  # type: ignore[override]
        """The one that brings out the most column names, or else splits the most lines."""
        with self.path.open(encoding=self.encoding) as file:
            lines = [line[:2000] for line in islice(filter(str.strip, file), HEADER_WITHIN)]

        def merit(delimiter: str) -> tuple[int, int]:
            rows = [next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)) for line in lines]
            names = max(
                (sum(plain(cell) in HEADER_WORDS for cell in row[:50]) for row in rows if len(row) > 1), default=0
            )
            return names, sum(len(row) > 1 for row in rows)

        merits = {delimiter: merit(delimiter) for delimiter in "\t;,|"}
        if any(map(any, merits.values())):
            return max(merits, key=merits.__getitem__)
        words = [line.split() for line in lines if len(line) < 2000] or [line.split()[:-1] for line in lines[:1]]
        return " " if len(set(map(len, words))) == 1 and sum(map(is_number, words[-1])) > 1 else ","

    def _all_rows(self) -> Iterator[Row]:
        with self.path.open(newline="", encoding=self.encoding) as file:
            reader, line = csv.reader(chain(file, [END]), delimiter=self.delimiter, skipinitialspace=True), 1
            try:
                for cells in reader:
                    if cells == [END]:
                        return
                    if cells and cells[-1].endswith(END):
                        raise csv.Error("it runs to the end of the file")
                    yield line, cells
                    line = reader.line_num + 1
            except csv.Error as error:
                raise InputError(
                    f"{self.at(line)}: a quotation mark is never closed, or a cell is too long: {error}."
                ) from None


class Frame(Table):
    """A DataFrame. An index with a name is one more column."""

    def __init__(self, origin: str, frame: pd.DataFrame, unit: str = "row") -> None:
        super().__init__(origin, (), unit)
        self.frame = frame

    def _all_rows(self) -> Iterator[Row]:
        frame = self.frame
        if any(name is not None and name not in frame for name in frame.index.names):
            frame = frame.reset_index(allow_duplicates=True)
        yield 0, list(frame.columns)
        yield from enumerate(frame.to_numpy(object).tolist(), 1)


@dataclass(frozen=True)
class Contents:
    """All that a source holds."""

    tables: dict[str, Table] = field(default_factory=dict)
    matrix: Matrix | None = None  # if it is numbers already; if not, it is among the tables
    graph: Any = None  # roads, as a networkx graph or the path of a GraphML file
    settings: dict[str, Any] = field(default_factory=dict)  # those that a benchmark file implies
    fields: tuple[Field, ...] = ()  # settings that only its format has
    files: tuple[Path, ...] = ()
    benchmark: bool = False
    labels: dict[str, str] = field(default_factory=dict)  # each table's file or sheet, as `--table` would name it
    # The other files and sheets, by such labels, with their first rows if they may be tables.
    others: dict[str, Table | None] = field(default_factory=dict)
    metric: int = PLANE  # how a benchmark measures between x and y
