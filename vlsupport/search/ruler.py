"""Legs for compiled code, which takes them as a table and a gauge: the matrix itself, or the places' points."""

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import lower_builtin, register_jitable, type_callable

from vlsupport.core.arrays import Floats, inner
from vlsupport.core.legs import (
    ATT,
    EARTH_RADIUS_KM,
    EXACT,
    GLOBE,
    MANHATTAN,
    MATRIX,
    NEAREST,
    UP,
    Computed,
    Gauge,
    Legs,
)


def taken_apart(legs: Legs) -> tuple[Floats, Gauge]:
    return (legs.points, legs.gauge) if isinstance(legs, Computed) else (legs, Gauge())


def put_together(table: Floats, gauge: Gauge) -> Legs:
    return table if gauge.metric == MATRIX else Computed(table, gauge)


@inner
def leg_between(a: int, b: int, table: Floats, gauge: Gauge) -> float:
    """`legs[a, b]`. On the globe it goes by the chord, which is quicker and agrees to some nanometres."""
    return table[a, b] if gauge.metric == MATRIX else computed_leg(a, b, table, gauge)


def never_inline() -> None:
    """Keeps the compiler from pasting the calling function into its callers. numba has no option for that."""


@type_callable(never_inline)
def type_of_never_inline(_: Any) -> Any:
    return lambda: types.none


@lower_builtin(never_inline)
def compile_never_inline(context: Any, builder: Any, *_: Any) -> Any:
    builder.function.attributes.add("noinline")
    return context.get_dummy_value()


@register_jitable(_nrt=False, forceinline=False, error_model="numpy")
def computed_leg(a: int, b: int, points: Floats, gauge: Gauge) -> float:
    never_inline()  # a search reads legs in so many places that it would take much longer to compile
    x, y = points[a, 0] - points[b, 0], points[a, 1] - points[b, 1]
    z = points[a, 2] - points[b, 2] if gauge.metric == GLOBE else 0.0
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
