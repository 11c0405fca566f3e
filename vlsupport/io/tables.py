"""Finding a problem's tables, before any cell is understood."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import pandas as pd

from vlsupport.io.matrix import Matrix

Source: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | pd.DataFrame


@dataclass(frozen=True)
class Table:
    origin: str  # the file or sheet, for messages
    cells: pd.DataFrame  # indexed by line number
    row: str = "line"


@dataclass(frozen=True)
class Contents:
    tables: dict[str, Table]
    matrix: Matrix | None = None
    settings: dict[str, Any] = field(default_factory=dict)  # those that a benchmark file implies
