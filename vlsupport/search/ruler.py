"""Legs for compiled code, which takes them as a table and a gauge: the matrix itself, or the places' points."""

import math

import numpy as np

from vlsupport.core.arrays import Floats, compiled, inner
from vlsupport.core.legs import (
    ATT,
    EARTH_RADIUS_KM,
    EXACT,
    GLOBE,
    MANHATTAN,
    NEAREST,
    UP,
    Computed,
    Gauge,
    Legs,
)


def taken_apart(legs: Legs) -> tuple[Floats, Gauge | None]:
    """A matrix has no gauge. numba sees that as it compiles, so a small problem never waits for the code below."""
    return (legs.points, legs.gauge) if isinstance(legs, Computed) else (legs, None)


def put_together(table: Floats, gauge: Gauge | None) -> Legs:
    return table if gauge is None else Computed(table, gauge)


@inner
def leg_between(a: int, b: int, table: Floats, gauge: Gauge | None) -> float:
    """`legs[a, b]`. On the globe it goes by the chord, which is quicker and agrees to some nanometres."""
    if gauge is None:
        return table[a, b]
    x, y = table[a, 0] - table[b, 0], table[a, 1] - table[b, 1]
    return length_of(x, y, table[a, 2] - table[b, 2] if gauge.metric == GLOBE else 0.0, gauge)


@compiled
def length_of(x: float, y: float, z: float, gauge: Gauge) -> float:
    squared = x * x + y * y + z * z
    length = math.sqrt(squared / 10 if gauge.metric == ATT else squared)
    if gauge.metric == GLOBE:
        length = 2 * EARTH_RADIUS_KM * math.asin(min(length / 2, 1.0))
    elif gauge.metric == MANHATTAN:
        length = abs(x) + abs(y)
    if gauge.rounding != EXACT:
        length = length * gauge.scale + (0.5 if gauge.rounding == NEAREST else 0.0)
        length = (np.ceil(length) if gauge.rounding == UP else np.floor(length)) / gauge.scale
    return length / gauge.speed
