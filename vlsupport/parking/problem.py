"""Delivery with parking limits: a van tours p car parks (lots), and the driver walks from them to the customers."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from vlsupport import pmedian, tsp
from vlsupport.core.arrays import Bools, Floats
from vlsupport.core.errors import counted
from vlsupport.core.network import cut_off, round_trips, shortest_distances, street_grid
from vlsupport.core.options import require_whole
from vlsupport.core.places import Accounted, Places
from vlsupport.io.cells.fields import ID, STATUS, Field, statuses
from vlsupport.io.cells.tables import Source
from vlsupport.io.reader import Reader, Stated
from vlsupport.pmedian.problem import WEIGHT, apart, too_few

if TYPE_CHECKING:
    import networkx as nx

__all__ = ["stand_in"]

LOTS = ID, Field("kind", "text", choices=("depot", "lot")), STATUS
SETTINGS = (
    Field("p", "integer", default=None, positive=True),
    Field("walk_factor", default=1.0),
    Field("depot_serves", "flag", default=False),
)


@dataclass(frozen=True, eq=False, repr=False)
class Problem(Accounted):
    """Lot 0 is the depot. Make one with `read` or `example`."""

    lots: Places
    customers: Places
    drive: Floats  # c: from the row's lot to the column's; infinite where there is no connection
    walk: Floats  # d: from the row's customer to the column's lot
    weight: Floats
    p: int | None  # the lots on the tour, not counting the depot; None means the best number
    walk_factor: float
    depot_serves: bool
    kept: Bools  # by lot: it must be on the tour, as the depot always is
    barred: Bools  # by lot: its status is `closed`

    def __repr__(self) -> str:
        p = "p free" if self.p is None else f"p = {self.p}"
        return f"parking problem: {counted(len(self.lots) - 1, 'lot')}, {counted(len(self.customers), 'customer')}, {p}"

    @cached_property
    def walking(self) -> pmedian.Problem:
        """The walks alone. Its sites are the lots, with the depot among them: kept, but perhaps out of reach."""
        walk = self.walk.copy()
        if not self.depot_serves:
            walk[:, 0] = np.inf
        p = int((~self.barred).sum()) if self.p is None else self.p + 1
        weight = self.walk_factor * self.weight
        return pmedian.Problem(self.customers, self.lots, walk, weight, p, self.kept, self.barred)

    @property
    def walk_cost(self) -> Floats:
        """What it costs to serve the row's customer from the column's lot; infinite where that is not allowed."""
        return self.walking.cost

    @cached_property
    def usable(self) -> Bools:
        """By lot: the van can get there and back without calling at a closed lot."""
        return np.isfinite(round_trips(open_roads(self)))

    @cached_property
    def driving(self) -> tsp.Problem:
        """The drives alone, between all the lots."""
        return tsp.Problem(self.lots, self.drive)


def read(source: Source, *, tables: Stated = None, columns: Stated = None, **settings: Any) -> Problem:
    """A problem from a folder, a workbook, a benchmark file, or a dict of DataFrames.

    `tables` and `columns` say which file or header is which, where the names do not. See `problem.reading`.
    """
    reader = Reader(source, "parking", "lots", settings, tables, columns)
    lots = reader.depot_first("lots", reader.table("lots", *LOTS))
    customers = reader.table("customers", ID, WEIGHT)
    values = reader.settings(*SETTINGS)
    is_depot, (kept, barred) = np.array(lots["kind"] == "depot"), statuses(lots)
    for line in lots.index[is_depot & barred]:
        reader.fault("lots", "the depot has the status 'closed', but the van must start there.", line)
    reader.finish()
    stops, homes = reader.places("lots", lots), reader.places("customers", customers)
    drive, walk = reader.distances(stops, stops), reader.distances(homes, stops)
    weight = np.array(customers["weight"], float)
    return Problem(stops, homes, drive, walk, weight, kept=kept | is_depot, barred=barred, **values)


def example(p: int | None = 10, lots: int = 15, customers: int = 20, seed: int = 0, **settings: Any) -> Problem:
    """A stand-in, since the paper prints no instance: places at random crossings of a street grid."""
    streets, crossings = stand_in(lots, customers, seed)
    ids = ["depot", *(f"P{k + 1}" for k in range(lots)), *(f"c{k + 1}" for k in range(customers))]
    places = pd.DataFrame(crossings, columns=["x", "y"]).assign(id=ids)
    times = shortest_distances(streets, crossings, crossings[: 1 + lots])
    tables = {
        "lots": places[: 1 + lots].assign(kind=["depot"] + lots * ["lot"]),
        "customers": places[1 + lots :],
        "matrix": pd.DataFrame(times, ids, ids[: 1 + lots]),
    }
    return read(tables, p=p, **settings)


def stand_in(lots: int, customers: int, seed: int) -> tuple["nx.Graph", list[tuple[int, int]]]:
    """The example's streets, and the crossings at which its depot, its lots and its customers lie, in that order."""
    require_whole(1, lots=lots, customers=customers)
    require_whole(0, seed=seed)
    rng = np.random.default_rng(seed)
    side = max(15, int(np.ceil(np.sqrt(2 * (1 + lots + customers)))))
    streets = street_grid(side, side, rng)
    return streets, [divmod(int(k), side) for k in rng.permutation(side**2)[: 1 + lots + customers]]


def open_roads(problem: Problem) -> Floats:
    return np.where(problem.barred | problem.barred[:, None], np.inf, problem.drive)


def obstacles(problem: Problem) -> list[str]:
    """The reasons, seen without any search, why no plan exists."""
    if found := cut_off(open_roads(problem), problem.lots.ids, np.flatnonzero(problem.kept)[1:].tolist()):
        return found
    usable, reach, ids, p = problem.usable, np.isfinite(problem.walk_cost), problem.customers.ids, problem.p
    found = [
        f"The customer '{ids[k]}' has no connection to any lot that the van can use."
        for k in np.flatnonzero(~(reach & usable).any(axis=1))
    ]
    if p is None or found:
        return found
    if p > usable.sum() - 1:
        return [f"p is {p}, but the van can use only {usable.sum() - 1} of the {len(usable) - 1} lots."]
    return too_few(p, "lot", problem.kept.sum() - 1, problem.customers.names(apart(reach & usable, problem.kept)))
