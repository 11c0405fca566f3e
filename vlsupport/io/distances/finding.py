"""Finding one problem's distances, and saying where they came from."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from vlsupport.core import legs
from vlsupport.core.arrays import Floats
from vlsupport.core.errors import InputError, counted, listed
from vlsupport.core.network import Roads
from vlsupport.core.places import Places
from vlsupport.io import limits
from vlsupport.io.cells.coordinates import AS_DEGREES, fit_the_globe, look_like_degrees
from vlsupport.io.cells.header import StatedColumns
from vlsupport.io.cells.tables import Contents, Table
from vlsupport.io.cells.values import Parser
from vlsupport.io.distances import choice, graphs, halves, roads, shapes, snapping
from vlsupport.io.distances.matrix import labels_for

if TYPE_CHECKING:
    import networkx as nx

LINES = {legs.PLANE: "straight lines", legs.MANHATTAN: "lines along the axes", legs.ATT: "straight lines over √10"}


class Distances:
    """They come from a matrix, else from a list of roads, else from a graph, else from coordinates."""

    def __init__(self, contents: Contents, parser: Parser, stated: StatedColumns) -> None:
        self._contents, self._parser, self._stated = contents, parser, stated
        self.matrix, self.graph = contents.matrix, None
        self.graph_name = contents.graph.name if isinstance(contents.graph, Path) else "the graph of roads"
        present = {
            "matrix": contents.matrix or "matrix" in contents.tables,
            "roads": "roads" in contents.tables,
            "graph": contents.graph is not None,
        }
        self.kind = next((kind for kind in present if present[kind]), "coordinates")
        self.remarks: list[str] = []  # for the account
        self.numbered: set[str] = set()  # the tables that have row numbers for ids
        if self.kind == "graph":
            with parser.gathering():
                self.graph = graphs.read_graphml(path) if isinstance(path := contents.graph, Path) else contents.graph

    def tables_from_labels(self, main: str, rows_are: str) -> dict[str, Table]:
        """Where a matrix comes alone, its labels are the places."""
        matrix = self._contents.tables["matrix"]
        rows, columns, corner = shapes.labels_in(matrix, self._stated)
        ids, rows_are = {main: [*rows, *columns]}, rows_are or corner
        if main == "customers" and (set(rows).isdisjoint(columns) or (rows_are and set(rows) != set(columns))):
            if rows_are not in ("customers", "sites"):
                raise InputError(
                    f"{matrix.origin} comes with no table of places, and its rows differ from its columns. Say what "
                    "the rows are with --set matrix_rows=customers or --set matrix_rows=sites."
                )
            ids = {rows_are: rows, "sites" if rows_are == main else main: columns}
        elif {name.casefold() for name in rows} == {name.casefold() for name in columns}:
            ids = {main: rows}
        origin = f"the labels of {matrix.origin}"
        return {name: Table(origin, list(enumerate(zip(["id", *dict.fromkeys(ids[name])])))) for name in ids}

    def read_matrix(self, ids: shapes.Ids, settings: Mapping[str, Any]) -> None:
        if self.matrix:
            self.remarks = [f"from {self.matrix.origin}"]
        else:
            table = self._contents.tables["matrix"]
            matrix = shapes.read(table, ids, settings["matrix_rows"] or "", self._stated, self._parser)
            self._parser.notes.add(*table.doubts)
            self.matrix = halves.completed(matrix, settings["symmetric"], self._parser.notes)
            self.remarks = [f"from the matrix in {matrix.origin}", ", ".join(matrix.remarks)]
            if not matrix.of_pairs and (blanks := self.matrix.blanks()):
                self.remarks.append(f"{counted(blanks, 'cell')} with no value")
        self.matrix.rows_are = settings["matrix_rows"] or self.matrix.rows_are
        labels = {*self.matrix.rows, *self.matrix.columns}
        for name in ids:
            if absent := [place for place in ids[name] if labels.isdisjoint(labels_for(name, place))]:
                self._parser.faults.append(
                    f"{self.matrix.origin} has no row or column for the {name} {listed(absent)}. If its labels are "
                    f"another of their columns, say --column {name}.id=NAME."
                )

    def on_road_list(
        self, rows: pd.DataFrame, junctions: list[Places], places: list[Places], settings: Mapping[str, Any]
    ) -> list[Places]:
        origin = self._contents.tables["roads"].origin
        if settings["symmetric"] is not None:
            rows = rows.assign(oneway=rows["oneway"].fillna(not settings["symmetric"]))
        network = roads.from_list(rows, junctions + places, origin, self._parser.notes)
        network.snaps = bool(junctions)  # a place that a list leaves out is a slip, not a neighbour of another place
        return self._on_roads(network, origin, places, settings)

    def on_graph(self, graph: "nx.Graph", places: list[Places], settings: Mapping[str, Any]) -> list[Places]:
        key = self._stated.keys_for("roads", ["length"]).get("length", "")
        self._stated.met.add(key)
        length, degrees = self._stated.given.get(key) or "length", any(one.geographic for one in places)
        network = graphs.from_graph(graph, self.graph_name, length, degrees, self._parser.notes)
        return self._on_roads(network, f"{self.graph_name}, by its edges' {length}", places, settings)

    def weigh_coordinates(self, places: list[Places], stated: bool) -> None:
        """`stated` is whether the user, or a benchmark's format, said that x and y are just that."""
        if all(one.geographic for one in places):
            self.remarks = ["great circles between lat, lon, in km"]
            return
        self.remarks = [f"{LINES[self._contents.metric]} between x, y"]
        xy = np.vstack([one.xy for one in places if one.xy is not None] or [np.zeros((1, 2))])
        if not stated and not any(one.geographic for one in places) and look_like_degrees(xy):
            flags = AS_DEGREES if fit_the_globe(xy) else "--column lat=X --column lon=Y"
            self._parser.notes.add(
                f"The columns x and y look like degrees, but are read as lying on a plane. For kilometres on the "
                f"globe, say {flags}."
            )

    def between(self, origins: Places, destinations: Places, settings: Mapping[str, Any]) -> Floats:
        distance = choice.between(origins, destinations, self.matrix, self._contents.metric)
        if origins is destinations:
            np.fill_diagonal(distance, 0)
            if self.matrix and not self._contents.benchmark and settings["symmetric"] is None:
                halves.weigh_gaps(distance, self.matrix, self._parser.notes)
        legs.round_in_place(distance, choice.gauge_for(legs.MATRIX, settings))
        return distance

    def among(self, places: Places, settings: Mapping[str, Any]) -> legs.Legs:
        if self.kind != "coordinates" or places.xy is None or len(places) <= legs.SMALL:
            return self.between(places, places, settings)
        limits.require_within("The problem", len(places), limits.MOST_PLACES, "places")
        metric = legs.GLOBE if places.geographic else self._contents.metric
        return legs.Computed(legs.points_of(places.xy, metric), choice.gauge_for(metric, settings))

    def _on_roads(self, network: Roads, origin: str, places: list[Places], settings: Mapping[str, Any]) -> list[Places]:
        origins = {
            name: snapping.Origin(table.origin, name not in self.numbered)
            for name, table in self._contents.tables.items()
        }
        located, how = snapping.locate(places, network, origins, settings["snap_distance"], self._parser.notes)
        self.remarks = [f"shortest paths along {origin}", how]
        return located
