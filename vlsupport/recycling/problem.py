"""Appliance recycling: which depots to open between the sources of used appliances and the plants."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from vlsupport.arrays import Bools, Floats, freeze
from vlsupport.checking import exceeds, number
from vlsupport.io.fields import ID, STATUS, Field
from vlsupport.io.reader import Reader
from vlsupport.io.tables import Source
from vlsupport.places import Places
from vlsupport.recycling import tokyo

SOURCES = ID, Field("supply")
DEPOTS = ID, Field("capacity"), Field("fixed_cost"), STATUS
PLANTS = ID, Field("capacity"), Field("fixed_cost", default=0.0), STATUS
SETTINGS = Field("primary_rate", default=1.0), Field("secondary_rate", default=1.0)


@dataclass(frozen=True, eq=False)
class Sites:
    """The depots, or the plants: places that may be opened."""

    places: Places
    capacity: Floats
    fixed_cost: Floats
    kept: Bools  # status "open"
    allowed: Bools  # any status but "closed"

    def __post_init__(self) -> None:
        freeze(self)

    def __len__(self) -> int:
        return len(self.places)


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """Make one with `read` or `example`."""

    sources: Places
    supply: Floats
    depots: Sites
    plants: Sites
    primary: Floats  # distance from each source (rows) to each depot; infinite where there is no connection
    secondary: Floats  # distance from each depot (rows) to each plant
    primary_rate: float  # cost for each unit and unit of distance
    secondary_rate: float

    def __post_init__(self) -> None:
        freeze(self)

    def __repr__(self) -> str:
        sizes = f"{len(self.sources)} sources, {len(self.depots)} candidate depots, {len(self.plants)} plants"
        return f"recycling problem: {sizes}, supply {number(self.supply.sum())}"


def read(source: Source, **settings: Any) -> Problem:
    """A problem from a folder, a workbook, a benchmark file, or a dict of DataFrames."""
    reader = Reader(source, "recycling", "sources", settings)
    sources = reader.table("sources", *SOURCES)
    depots, plants = reader.table("depots", *DEPOTS), reader.table("plants", *PLANTS)
    rates = reader.settings(*SETTINGS)
    for line, name in plants["id"][plants["id"].isin(depots["id"].dropna())].items():
        reader.fault("plants", f"the id '{name}' is also a depot's, so a plan could not tell them apart.", line)
    reader.finish()
    first, middle, last = (
        reader.places(name, rows) for name, rows in (("sources", sources), ("depots", depots), ("plants", plants))
    )
    return Problem(
        first,
        np.array(sources["supply"], float),
        sites(middle, depots),
        sites(last, plants),
        reader.distances(first, middle),
        reader.distances(middle, last),
        **rates,
    )


def sites(places: Places, rows: pd.DataFrame) -> Sites:
    capacity, fixed_cost = np.array(rows["capacity"], float), np.array(rows["fixed_cost"], float)
    return Sites(places, capacity, fixed_cost, np.array(rows["status"] == "open"), np.array(rows["status"] != "closed"))


def example(fixed_cost: float = tokyo.FIXED_COST, capacity: float = tokyo.CAPACITY, **settings: Any) -> Problem:
    """A stand-in for the paper's Tokyo, in yen, kilometres and appliances a year. See data/recycling/README.md."""
    return read(tokyo.tables(fixed_cost, capacity), **settings)


def obstacles(problem: Problem) -> list[str]:
    """The reasons, seen without any search, why no plan exists."""
    depots, plants, total = problem.depots, problem.plants, problem.supply.sum()
    if not depots.allowed.any():
        return [f"At least one depot must open, but all {len(depots)} have the status 'closed'."]
    found = [
        f"The supply adds up to {number(total)}, but the {kind.places.table} that may open "
        f"take at most {number(kind.capacity[kind.allowed].sum())}."
        for kind in (depots, plants)
        if exceeds(total, kind.capacity[kind.allowed].sum())
    ]
    leads_on = depots.allowed & np.isfinite(problem.secondary[:, plants.allowed]).any(axis=1)
    stranded = (problem.supply > 0) & ~np.isfinite(problem.primary[:, leads_on]).any(axis=1)
    return found + [
        f"The source '{problem.sources.ids[i]}' has a supply of {number(problem.supply[i])}, "
        "but no connection through a depot to a plant that may open."
        for i in np.flatnonzero(stranded)
    ]
