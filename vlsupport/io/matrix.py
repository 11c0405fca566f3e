"""A table of distances, looked up by label and never by position."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from vlsupport.arrays import Floats, Ints
from vlsupport.errors import InputError
from vlsupport.places import Places


@dataclass
class Matrix:
    origin: str  # the file or sheet, for messages
    rows: Sequence[str]  # from
    columns: Sequence[str]  # to
    values: Floats  # NaN where a cell is blank
    rows_are: str = ""  # the table whose places the rows are, if that was said
    used_for: dict[str, set[str]] = field(default_factory=dict)

    def between(self, origins: Places, destinations: Places) -> Floats:
        """A new array with a row for each origin, infinite where there is no connection."""
        ahead = find(self.rows, origins), find(self.columns, destinations)
        back = find(self.columns, origins), find(self.rows, destinations)
        ways = [(self.values, *ahead), (self.values.T, *back)]
        if origins.table == destinations.table or self.rows_are == origins.table:
            del ways[1]
        elif self.rows_are == destinations.table:
            del ways[0]
        distance = np.empty((len(origins), len(destinations)))
        for k, row in enumerate(distance):
            row[:] = np.nan
            for values, starts, ends in ways:
                if starts[k] >= 0:
                    np.copyto(row, values[starts[k]][ends], where=np.isnan(row) & (ends >= 0))
            row[np.isnan(row)] = np.inf
        if not any((starts >= 0).all() and (ends >= 0).all() for _, starts, ends in ways):
            raise InputError(
                f"{self.origin} needs a row for each of the {origins.table} and a column for each of the {destinations.table}."
            )
        return distance


def find(labels: Sequence[str], places: Places) -> Ints:
    """The position of each place among the labels, or -1."""
    position = {label: k for k, label in enumerate(labels)}
    return np.array([position.get(name, -1) for name in places.ids], int)
