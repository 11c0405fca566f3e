"""The syntax of TSPLIB, which VRPLIB extends: `KEY : value` lines, then sections of numbers."""

import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from vlsupport.core.arrays import Floats
from vlsupport.core.errors import InputError, unknown
from vlsupport.core.legs import ATT, MANHATTAN, PLANE
from vlsupport.io import limits
from vlsupport.io.cells.tables import Contents
from vlsupport.io.distances.matrix import Matrix
from vlsupport.io.formats.instance import contents, number_or_nan, numbered, numbers, require_problem

KEYWORD = re.compile(r"\s*([A-Za-z_]\w*)\s*(?::(.*))?$")
COMMON = {"NAME", "COMMENT", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE"}
COMMON |= {"DISPLAY_DATA_TYPE", "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "SCALE"}
ROUNDING = dict.fromkeys(("EUC_2D", "EUC_3D", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D"), "nearest")
ROUNDING |= dict.fromkeys(("CEIL_2D", "CEIL_3D", "ATT", "GEO"), "up") | {"FLOOR_2D": "down", "FLOOR_3D": "down"}
ROUNDING |= dict.fromkeys(("EXACT_2D", "EXACT_3D", "EXPLICIT"), "none")
# These need no matrix.
FLAT = dict.fromkeys(("EUC_2D", "CEIL_2D", "FLOOR_2D", "EXACT_2D"), PLANE) | {"MAN_2D": MANHATTAN, "ATT": ATT}
METRICS: dict[str, Any] = {"MAN": "cityblock", "MAX": "chebyshev"}  # the others are Euclidean
# A triangle by columns is the other triangle by rows.
LAYOUTS = {"FULL_MATRIX": "", "UPPER_ROW": "upper", "LOWER_ROW": "lower", "UPPER_COL": "lower", "LOWER_COL": "upper"}
LAYOUTS |= {name.replace("_", "_DIAG_"): half for name, half in LAYOUTS.items() if half}


class Keywords:
    """A parsed file."""

    def __init__(self, where: str, lines: Sequence[str]) -> None:
        self.where = where
        self.values: dict[str, str] = {}
        self.sections: dict[str, Floats] = {}
        heads = [(k, match) for k, line in enumerate(lines) if (match := KEYWORD.match(line.rstrip()))]
        for (start, match), (stop, _) in zip(heads, [*heads[1:], (len(lines), None)], strict=False):
            key, body = match[1].upper(), lines[start + 1 : stop]
            if key == "EOF":
                break
            if key != "COMMENT" and key in self:
                raise InputError(f"{where}, line {start + 1}: {key} is given twice.")
            if key.endswith("_SECTION"):
                self.sections[key] = numbers(where, [match[2] or "", *body], start + 1)
            elif match[2] is None or (key != "COMMENT" and "".join(body).strip()):
                raise InputError(f"{where}, line {start + 1}: '{match[1]}' is not a section, nor `KEY : value` alone.")
            else:
                self.values[key] = match[2].strip()
        self.type = self.word("TYPE", "CVRP" if "CAPACITY" in self else "TSP")
        size = self.number("DIMENSION")
        if size < 1 or not size.is_integer():
            raise InputError(f"{where}: DIMENSION must be a whole number of at least 1, not {size:g}.")
        where = f"{where}, with DIMENSION {size:.0f},"
        if self.word("EDGE_WEIGHT_TYPE") in FLAT:
            limits.require_within(where, int(size), limits.MOST_PLACES, "places")
        else:
            limits.require_within(where, int(size) ** 2, limits.MOST_DISTANCES, "distances")
        self.size = int(size)
        self.ids = numbered(self.size)

    def __contains__(self, key: str) -> bool:
        return key in self.values or key in self.sections

    def word(self, key: str, default: str = "") -> str:
        return [*self.values.get(key, "").upper().split(), default][0]

    def number(self, key: str, default: float | None = None) -> float:
        if key not in self.values and default is None:
            raise InputError(f"{self.where} has no {key}.")
        if not abs(value := number_or_nan(self.values.get(key, str(default)))) <= limits.LARGEST_NUMBER:
            raise InputError(f"{self.where}: the {key} '{self.values[key]}' is not a number in range.")
        return value

    def stream(self, section: str, count: int) -> Floats:
        if section not in self.sections:
            raise InputError(f"{self.where} has no {section}.")
        if (found := len(self.sections[section])) != count:
            raise InputError(f"{self.where}: {section} has {found} numbers, but DIMENSION {self.size} needs {count}.")
        return self.sections[section]

    def by_node(self, section: str, width: int) -> Floats:
        """The `width` columns of a section whose lines each begin with a node's number."""
        rows = self.stream(section, self.size * (width + 1)).reshape(self.size, -1)
        if absent := sorted(set(range(1, self.size + 1)) - set(rows[:, 0])):
            raise InputError(f"{self.where}: {section} has no line for node {absent[0]}.")
        return rows[rows[:, 0].argsort(), 1:].T

    def refuse_others(self, problem: str, modelled: Collection[str]) -> None:
        """A constraint that we do not model must not be dropped in silence."""
        if others := [key for key in (*self.values, *self.sections) if key not in COMMON and key not in modelled]:
            raise InputError(*(f"{self.where} has {key}, which {problem} does not model." for key in others))

    def geometry(self) -> tuple[dict[str, Any], Matrix | int, str]:
        """The columns of ids and coordinates, the metric for these or else a matrix, and the published rounding."""
        kind = self.word("EDGE_WEIGHT_TYPE", "EXPLICIT")
        if kind not in ROUNDING:
            raise InputError(f"{self.where}: {unknown('EDGE_WEIGHT_TYPE', kind, ROUNDING)}")
        columns: dict[str, Any] = {"id": self.ids}
        if kind == "EXPLICIT":
            distance = self._explicit()
            for section in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
                if section in self:
                    columns["x"], columns["y"] = self.by_node(section, 2)
        else:
            points = self.by_node("NODE_COORD_SECTION", 3 if kind.endswith("3D") else 2)
            if kind == "GEO":
                degrees = np.trunc(points) + (points - np.trunc(points)) * 5 / 3  # from degrees.minutes
                columns["lat"], columns["lon"] = degrees
                distance = geographical(*degrees)
            else:
                columns["x"], columns["y"] = points[:2]
                if kind in FLAT:
                    return columns, FLAT[kind], ROUNDING[kind]
                from scipy.spatial.distance import cdist

                distance = cdist(points.T, points.T, METRICS.get(kind[:3], "euclidean"))
        np.fill_diagonal(distance, 0)
        return columns, Matrix(self.where, self.ids, self.ids, distance), ROUNDING[kind]

    def _explicit(self) -> Floats:
        layout, n = self.word("EDGE_WEIGHT_FORMAT"), self.size
        if layout not in LAYOUTS:
            raise InputError(f"{self.where}: {unknown('EDGE_WEIGHT_FORMAT', layout, LAYOUTS)}")
        if layout == "FULL_MATRIX":
            return self.stream("EDGE_WEIGHT_SECTION", n * n).reshape(n, n)
        diagonal = "DIAG" in layout
        stream = self.stream("EDGE_WEIGHT_SECTION", n * (n - 1) // 2 + n * diagonal)
        return from_triangle(stream, n, LAYOUTS[layout], diagonal)


def from_triangle(stream: Floats, size: int, half: str, diagonal: bool) -> Floats:
    """The symmetric matrix whose upper or lower half is `stream`, row by row."""
    lower = np.tri(size, k=0 if diagonal else -1, dtype=bool)
    filled = lower if half == "lower" else lower.T
    matrix = np.zeros((size, size))
    matrix[filled] = matrix.T[filled] = stream
    return matrix


def geographical(latitude: Floats, longitude: Floats) -> Floats:
    """Kilometres with TSPLIB's own π and radius, which its published tour lengths depend on."""
    lat, lon = 3.141592 * latitude / 180, 3.141592 * longitude / 180
    distance = np.empty((len(lat), len(lat)))
    for row, a, b in zip(distance, lat, lon, strict=True):
        q1, q2, q3 = np.cos(b - lon), np.cos(a - lat), np.cos(a + lat)
        row[:] = 6378.388 * np.arccos((0.5 * ((1 + q1) * q2 - (1 - q1) * q3)).clip(-1, 1))
    return np.nextafter(distance, np.inf, out=distance)  # so that rounding up is TSPLIB's int(d + 1)


def read(file: Keywords, problem: str) -> Contents:
    """A tour; a p-median problem on all nodes; or a ring star, in which every node is both a lot and a customer."""
    require_problem(file.where, f"a TSPLIB file of type {file.type}", problem, ("tsp", "pmedian", "parking"))
    file.refuse_others(problem, ())
    nodes, distances, rounding = file.geometry()
    if problem == "parking":
        lots = nodes | {"kind": ["depot"] + ["lot"] * (file.size - 1)}
        return contents(file.where, {"lots": lots, "customers": nodes}, distances, rounding=rounding, depot_serves=True)
    return contents(file.where, {"stops" if problem == "tsp" else "customers": nodes}, distances, rounding=rounding)
