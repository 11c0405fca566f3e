"""Finding a problem's tables, before any cell is understood."""

import csv
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from vlsupport.errors import InputError

Source: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | pd.DataFrame


@dataclass(frozen=True)
class Table:
    origin: str  # the file or sheet, for messages
    cells: pd.DataFrame  # indexed by line number


def load(source: Source, main: str) -> dict[str, Table]:
    """The tables of a source by name. A lone CSV file or DataFrame is the `main` table."""
    if isinstance(source, pd.DataFrame):
        source = {main: source}
    if isinstance(source, Mapping):
        return {name: from_frame(name, frame) for name, frame in source.items()}
    path = Path(source)
    if path.is_dir():
        return {file.stem: from_csv(file) for file in sorted(path.glob("*.csv"))}
    if not path.exists():
        raise InputError(f"There is no file or folder '{path}'.")
    return {main: from_csv(path)}


def from_frame(name: str, frame: Any) -> Table:
    if name == "settings" and isinstance(frame, Mapping):
        frame = pd.DataFrame({"name": list(frame), "value": pd.Series(list(frame.values()), dtype=object)})
    frame = pd.DataFrame(frame)
    if name == "matrix":
        frame = frame.rename_axis("").reset_index()
    return Table(f"table '{name}'", frame.set_axis(range(1, len(frame) + 1)))


def from_csv(path: Path) -> Table:
    with path.open(newline="", encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    return Table(path.name, pd.DataFrame(rows, columns=header, index=range(2, len(rows) + 2)))
