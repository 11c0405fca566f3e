"""The places of one input table: the user's ids and, if known, where they lie."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from vlsupport.core.arrays import Floats, Ints, ReadOnly
from vlsupport.core.network import Roads
from vlsupport.core.options import require_whole


class Reading(str):
    """The account of a reading: text that shows as its lines, also as a notebook cell's value."""

    def __repr__(self) -> str:
        return str(self)


@dataclass(frozen=True)
class Provenance:
    """How a problem was read: a saved plan keeps the settings and the account, and must not replace the files."""

    files: tuple[Path, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict)
    benchmark: bool = False
    stated: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # the keywords `tables` and `columns`
    account: Sequence[str] = ()
    notes: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Places(ReadOnly):
    table: str  # two tables may use the same id for different places
    ids: tuple[str, ...]
    xy: Floats | None = None  # (x, y), or (longitude, latitude) when geographic
    geographic: bool = False
    roads: Roads | None = field(default=None, repr=False)
    nodes: Ints | None = field(default=None, repr=False)  # where each place is on the roads
    source: Provenance = field(default=Provenance(), repr=False)

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self.ids)}

    def names(self, positions: Iterable[int]) -> list[str]:
        return [self.ids[k] for k in positions]


class Accounted(ReadOnly):
    """A problem that can say how it was read."""

    @property
    def reading(self) -> Reading:
        """Any doubts; then what became each table, the settings, the distances, and all that was not used."""
        source = places_in(self)[0].source
        return Reading("\n".join([*(f"Note: {note}" for note in source.notes), *source.account]))


def places_in(problem: object) -> list[Places]:
    """Each table of places that a problem holds, itself or in one of its parts."""
    parts = (getattr(part, "places", part) for part in vars(problem).values())
    return [part for part in parts if isinstance(part, Places)]


def scattered(count: int, seed: int) -> pd.DataFrame:
    """A table of places, numbered from 1, at random in a square of side 100."""
    require_whole(0, seed=seed)
    x, y = np.random.default_rng(seed).uniform(0, 100, (2, count)).round(1)
    return pd.DataFrame({"id": [str(k + 1) for k in range(count)], "x": x, "y": y})
