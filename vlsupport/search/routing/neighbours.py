"""Each stop's nearest stops: where the ruin spreads, and where a removed stop first looks for a place."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from vlsupport.core.arrays import Floats, compiled_unless_tiny
from vlsupport.core.legs import Computed, Legs
from vlsupport.core.nearest import Finder

Neighbours = NDArray[np.uint32]

NEIGHBOURS = 100
ROWS_AT_ONCE = 250


def find_neighbours(
    legs: Legs, give_up: Callable[[], bool] = lambda: False, count: int = NEIGHBOURS, places: int | None = None
) -> tuple[Neighbours, bool] | None:
    """A row of `count` stops for each place, nearest first in either direction; and whether the legs are symmetric.

    Place 0 is the depot, and in no row. Only the first so many `places` count, if that is said.
    """
    places = places or len(legs)
    near = np.zeros((places, min(count, places - 2)), np.uint32)
    if isinstance(legs, Computed):
        return by_tree(legs, near, give_up)
    return by_rows(legs[:places, :places], near, give_up)


def by_tree(legs: Computed, near: Neighbours, give_up: Callable[[], bool]) -> tuple[Neighbours, bool] | None:
    stops, count = np.arange(1, len(near)), near.shape[1]
    finder = Finder(legs, stops)
    near[0] = finder.nearest(np.array([0]), count + 1)[0, :-1]
    for some in np.array_split(stops, 1 + len(stops) // ROWS_AT_ONCE):
        if give_up():
            return None
        near[some] = finder.nearest(some, count + 1)[:, 1:]
    return near, True


def by_rows(distance: Floats, near: Neighbours, give_up: Callable[[], bool]) -> tuple[Neighbours, bool] | None:
    symmetric = True
    for first in range(0, len(distance), ROWS_AT_ONCE):
        if give_up():
            return None
        rows = slice(first, first + ROWS_AT_ONCE)
        out, back = distance[rows], distance[:, rows].copy().T
        symmetric = symmetric and np.array_equal(out, back)
        keep_nearest(np.minimum(out, back, order="C"), first, near[rows])
    return near, symmetric


@compiled_unless_tiny
def keep_nearest(apart: Floats, first: int, near: Neighbours) -> None:
    """Fill `near` for the places from `first` on. NumPy's partition would break ties differently on each processor."""
    width = near.shape[1]
    for row in range(len(apart) if width else 0):
        found = 0
        for stop in range(1, apart.shape[1]):
            if stop == first + row or (found == width and apart[row, stop] >= apart[row, near[row, width - 1]]):
                continue
            found = min(found + 1, width)
            k = found - 1
            while k > 0 and apart[row, near[row, k - 1]] > apart[row, stop]:
                near[row, k] = near[row, k - 1]
                k -= 1
            near[row, k] = stop
