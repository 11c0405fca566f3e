"""The travelling salesman problem: the shortest closed tour that calls at every stop once."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from vlsupport.core.arrays import Floats
from vlsupport.core.errors import counted
from vlsupport.core.legs import Computed, Legs, as_matrix, legs_also_called
from vlsupport.core.network import cut_off
from vlsupport.core.options import require_whole
from vlsupport.core.places import Accounted, Places, scattered
from vlsupport.io.cells.fields import ID, Field
from vlsupport.io.cells.tables import Source
from vlsupport.io.reader import Reader, Stated


@legs_also_called("distance")
@dataclass(frozen=True, eq=False, repr=False)
class Problem(Accounted):
    """Make one with `read` or `example`."""

    places: Places
    legs: Legs  # from the row's stop to the column's; infinite where there is no connection
    start: int = 0  # where a tour is listed from: the depot, or else the first stop

    def __repr__(self) -> str:
        return f"tsp problem: {counted(len(self.places), 'stop')}"

    @property
    def distance(self) -> Floats:
        """The legs as a full matrix. For a large problem with coordinates, it is built on first use."""
        return as_matrix(self.legs)


def read(source: Source, *, tables: Stated = None, columns: Stated = None, **settings: Any) -> Problem:
    """A problem from a folder, a workbook, a CSV or benchmark file, or a dict of DataFrames.

    `tables` and `columns` say which file or header is which, where the names do not. See `problem.reading`.
    """
    reader = Reader(source, "tsp", "stops", settings, tables, columns)
    stops = reader.table("stops", ID, Field("kind", "text", default=""))
    reader.settings()
    reader.finish()
    places = reader.places("stops", stops)
    return Problem(places, reader.legs(places), start=int((stops["kind"] == "depot").argmax()))


def example(stops: int = 30, seed: int = 0, **settings: Any) -> Problem:
    """A stand-in, since the paper prints no instance: stops at random in a square of side 100."""
    require_whole(1, stops=stops)
    return read(scattered(stops, seed), **settings)


def obstacles(problem: Problem) -> list[str]:
    """The reasons, seen without any search, why no plan exists."""
    ids = problem.places.ids
    if isinstance(problem.legs, Computed):  # every stop is connected to every other
        return []
    if found := cut_off(problem.legs, ids, range(1, len(ids))):
        return found
    linked = np.isfinite(problem.legs)
    neighbours = (linked | linked.T).sum(axis=1) - 1
    return [
        f"The stop '{ids[k]}' is connected to only 1 other stop, but a tour of {len(ids)} stops needs 2: "
        "one to come from and another to go on to."
        for k in np.flatnonzero(neighbours < 2)
        if len(ids) > 2
    ]
