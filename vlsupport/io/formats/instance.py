"""What the readers of benchmark files share."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from vlsupport.core.arrays import Floats
from vlsupport.core.errors import InputError
from vlsupport.core.legs import PLANE
from vlsupport.io.cells.tables import Contents, Frame, Table
from vlsupport.io.distances.matrix import Matrix
from vlsupport.io.limits import LARGEST_NUMBER


def numbers(where: str, lines: Sequence[str], first_line: int = 1) -> Floats:
    """All the numbers in these lines as one stream, however they are spread over the lines."""
    rows, faults = [np.empty(0)], []
    for line, text in enumerate(lines, first_line):
        try:
            rows.append(np.array(text.split(), float))
        except ValueError:
            rows.append(np.array([number_or_nan(word) for word in text.split()]))
        bad = np.flatnonzero(~(np.abs(rows[-1]) <= LARGEST_NUMBER))
        faults += [f"{where}, line {line}: '{text.split()[k][:40]}' is not a number in range." for k in bad[:3]]
    if faults:
        raise InputError(*faults)
    return np.concatenate(rows)


def number_or_nan(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return math.nan


def numbered(count: int, prefix: str = "") -> list[str]:
    return [f"{prefix}{k}" for k in range(1, count + 1)]


def require_problem(where: str, what: str, problem: str, served: Sequence[str]) -> None:
    if problem not in served:
        raise InputError(f"{where} is {what}. It can be read by {' or '.join(served)}, but not by {problem}.")


def contents(where: str, tables: Mapping[str, Any], distances: Matrix | int = PLANE, **settings: Any) -> Contents:
    """Tables given as columns, and the settings that the file implies. `distances` are a matrix, or a metric."""
    matrix, metric = (distances, PLANE) if isinstance(distances, Matrix) else (None, distances)
    if matrix and (matrix.values < 0).any():
        raise InputError(f"{where} has a negative distance or cost: {np.nanmin(matrix.values):g}.")
    made: dict[str, Table] = {name: Frame(where, pd.DataFrame(columns), "entry") for name, columns in tables.items()}
    return Contents(
        made, matrix, metric=metric, settings={name: value for name, value in settings.items() if value is not None}
    )
