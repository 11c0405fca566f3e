"""Road networks and shortest paths. SciPy and networkx are slow to load, so each waits until it is needed."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.legs import DOWN, EXACT, MOST_IN_MATRIX, NEAREST, Computed, Legs
from vlsupport.core.nearest import shortest_hops, spots_of

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["street_grid"]


class Roads:
    """A user's road network, as a sparse matrix: a city needs thousands of searches, and SciPy's are compiled."""

    def __init__(
        self,
        ids: Sequence[str],
        lengths: Mapping[tuple[int, int], float],
        xy: Floats | None = None,
        geographic: bool = False,
        curves: Mapping[tuple[int, int], Floats] | None = None,
    ) -> None:
        from scipy.sparse import csr_array

        self.ids = ids
        self.xy = np.full((len(ids), 2), np.nan) if xy is None else xy  # NaN where it is not known
        self.geographic = geographic
        self.curves = curves or {}  # the points of each road that is not straight
        self.snaps = True  # whether a place may be put on the node nearest to it
        self.aliases: dict[str, int] = {}  # the ids that nodes had before they were merged
        starts, ends = np.array(list(lengths), np.int32).reshape(-1, 2).T
        self.graph = csr_array((np.array(list(lengths.values()), float), (starts, ends)), shape=(len(ids), len(ids)))

    def street(self, start: int, end: int) -> Floats:
        """The points of one road."""
        return self.curves.get((start, end), self.xy[[start, end]])

    def trace(self, start: int, end: int) -> Floats:
        """The known points along the shortest way between two nodes."""
        from scipy.sparse.csgraph import dijkstra

        previous = dijkstra(self.graph, indices=start, return_predecessors=True)[1]
        backwards = [self.xy[[end]]]
        while previous[end] >= 0:
            backwards.append(self.street(previous[end], end)[:-1])
            end = previous[end]
        points = np.concatenate(backwards[::-1])
        return points[np.isfinite(points).all(axis=1)]

    def distances(self, origins: Ints, destinations: Ints) -> Floats:
        """The shortest distance from each origin node (rows) to each destination; infinite where no road leads."""
        from scipy.sparse.csgraph import dijkstra

        distance = np.empty((len(origins), len(destinations)))
        graph, rows = self.graph, distance
        if len(destinations) < len(origins):  # one search for each of the fewer
            graph, rows, origins, destinations = graph.T.tocsr(), distance.T, destinations, origins
        for k in range(0, len(origins), 16):
            rows[k : k + 16] = dijkstra(graph, indices=origins[k : k + 16])[:, destinations]
        return distance


def shortest_distances(
    roads: "nx.Graph", origins: Sequence[Hashable], destinations: Sequence[Hashable], weight: str = "length"
) -> Floats:
    """Dijkstra's distance from each origin (rows) to each destination; infinite where no road leads."""
    import networkx as nx

    if len(destinations) < len(origins):  # one search for each of the fewer
        backwards = roads.reverse(copy=False) if roads.is_directed() else roads
        return np.ascontiguousarray(shortest_distances(backwards, destinations, origins, weight).T)
    distance = np.empty((len(origins), len(destinations)))
    for row, origin in zip(distance, origins, strict=True):
        reach = nx.single_source_dijkstra_path_length(roads, origin, weight=weight)
        row[:] = [reach.get(destination, np.inf) for destination in destinations]
    return distance


def shortest_from(matrix: Legs, origin: int = 0) -> Floats:
    """Dijkstra on a full matrix, in which a detour may be shorter than the direct entry, or the only way.

    From coordinates it is quicker, and for very many places only a lower bound.
    """
    if isinstance(matrix, Computed):
        if matrix.gauge.rounding not in (NEAREST, DOWN):  # only rounding downwards can make a detour shorter
            return matrix[origin]
        if len(matrix) > MOST_IN_MATRIX:
            return least_after_rounding(matrix, origin)
    distance = np.full(len(matrix), np.inf)
    distance[origin] = 0
    settled = np.zeros(len(matrix), bool)
    for _ in range(len(matrix)):
        nearest = np.where(settled, np.inf, distance).argmin()
        settled[nearest] = True
        np.minimum(distance, distance[nearest] + matrix[nearest], out=distance)
    return distance


def least_after_rounding(legs: Computed, origin: int) -> Floats:
    """No way is shorter than the straight line, less the share that rounding can take off the shortest of legs."""
    hop, gauge = shortest_hops(legs, spots_of(legs)[0]).min(), legs.gauge
    loss = (0.5 if gauge.rounding == NEAREST else 1) / gauge.scale / gauge.speed
    return Computed(legs.points, gauge._replace(rounding=EXACT))[origin] * (1 - loss / (hop + loss))


def round_trips(matrix: Legs) -> Floats:
    """The shortest way from place 0 to each place and back."""
    if isinstance(matrix, Computed):
        return 2 * shortest_from(matrix)
    return shortest_from(matrix) + shortest_from(matrix.T)


def cheapest_exits(matrix: Legs) -> Floats:
    """Each place's shortest arc to another."""
    if isinstance(matrix, Computed):
        places, spot = spots_of(matrix)
        return np.where(np.bincount(spot) > 1, 0.0, shortest_hops(matrix, places))[spot]
    return np.array([np.delete(row, k).min(initial=np.inf) for k, row in enumerate(matrix)])


def cut_off(matrix: Legs, ids: Sequence[str], required: Sequence[int]) -> list[str]:
    """A sentence for each required place that cannot be reached from place 0, or has no way back."""
    if np.isfinite(matrix[0, 1:]).all() and np.isfinite(matrix[1:, 0]).all():
        return []
    out, back = shortest_from(matrix), shortest_from(matrix.T)
    return [f"No road leads from '{ids[0]}' to '{ids[k]}'." for k in required if np.isinf(out[k])] + [
        f"No road leads from '{ids[k]}' back to '{ids[0]}'." for k in required if np.isinf(back[k])
    ]


def street_grid(columns: int, rows: int, rng: np.random.Generator, block: tuple[int, int] = (2, 6)) -> "nx.Graph":
    """A town of (column, row) crossings, whose streets each take a random whole `length` within `block`."""
    import networkx as nx

    town = nx.grid_2d_graph(columns, rows)
    for street in town.edges:
        town.edges[street]["length"] = int(rng.integers(block[0], block[1] + 1))
    return town
