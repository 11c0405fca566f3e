"""Putting places on the roads: at the node with their id, or else at the nearest that can be reached and left."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from vlsupport.core.arrays import Bools, Floats, Ints
from vlsupport.core.errors import InputError, listed
from vlsupport.core.legs import EARTH_RADIUS_KM
from vlsupport.core.network import Roads
from vlsupport.core.places import Places
from vlsupport.io.cells.coordinates import fit_the_globe
from vlsupport.io.cells.names import matcher
from vlsupport.io.notes import Notes

CLEARLY_NEARER = 3  # times: a place this much nearer to another node is not at the node with its number


class Origin(NamedTuple):
    """Where a table of places came from, and whether its ids are the user's or only the numbers of its rows."""

    where: str
    has_ids: bool


def locate(
    tables: Sequence[Places], roads: Roads, origins: Mapping[str, Origin], far: float, notes: Notes
) -> tuple[list[Places], str]:
    """The tables with their nodes, and in words how those were found. A place `far` from its node is noted."""
    from scipy.sparse.csgraph import connected_components

    placings = [Placing(places, roads, origins[places.table], far, notes) for places in tables]
    if lost := [fault for placing in placings for fault in placing.faults()]:
        raise InputError(*lost)
    if snapped := sum(placing.snapped.sum() for placing in placings):
        sound, island = sound_nodes(roads, placings), connected_components(roads.graph, connection="weak")[1]
        for placing in placings:
            placing.leave_dead_ends(sound, island, far)
    for placing in placings:
        placing.note_gaps(far)
    counts = {"by id": sum(map(len, tables)) - snapped, "by the nearest node": snapped}
    how = " and ".join(f"{count} {way}" for way, count in counts.items() if count)
    return [placing.located() for placing in placings], f"places found {how}"


class Placing:
    """The nodes of one table's places."""

    def __init__(self, places: Places, roads: Roads, origin: Origin, far: float, notes: Notes) -> None:
        self.places, self.roads, self.where, self.notes = places, roads, origin.where, notes
        self.xy = np.full((len(places), 2), np.nan) if places.xy is None else places.xy.copy()
        self.given = np.isfinite(self.xy[:, 0] + self.xy[:, 1])
        self.mapped = np.isfinite(roads.xy[:, 0] + roads.xy[:, 1]) & roads.snaps
        self.geographic = places.geographic or roads.geographic
        self.snaps = self.given & self.mapped.any()  # the places that their coordinates can put on a node
        self.here, self.there, self.unit = self.xy, roads.xy, ""
        self.nodes, self.snapped = self._by_id(), np.zeros(len(places), bool)
        if not origin.has_ids:
            self.nodes[self.snaps] = -1
        if not self.snaps.any():
            return
        if self.geographic:
            if not fit_the_globe(np.r_[self.xy, roads.xy]):
                raise InputError(
                    f"{self.where} and the roads must both have latitudes and longitudes, or both x and y. Projected "
                    "roads will do if their nodes carry lat and lon, or their crs is a UTM zone or Web Mercator."
                )
            self.here, self.there, self.unit = on_globe(self.xy), on_globe(roads.xy), " m"
        nearest = self.nearest(self.snaps, self.mapped)
        self.snapped = self.snaps & ((self.nodes < 0) | self._coincidences(nearest, far))
        if self.snapped.any():
            self._require_on_the_map(nearest, far)
        self.nodes[self.snapped] = nearest[self.snapped]

    def nearest(self, which: Bools, among: Bools) -> Ints:
        from scipy.spatial import KDTree

        nodes, choices = self.nodes.copy(), np.flatnonzero(among)
        nodes[which] = choices[KDTree(self.there[choices]).query(self.here[which])[1]]
        return nodes

    def gaps(self, nodes: Ints) -> Floats:
        return np.linalg.norm(self.here - self.there[nodes], axis=1)

    def leave_dead_ends(self, sound: Bools, island: Ints, far: float) -> None:
        """A place on an island far from the other roads stays there: it really cannot be reached."""
        stuck = self.snapped & ~sound[self.nodes]
        if not (stuck.any() and (sound & self.mapped).any()):
            return
        better = self.nearest(stuck, sound & self.mapped)
        gaps = self.gaps(better)
        moved = stuck & ((island[better] == island[self.nodes]) | (gaps <= self.gaps(self.nodes) + far))
        self.notes.add(
            *(
                f"{self.where}: '{self.places.ids[k]}' is nearest to the node '{self.roads.ids[self.nodes[k]]}', which "
                f"cannot be both reached and left. It is put on '{self.roads.ids[better[k]]}', "
                f"{gaps[k]:,.0f}{self.unit} away."
                for k in np.flatnonzero(moved)
            )
        )
        self.nodes[moved] = better[moved]

    def note_gaps(self, far: float) -> None:
        gaps = self.gaps(self.nodes)
        self.notes.add(
            *(
                f"{self.where}: '{self.places.ids[k]}' lies {gaps[k]:,.0f}{self.unit} from its road node "
                f"'{self.roads.ids[self.nodes[k]]}'. That stretch is not counted; check its coordinates."
                for k in np.flatnonzero(self.snaps & (gaps > far))
            )
        )

    def faults(self) -> list[str]:
        reason = "it has no coordinates" if self.mapped.any() else "the roads have no junctions with coordinates"
        flag = "--column id=NAME" if self.mapped.any() else "--table junctions=FILE"
        return [
            f"{self.where}: no road starts or ends at '{name}', and {reason} to find one by (see {flag})."
            for name in self.places.names(np.flatnonzero(self.nodes < 0))
        ]

    def located(self) -> Places:
        xy = np.where(self.given[:, None], self.xy, self.roads.xy[self.nodes])
        return replace(self.places, xy=xy, geographic=self.geographic, roads=self.roads, nodes=self.nodes)

    def _by_id(self) -> Ints:
        index = self.roads.aliases | {name: k for k, name in enumerate(self.roads.ids)}
        nodes = np.array([index.get(name, -1) for name in self.places.ids], int)
        if len(lost := np.flatnonzero((nodes < 0) & ~self.snaps)):
            match, own = matcher(index), matcher(self.places.ids)
            for k in lost:
                if (label := match(self.places.ids[k])) and own(label) == self.places.ids[k]:
                    nodes[k] = index[label]
        return nodes

    def _coincidences(self, nearest: Ints, far: float) -> Bools:
        """The places whose ids only happen to be those of nodes: all of them, if that is so for half.

        Small numbers coincide easily. A name or a long number is trusted more.
        """
        matched, own, least = self.snaps & (self.nodes >= 0), self.gaps(self.nodes), self.gaps(nearest)
        nearer, clearly = (matched & (own > times * least + 1e-9) for times in (1, CLEARLY_NEARER))
        small = np.array([name.isdecimal() and len(name) < 6 for name in self.places.ids])
        if 2 * clearly.sum() >= matched.sum() or 2 * (nearer & small).sum() > matched.sum():
            elsewhere, named = matched, nearer
        else:
            elsewhere = named = clearly & (small | (own > far))
        if named.any():
            self.notes.add(
                f"{self.where}: {listed(self.places.names(np.flatnonzero(named)))} would be at the road nodes with "
                "the same ids, but the coordinates say otherwise. The coordinates count."
            )
        return elsewhere

    def _require_on_the_map(self, nearest: Ints, far: float) -> None:
        """Places that are all far off the map would land on one node, with no distance between them."""
        gap, size = self.gaps(nearest)[self.snaps].min(), np.linalg.norm(np.ptp(self.there[self.mapped], axis=0))
        if gap > max(far, 10 * size):
            raise InputError(
                f"{self.where}: no place is within {gap:,.0f}{self.unit} of the roads. The coordinates may be swapped, "
                "or of another kind than those of the roads: say which is which with --column lat=NAME "
                "--column lon=NAME. If they are right, raise the setting snap_distance."
            )


def sound_nodes(roads: Roads, placings: Sequence[Placing]) -> Bools:
    """The largest part in which every node can reach every other, and any such part that is enough by itself.

    For a vehicle's round that is a part with all the places; otherwise, one with a place of every table.
    """
    from scipy.sparse.csgraph import connected_components

    part = connected_components(roads.graph, connection="strong")[1]
    size, held = np.bincount(part), [np.bincount(part[placing.nodes], minlength=part.max() + 1) for placing in placings]
    if size.max() == 1:
        return np.ones(len(part), bool)
    if any(placing.places.table in ("stops", "lots") for placing in placings):
        enough = np.sum(held, axis=0) == np.sum(held)
    else:
        enough = np.all(held, axis=0)
    enough &= size > 1
    enough[np.lexsort((np.sum(held, axis=0), size))[-1]] = True
    return enough[part]


def on_globe(degrees: Floats) -> Floats:
    """Points in space, in metres, so that nearness means the same at every latitude."""
    lon, lat = np.radians(degrees).T
    return 1000 * EARTH_RADIUS_KM * np.c_[np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
