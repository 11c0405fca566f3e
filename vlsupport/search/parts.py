"""Choosing trips that lie together, to be annealed apart from the others. A part is the positions of its trips."""

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.legs import Legs

FEWEST_TRIPS = 4  # in a part around a stop
BLUR = 0.3  # how much farther a trip may seem than it is, so that the same stop has different parts


class Chart:
    """Where the trips of a plan lie. It knows only legs, so a matrix needs no coordinates."""

    def __init__(self, trips: list[Ints], legs: Legs) -> None:
        self.trips, self.legs = trips, legs
        self.sizes = np.array([len(trip) for trip in trips])
        self.stops, self.starts = np.concatenate(trips), self.sizes.cumsum() - self.sizes

    def split(self, count: int, rng: Generator, part: Ints | None = None) -> list[Ints]:
        """All trips, in `count` parts of about equal size: cut across a random direction, and cut each side again."""
        part = np.arange(len(self.trips)) if part is None else part
        if count == 1 or len(part) == 1:
            return [part]
        stops, sizes = np.concatenate([self.trips[k] for k in part]), self.sizes[part]
        from_here = self.legs[rng.choice(stops), stops]
        from_there = self.legs[
            stops[np.argsort(from_here, kind="stable")[rng.integers(len(stops) // 2, len(stops))]], stops
        ]
        side = np.add.reduceat(from_here**2 - from_there**2, sizes.cumsum() - sizes) / sizes
        order, fewer = np.argsort(side, kind="stable"), count // 2
        cut = np.searchsorted(sizes[order].cumsum(), len(stops) * fewer / count, "right").clip(1, len(part) - 1)
        return self.split(fewer, rng, part[order[:cut]]) + self.split(count - fewer, rng, part[order[cut:]])

    def around(self, size: float, taken: list[Ints], rng: Generator) -> Ints:
        """The trips nearest to a random stop, or most nearly in its direction, until they have `size` stops.

        Those of the parts that are `taken` come last.
        """
        busy = np.isin(np.arange(len(self.trips)), np.concatenate([[], *taken]))
        centre = rng.choice(self.stops if busy.all() else self.stops[~busy.repeat(self.sizes)])
        if rng.random() < 0.5:
            apart = np.minimum.reduceat(self.legs[centre, self.stops], self.starts)
        else:
            apart = np.add.reduceat(self.angles(centre), self.starts) / self.sizes
        order = np.lexsort((apart * (1 + BLUR * rng.random(len(apart))), busy))
        return order[: max(FEWEST_TRIPS, 1 + np.searchsorted(self.sizes[order].cumsum(), size))]

    def angles(self, centre: int) -> Floats:
        """How far each stop's direction from the depot is from the centre's: twice the sine of half the angle."""
        out, others, across = self.legs[0, centre], self.legs[0, self.stops], self.legs[centre, self.stops]
        return np.sqrt(np.abs(across**2 - (out - others) ** 2) / np.maximum(out * others, 1e-300))
