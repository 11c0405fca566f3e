"""Finding a problem's tables, before any cell is understood."""

import csv
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from vlsupport.errors import InputError
from vlsupport.io.formats import detect
from vlsupport.io.matrix import Matrix
from vlsupport.io.tables import Contents, Source, Table


def load(source: Source, problem: str, main: str, settings: dict[str, Any]) -> Contents:
    """The tables of a source by name. A lone CSV file or DataFrame is the `main` table."""
    if isinstance(source, pd.DataFrame):
        source = {main: source}
    if isinstance(source, Mapping):
        tables = {name: from_frame(name, frame) for name, frame in source.items() if name != "matrix"}
        return Contents(tables, matrix_of(pd.DataFrame(source["matrix"])) if "matrix" in source else None)
    path = Path(source)
    if path.is_dir():
        tables = {file.stem: from_csv(file) for file in sorted(path.glob("*.csv"))}
        if "matrix" not in tables:
            return Contents(tables)
        cells = tables.pop("matrix").cells
        return Contents(tables, matrix_of(cells.iloc[:, 1:].set_axis(cells.iloc[:, 0]).replace("", np.nan)))
    if not path.exists():
        raise InputError(f"There is no file or folder '{path}'.")
    text = path.read_text(errors="replace")
    if form := detect.format_of(text[:4096]):
        return detect.read(path.name, text, form, problem, settings)
    return Contents({main: from_csv(path)})


def matrix_of(frame: pd.DataFrame) -> Matrix:
    return Matrix("The matrix", list(map(str, frame.index)), list(map(str, frame.columns)), frame.to_numpy(float))


def from_frame(name: str, frame: Any) -> Table:
    if name == "settings" and isinstance(frame, Mapping):
        frame = pd.DataFrame({"name": list(frame), "value": pd.Series(list(frame.values()), dtype=object)})
    frame = pd.DataFrame(frame)
    return Table(f"table '{name}'", frame.set_axis(range(1, len(frame) + 1)))


def from_csv(path: Path) -> Table:
    with path.open(newline="", encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    return Table(path.name, pd.DataFrame(rows, columns=header, index=range(2, len(rows) + 2)))
