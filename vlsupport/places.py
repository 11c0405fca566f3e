"""The places of one input table: the user's ids and, if known, where they lie."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from vlsupport.arrays import Floats, freeze

EARTH_RADIUS_KM = 6371.0088


@dataclass(frozen=True, eq=False)
class Places:
    table: str  # two tables may use the same id for different places
    ids: tuple[str, ...]
    xy: Floats | None = None  # (x, y), or (longitude, latitude) when geographic
    geographic: bool = False

    def __post_init__(self) -> None:
        freeze(self)

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: k for k, name in enumerate(self.ids)}

    def names(self, positions: Iterable[int]) -> list[str]:
        return [self.ids[k] for k in positions]


def straight_distances(origins: Floats, destinations: Floats, geographic: bool = False) -> Floats:
    """Euclidean distances, or great-circle kilometres. Row by row, so that a large matrix exists only once."""
    distance = np.empty((len(origins), len(destinations)))
    x, y = (np.radians(destinations) if geographic else destinations).T
    for row, (a, b) in zip(distance, np.radians(origins) if geographic else origins, strict=True):
        if geographic:
            haversine = np.sin((y - b) / 2) ** 2 + np.cos(b) * np.cos(y) * np.sin((x - a) / 2) ** 2
            row[:] = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.clip(0, 1)))
        else:
            row[:] = np.sqrt((x - a) ** 2 + (y - b) ** 2)
    return distance
