"""The one routing problem that the search solves, of which refuse and packaging are special cases."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from vlsupport.arrays import Floats, Function
from vlsupport.checking import TOLERANCE

Record = Any  # one row of a NumPy record array, whose fields read as `stop.pickup`
Records = Any

# For the search's inner functions. They make no arrays, so numba need not count references: that would be most of
# their work. Called from Python they are ordinary functions.
inner = cast(Callable[[Function], Function], register_jitable(_nrt=False, forceinline=True, error_model="numpy"))

STOP = [(name, "f8") for name in ("pickup", "delivery", "service", "earliest", "latest", "prize")] + [("required", "?")]
SLACK = 1 + TOLERANCE / 4  # on every limit: enough for rounding, and well within what `check` allows


class Model(NamedTuple):
    """Place 0 is the depot. A plan costs `base_cost`, its distance and `route_cost` a route, less its prizes."""

    distance: Floats  # the problem's own matrix, never copied
    stops: Records  # of STOP
    capacity: Floats  # by vehicle
    most_routes: int
    shared: bool  # whether a vehicle may drive several routes, one after another
    shift: float  # the most driving and service that a vehicle may do
    pace: float  # time for each unit of distance
    route_cost: float  # counts as distance, so it takes time too
    base_cost: float
    timed: bool  # whether any window closes
    ordered: bool  # whether the order of a route's stops can break a rule: by windows, or by loads that go both ways
    trading: bool  # whether it matters which vehicle drives which route


def make_model(
    distance: Floats,
    capacity: Floats,
    *,
    most_routes: int | None = None,
    shift: float = math.inf,
    speed: float = 1.0,
    route_cost: float = 0.0,
    base_cost: float = 0.0,
    **columns: ArrayLike,
) -> Model:
    """`columns` are fields of STOP. Each vehicle drives one route, or vehicles of one size share `most_routes`."""
    stops = records(len(distance), STOP)
    for name, values in {"latest": math.inf, "required": True, **columns}.items():
        stops[name] = values
    stops.latest *= SLACK
    shared, timed = most_routes is not None, bool(np.isfinite(stops.latest).any())
    return Model(
        distance=distance,
        stops=stops,
        capacity=capacity * SLACK,
        most_routes=len(capacity) if most_routes is None else most_routes,
        shared=shared,
        shift=float(shift * SLACK),
        pace=1 / speed,
        route_cost=float(route_cost),
        base_cost=float(base_cost),
        timed=timed,
        ordered=timed or bool(stops.pickup.any() and stops.delivery.any()),
        trading=shared or len(set(capacity)) > 1,
    )


def records(count: int, fields: list[tuple[str, str]]) -> Records:
    return np.zeros(count, np.dtype(fields, align=True)).view(np.recarray)
