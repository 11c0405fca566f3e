"""Which places lie near each other, from their coordinates and a k-d tree."""

from typing import Any

import numpy as np

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.legs import GLOBE, MANHATTAN, Computed

NUDGE = 1e-9  # of a place's distance from the middle of the town


class Finder:
    """Finds the nearest of some places, those `among` which it looks.

    Each place is nudged a little, the same way on every run. So no two legs tie, whose order would hang on the
    processor, and a thousand stops at one address are no harder than any others.
    """

    def __init__(self, legs: Computed, among: Ints) -> None:
        points = in_space(legs) - np.median(in_space(legs), axis=0)
        out = np.abs(points).max(axis=1, keepdims=True)
        usual = np.median(out[out > 0]) if out.any() else 1.0
        self._points = points + NUDGE * (out + usual) * np.random.default_rng(0).uniform(-1, 1, points.shape)
        self._among, self._tree, self._norm = among, tree_of(self._points[among]), norm_of(legs)

    def nearest(self, places: Ints, count: int) -> Ints:
        """A row for each of `places`, nearest first. One that is itself looked among comes first in its row."""
        found = self._tree.query(self._points[places], count, p=self._norm)[1]
        return self._among[found.reshape(len(places), count)]

    def by_district(self) -> Ints:
        """The places in an order in which most follow one that is near."""
        return self._among[halved(self._points[self._among])]


def halved(points: Floats) -> Ints:
    """The order of a k-d tree: cut across the longer side, and list each half likewise."""
    order = np.argsort(points[:, np.ptp(points, axis=0).argmax()], kind="stable")
    if len(points) <= 16:
        return order
    return np.concatenate([half[halved(points[half])] for half in np.array_split(order, 2)])


def spots_of(legs: Computed) -> tuple[Ints, Ints]:
    """One place for each spot on which any lie, and by place the number of its spot."""
    _, first, spot = np.unique(legs.points, axis=0, return_index=True, return_inverse=True)
    return first, spot.ravel()


def shortest_hops(legs: Computed, places: Ints) -> Floats:
    """The leg from each of `places` to the nearest of the others. No two may lie on one spot."""
    if len(places) < 2:
        return np.full(len(places), np.inf)
    points = in_space(legs)[places]
    return legs[places, places[tree_of(points).query(points, 2, p=norm_of(legs))[1][:, 1]]]


def triangulation(legs: Computed) -> Ints:
    """The edges of the Delaunay triangulation, some twice. They join all places, however these cluster.

    It needs four places, on different spots.
    """
    from scipy.spatial import Delaunay

    points = in_space(legs)
    if legs.gauge.metric == GLOBE:  # a stereographic map around the first place, on which circles stay circles
        (x, y, z), (lon, lat) = points.T, legs.points[0, 3:]
        outwards, east = x * np.cos(lon) + y * np.sin(lon), y * np.cos(lon) - x * np.sin(lon)
        north, up = z * np.cos(lat) - outwards * np.sin(lat), z * np.sin(lat) + outwards * np.cos(lat)
        points = np.column_stack([east, north]) / (1.001 + up[:, None])
    # QJ shakes the points a little, so that places in a line or on a grid are no special case.
    triangles = Delaunay((points - points[0]) / np.ptp(points, axis=0).max(), qhull_options="QJ Qbb").simplices
    return triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2).astype(np.int64)


def in_space(legs: Computed) -> Floats:
    """Points of which the nearer have the shorter leg. On the globe, a straight line leads through the earth."""
    return legs.points[:, :3] if legs.gauge.metric == GLOBE else legs.points


def norm_of(legs: Computed) -> int:
    return 1 if legs.gauge.metric == MANHATTAN else 2


def tree_of(points: Floats) -> Any:
    from scipy.spatial import KDTree  # slow to load, and small problems do without

    return KDTree(points)
