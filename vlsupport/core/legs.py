"""The legs between a problem's places: a matrix or, for many places with coordinates, what stands in for one."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from vlsupport.core.arrays import Floats, ReadOnly
from vlsupport.core.errors import InputError

SMALL = 2000  # places: up to so many, a matrix is kept
MOST_IN_MATRIX = 15_000  # places: 1.8 GB
EARTH_RADIUS_KM = 6371.0088

MATRIX, PLANE, GLOBE, MANHATTAN, ATT = range(5)  # metrics. The last is TSPLIB's: a straight line over √10
EXACT, NEAREST, UP, DOWN = range(4)  # roundings. Halves go up, as in TSPLIB

Class = TypeVar("Class", bound=type)


class Gauge(NamedTuple):
    """How a leg is measured. It is all numbers, so that compiled code can read it."""

    metric: int = MATRIX
    rounding: int = EXACT
    scale: float = 1.0  # rounding is to whole multiples of 1 / scale
    speed: float = 1.0  # divides the rounded distance


@dataclass(frozen=True, eq=False)
class Computed(ReadOnly):
    """A symmetric matrix whose entries are worked out when they are asked for. Index it as you would an array."""

    points: Floats  # see `points_of`
    gauge: Gauge

    def __len__(self) -> int:
        return len(self.points)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self), len(self)

    @property
    def size(self) -> int:
        return len(self) ** 2

    @property
    def T(self) -> "Computed":
        return self

    def __getitem__(self, key: Any) -> Any:
        rows, columns = key if isinstance(key, tuple) else (key, slice(None))
        starts, ends = self.points[rows], self.points[columns]
        if isinstance(rows, slice) or isinstance(columns, slice):  # each with each, and not pair by pair
            starts = np.expand_dims(starts, tuple(range(-ends.ndim, -1)))
        return measure(starts, ends, self.gauge)

    def __truediv__(self, speed: float) -> "Computed":
        return Computed(self.points, self.gauge._replace(speed=self.gauge.speed * speed))

    def __array__(self, dtype: Any = None, copy: Any = None) -> Floats:
        raise TypeError("These legs are computed as needed. Index them, or ask for their `matrix`.")

    def __reduce__(self) -> tuple[Any, ...]:
        return Computed, (self.points, self.gauge)  # without the matrix

    @cached_property
    def matrix(self) -> Floats:
        if len(self) > MOST_IN_MATRIX:
            raise InputError(
                f"This needs a full matrix of distances, but the problem has {len(self):,} places and the limit for a "
                f"matrix is {MOST_IN_MATRIX:,}. The method modern needs none, and problem.legs[a, b] gives any entries."
            )
        matrix = each_to_each(self.points, self.points, self.gauge)
        matrix.setflags(write=False)
        return matrix


Legs: TypeAlias = Floats | Computed


def as_matrix(legs: Legs) -> Floats:
    return legs.matrix if isinstance(legs, Computed) else legs


def points_of(xy: Floats, metric: int) -> Floats:
    """A row for each place. On the globe: where it is in space, and then its longitude and latitude in radians."""
    if metric != GLOBE:
        return np.array(xy, float, order="C")
    lon, lat = np.radians(xy).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat), lon, lat])


def measure(starts: Floats, ends: Floats, gauge: Gauge) -> Any:
    """The legs between points, paired as NumPy broadcasts them."""
    across, up = ends[..., -2] - starts[..., -2], ends[..., -1] - starts[..., -1]
    if gauge.metric == GLOBE:
        narrowing = np.cos(starts[..., -1]) * np.cos(ends[..., -1])
        haversine = np.square(np.sin(up / 2)) + narrowing * np.square(np.sin(across / 2))
        distance = np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))))
    elif gauge.metric == MANHATTAN:
        distance = np.asarray(abs(across) + abs(up))
    else:  # in place, since new memory for a large block takes longer than the arithmetic
        across *= across
        up *= up
        across += up
        distance = np.asarray(across / 10 if gauge.metric == ATT else across)
        np.sqrt(distance, out=distance)
    round_in_place(distance, gauge)
    if gauge.speed != 1:
        distance /= gauge.speed
    return distance[()]


def each_to_each(starts: Floats, ends: Floats, gauge: Gauge) -> Floats:
    """Row by row, so that a large matrix exists only once."""
    matrix = np.empty((len(starts), len(ends)))
    for row, start in zip(matrix, starts, strict=True):
        row[:] = measure(start, ends, gauge)
    return matrix


def round_in_place(distance: Floats, gauge: Gauge) -> None:
    if gauge.rounding == EXACT:
        return
    distance *= gauge.scale
    if gauge.rounding == NEAREST:
        distance += 0.5
    (np.ceil if gauge.rounding == UP else np.floor)(distance, out=distance)
    distance /= gauge.scale


def legs_also_called(name: str) -> Callable[[Class], Class]:
    """For a dataclass with the field `legs`: its constructor, `replace` and pickles may give them under `name` too.

    A field of that name would not do, for `dataclasses.replace` reads every field and would so build the matrix.
    """

    def renamed(fields: dict[str, Any]) -> dict[str, Any]:
        if name in fields:
            fields["legs"] = fields.pop(name)
        return fields

    def decorate(cls: Any) -> Any:
        construct = cls.__init__
        cls.__init__ = wraps(construct)(lambda self, *values, **fields: construct(self, *values, **renamed(fields)))
        cls.__setstate__ = lambda self, fields: self.__dict__.update(renamed(fields))
        return cls

    return decorate
