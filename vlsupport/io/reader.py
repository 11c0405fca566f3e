"""Reading one problem's tables, with every fault gathered into one error, and an account of the rest."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from vlsupport.core.arrays import Floats
from vlsupport.core.errors import InputError, listed
from vlsupport.core.legs import Legs
from vlsupport.core.places import Places, Provenance
from vlsupport.io import account, unused
from vlsupport.io.cells import identity, notation
from vlsupport.io.cells.columns import Columns, columns_of
from vlsupport.io.cells.coordinates import COORDINATES, PAIRS, choose_pair
from vlsupport.io.cells.fields import DEPOT, ID, REQUIRED, Field, is_no_value
from vlsupport.io.cells.header import StatedColumns, texts
from vlsupport.io.cells.names import PLACE_TABLES, plain
from vlsupport.io.cells.tables import Source, Table
from vlsupport.io.cells.values import Parser
from vlsupport.io.distances import graphs, roads, shapes
from vlsupport.io.distances.finding import Distances
from vlsupport.io.settings import READING, Settings
from vlsupport.io.sources import Finder

Stated: TypeAlias = Mapping[str, Any] | None  # as in {"matrix": "pairs.csv"}, or {"weight": "POP2020"}


class ReadingError(InputError):
    """It knows the problem's settings, so that the command line can weigh them against a method's options."""

    settings: Sequence[str] = ()


class Reader:
    """Ask for each `table` and the `settings`, call `finish`, and then ask for `places` and `distances`."""

    def __init__(
        self,
        source: Source,
        problem: str,
        main: str,
        overrides: Mapping[str, Any],
        tables: Stated = None,
        columns: Stated = None,
    ) -> None:
        self._problem, self._parser = problem, Parser()
        self._settings, self._stated = Settings(overrides), StatedColumns(columns)
        self._finder = Finder(main, self._settings.given, tables)
        self._contents = self._finder.load(source, problem)
        self._tables = self._contents.tables
        self._read: dict[str, tuple[Columns, Sequence[Field]]] = {}
        self._places: dict[str, Places] = {}  # in the order of their files
        self._values: dict[str, Any] = {}
        self._source = Provenance()
        self._absent: dict[str, None] = {}  # the tables that the problem asked for in vain
        if "settings" in self._tables:
            with self._parser.gathering():
                self._settings.add_table(self._tables["settings"], self._parser.faults)
        self._parser.stated_decimal = notation.MARKS.get(plain(self._settings.given.get("decimal")), "")
        with self._parser.gathering():
            self._take_lone_matrix(main)
        self._parser.no_route = texts([self._settings.given.get("noroute")])[0]
        self._distances = Distances(self._contents, self._parser, self._stated)
        if problem in ("tsp", "pmedian") and self._tables.keys() & {"matrix", main, "sites"} == {"matrix"}:
            rows_are, self._absent[main] = plain(self._settings.given.get("matrixrows") or ""), None
            self._tables |= self._distances.tables_from_labels(main, rows_are)

    @property
    def used_clock_times(self) -> bool:
        """Whether any time so far was written like 8:30."""
        return self._parser.used_clock_times

    def has(self, name: str) -> bool:
        if name not in self._tables:
            self._absent[name] = None
        return name in self._tables

    def table(self, name: str, *fields: Field, or_from: str = "") -> pd.DataFrame:
        """A column for each field, and any coordinates. The index holds each row's line in its file.

        If the table is missing, the table `or_from` stands in, provided that it has a column for the second field.
        """
        rows = pd.DataFrame(columns=[field.name for field in fields])
        if not self.has(name) and or_from in self._read and fields[1].name in self._read[or_from][0].spare().values():
            self._tables[name] = self._tables[or_from]
        with self._parser.gathering():
            columns, fields = self._columns(name, fields)
            kind = next((field for field in fields if field.name == "kind"), None)
            depot_apart = kind is not None and self._has_depot_apart(columns, kind)
            if kind:
                identity.complete_kinds(columns, kind, self._settings.given.get(DEPOT.name), depot_apart)
            rows = self._parsed(columns, fields)
            if depot_apart:
                rows = self._with_depot(name, rows, [field for field in fields if field is not kind])
            if name in PLACE_TABLES:
                self._places[name] = places_of(name, rows)
        return rows

    def settings(self, *fields: Field) -> dict[str, Any]:
        """The value of each setting: from the caller, else from the `settings` table, else its default."""
        depot = [DEPOT] * (self._finder.main in ("stops", "lots"))
        every = (*fields, *depot, *READING, *self._contents.fields)
        self._values = self._settings.values(every, self._contents.settings, self._parser)
        return {field.name: self._values[field.name] for field in fields}

    def fault(self, table: str, message: str, line: Any = None) -> None:
        """Note a fault that only the problem can see, such as a second depot."""
        if line is not None and line < 0:  # see `_with_depot`
            table, line = "depots", -line
        if table in self._read:
            self._parser.faults.append(f"{self._tables[table].at(line)}: {message}")

    def setting_fault(self, message: str) -> None:
        """Note settings that do not go together."""
        self._parser.faults.append(message)

    def note(self, doubt: str) -> None:
        self._parser.notes.add(doubt)

    def require(self, name: str, rows: pd.DataFrame, column: str) -> None:
        """Note each of these rows that leaves `column` blank, where other rows may."""
        if name not in self._read:
            return
        columns = self._read[name][0]
        if column not in columns.cells:
            self.fault(name, columns.missing(column))
        for line, cell in zip(columns.lines, columns.cells.get(column, []), strict=False):
            if is_no_value(cell) and line in rows.index:
                self.fault(name, f"the column {column} is blank, but a value is needed.", line)

    def depot_first(self, name: str, rows: pd.DataFrame) -> pd.DataFrame:
        """The rows with the one whose kind is `depot` on top, wherever the user put it."""
        is_depot = rows["kind"] == "depot"
        if is_depot.sum() > 1:
            self.fault(
                name, f"exactly one row must have the kind 'depot', but {listed(rows['id'][is_depot].tolist())} all do."
            )
        elif not is_depot.any() and rows["kind"].notna().all():
            self.fault(name, "exactly one row must have the kind 'depot', but none does. Name it with --set depot=ID.")
        return pd.concat([rows[is_depot], rows[~is_depot]])

    def finish(self) -> None:
        """Read the matrix or the roads. Raise one error with every fault so far, or else write the account."""
        with self._parser.gathering():
            self._find_distances()
        self._parser.faults[:0] = self._stated.faults(all_read=not self._parser.faults)
        not_used = self._not_used()  # its notes may explain a fault
        if self._parser.faults:
            error = ReadingError(*self._parser.faults)
            error.settings = list(self._values)
            raise error
        said = {"tables": self._finder.paths, "columns": self._stated.given}
        stated = {keyword: names for keyword, names in said.items() if names}
        contents, lines = self._contents, self._account(not_used)
        self._source = Provenance(contents.files, self._values, contents.benchmark, stated, lines, self._parser.notes)

    def places(self, name: str, rows: pd.DataFrame) -> Places:
        """The places of a table, in the order of these rows."""
        places = self._places[name]
        order = [places.index[place] for place in rows["id"].tolist()]
        xy = places.xy[order] if places.xy is not None and np.isfinite(places.xy).all() else None
        nodes = None if places.nodes is None else places.nodes[order]
        geographic = places.geographic and xy is not None
        return replace(
            places, ids=tuple(places.names(order)), xy=xy, geographic=geographic, nodes=nodes, source=self._source
        )

    def distances(self, origins: Places, destinations: Places) -> Floats:
        """A new matrix, with a row for each origin. No connection is an infinite distance."""
        return self._distances.between(origins, destinations, self._values)

    def legs(self, places: Places) -> Legs:
        """The distances among places. Where these are many and have only coordinates, no matrix is made."""
        return self._distances.among(places, self._values)

    def _columns(self, name: str, fields: tuple[Field, ...]) -> tuple[Columns, tuple[Field, ...]]:
        """A table's cells, with ids; and the fields, with those of its coordinates."""
        table, located = self._table(name), name in (*PLACE_TABLES, "junctions")
        columns = columns_of(table, name, [*fields, *COORDINATES * located], self._stated)
        if not columns.lines and columns.cells:
            raise InputError(f"{table.origin} has no rows below its header.")
        if located:
            needed, graph = self._distances.kind == "coordinates" or name == "junctions", self._distances.graph
            fields += tuple(choose_pair(columns, needed, graph is not None and graphs.is_in_degrees(graph)))
        if ID in fields:
            identity.complete_ids(columns)
            self._distances.numbered |= set() if "id" in columns.taken else {name}
        return columns, fields

    def _parsed(self, columns: Columns, fields: Sequence[Field]) -> pd.DataFrame:
        self._read[columns.name] = columns, fields
        self._parser.faults += columns.faults
        self._parser.notes.add(*columns.table.doubts, *columns.doubts)
        return self._parser.frame(columns.table, columns, fields)

    def _has_depot_apart(self, columns: Columns, kind: Field) -> bool:
        """Whether the depot is in a table of its own. A tour needs none, and takes one only if told to."""
        wanted = (kind.default is REQUIRED or "depots" in self._finder.stated) and columns.name == self._finder.main
        named = not is_no_value(self._settings.given.get(DEPOT.name)) or identity.has_depot(columns, kind)
        return wanted and not named and self.has("depots")

    def _with_depot(self, name: str, rows: pd.DataFrame, fields: Sequence[Field]) -> pd.DataFrame:
        """The rows below those of the table `depots`, whose lines count downwards from 0 to tell them apart."""
        own = [field for field in fields if field.name in ("id", "earliest", "latest", "service")]
        columns, read = self._columns("depots", tuple(own))
        if "id" not in columns.taken and len(columns.lines) == 1:
            columns.cells["id"], columns.remarks = ["depot"], []
        depots = self._parsed(columns, read)
        if not set(depots) <= set(rows):
            raise InputError(f"The {name} and the depots must both have lat, lon, or both x, y.")
        if shared := sorted(set(depots["id"].dropna()) & set(rows["id"])):
            raise InputError(
                f"The {name} and the depots share the id {listed(shared)}. Say --column depots.id= with no name."
            )
        rest = {field.name: field.default for field in fields if field.name not in depots}
        depots = depots.assign(kind="depot", **{name: 0 if at is REQUIRED else at for name, at in rest.items()})
        return pd.concat([depots.set_axis(-depots.index), rows])[rows.columns]

    def _take_lone_matrix(self, main: str) -> None:
        """The only table, if it was picked for being alone, may be one of distances and not of places."""
        alone = self._tables.keys() - {"settings"} == {main} and self._contents.graph is None
        guessed = not self._contents.benchmark and main not in self._finder.stated
        if alone and guessed and not self._stated.of_places() and shapes.is_matrix(self._tables[main]):
            self._tables["matrix"] = self._tables.pop(main)

    def _table(self, name: str) -> Table:
        if not self.has(name):
            found = listed([*self._tables, *self._contents.others])
            raise InputError(
                f"The table '{name}' is missing: a file {name}.csv in the folder, a sheet '{name}' in the workbook, or "
                f"any that --table {name}=FILE names. There is {f'only {found}' if found else 'no table at all'}."
            )
        return self._tables[name]

    def _find_distances(self) -> None:
        distances, places, values = self._distances, list(self._places.values()), self._values
        if distances.kind == "matrix":
            ids = {one.table: [name for name in one.ids if isinstance(name, str)] for one in places}
            if any(ids.values()):
                distances.read_matrix(ids, values)
        elif distances.kind == "roads":
            rows = self.table("roads", *roads.COLUMNS)
            if "roads" in self._read and "length" not in (columns := self._read["roads"][0]).cells:
                self.fault("roads", columns.missing("length"))
            junctions = [places_of("junctions", self.table("junctions", ID))] if self.has("junctions") else []
            places = places if self._parser.faults else distances.on_road_list(rows, junctions, places, values)
        elif distances.graph is not None and not self._parser.faults:
            places = distances.on_graph(distances.graph, places, values)
        elif not self._parser.faults:
            stated = any("x" in columns.header.stated for columns, _ in self._read.values())
            distances.weigh_coordinates(places, stated or self._contents.benchmark)
        self._places = {one.table: one for one in places}

    def _not_used(self) -> list[str]:
        distances, notes, others = self._distances, self._parser.notes, dict(self._contents.others)
        used = {*self._read, "settings", distances.kind}
        if not self._parser.faults:
            origins = {table.origin for name, table in self._tables.items() if name in used}
            idle = {
                name: table for name, table in self._tables.items() if name not in used and table.origin not in origins
            }
            others |= {self._contents.labels.get(name, name): table for name, table in idle.items()}
        if self._contents.graph is not None and distances.kind != "graph":
            others[distances.graph_name] = None
        found = unused.unused_parts(others, used & self._tables.keys(), list(self._absent), notes)
        if self._contents.benchmark and not self._finder.stated:
            return found  # what a format has and we do not model is refused
        by_table: dict[str, list[tuple[Columns, Sequence[Field]]]] = {}
        for reading in [*self._read.values(), *([(self._settings.columns, ())] if self._settings.columns else [])]:
            by_table.setdefault(reading[0].table.origin, []).append(reading)
        spare = {origin: unused.unused_columns(readings, self._problem, notes) for origin, readings in by_table.items()}
        if distances.matrix:
            spare[distances.matrix.origin] = distances.matrix.unused + spare.get(distances.matrix.origin, [])
        return found + [f"{', '.join(names)} in {origin}" for origin, names in spare.items() if names]

    def _account(self, not_used: Sequence[str]) -> list[str]:
        origins = {name: self._settings.origin_of(name, self._contents.settings) for name in self._values}
        rounding = account.of_rounding(self._values, origins.pop("rounding"))
        quiet = [field.name for field in (*READING, *self._contents.fields)]  # worth a word only if they were set
        origins = {name: origin for name, origin in origins.items() if name not in quiet or origin != "by default"}
        lines = [account.of_table(*reading) for reading in self._read.values()]
        lines += [
            account.of_settings(self._values, origins),
            account.line("distances", *self._distances.remarks, rounding),
        ]
        return list(filter(None, [*lines, account.line("not used", *not_used) if not_used else ""]))


def places_of(name: str, rows: pd.DataFrame) -> Places:
    for pair in PAIRS:
        if set(pair) <= set(rows):
            return Places(name, tuple(rows["id"].tolist()), np.array(rows[list(pair)], float), "lat" in pair)
    return Places(name, tuple(rows["id"].tolist()))
