"""The one routing problem that the search solves, of which refuse and packaging are special cases."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from vlsupport.core.arrays import Floats, inner
from vlsupport.core.checking import TOLERANCE
from vlsupport.core.legs import Gauge, Legs
from vlsupport.search.ruler import leg_between, put_together, taken_apart

Record = Any  # one row of a NumPy record array, whose fields read as `stop.pickup`
Records = Any

STOP = [(name, "f8") for name in ("pickup", "delivery", "service", "earliest", "latest", "prize")] + [("required", "?")]
SLACK = 1 + TOLERANCE / 4  # on every limit: enough for rounding, and well within what `check` allows


class Model(NamedTuple):
    """Place 0 is the depot. A plan costs `base_cost`, its distance and `route_cost` a route, less its prizes."""

    table: Floats  # the problem's own matrix or points, never copied: read them by `distance` or `legs`
    gauge: Gauge | None
    stops: Records  # of STOP
    capacity: Floats  # by vehicle
    fewest_routes: int  # that could carry the required loads
    most_routes: int
    shared: bool  # whether a vehicle may drive several routes, one after another
    shift: float  # the most driving and service that a vehicle may do
    pace: float  # time for each unit of distance
    route_cost: float  # counts as distance, so it takes time too
    base_cost: float
    optional: bool  # whether any stop may be skipped
    timed: bool  # whether any stop has a window narrower than the depot's
    ordered: bool  # whether the order of a route's stops can break a rule: by windows, or by loads that go both ways
    trading: bool  # whether it matters which vehicle drives which route
    days: int = 1  # each has its own nodes, and an equal share of the routes
    rules: Any = None  # of a problem that extends the search: see `extending`

    @property
    def legs(self) -> Legs:
        return put_together(self.table, self.gauge)


@inner
def distance(start: int, end: int, model: Model) -> float:
    return leg_between(start, end, model.table, model.gauge)


class Route(NamedTuple):
    vehicle: int
    stops: list[int]  # with any places called at on the way, which are the depot or lie beyond `Model.stops`
    day: int = 0


def make_model(
    legs: Legs,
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
    stops = records(len(np.asarray(columns["service"])), STOP)
    for name, values in {"latest": math.inf, "required": True, **columns}.items():
        stops[name] = values
    stops.latest *= SLACK
    shared = most_routes is not None
    return Model(
        *taken_apart(legs),
        stops=stops,
        capacity=capacity * SLACK,
        fewest_routes=fewest_routes(stops, capacity * SLACK),
        most_routes=len(capacity) if most_routes is None else most_routes,
        shared=shared,
        shift=float(shift * SLACK),
        pace=1 / speed,
        route_cost=float(route_cost),
        base_cost=float(base_cost),
        optional=not stops.required[1:].all(),
        timed=bool((stops.earliest > stops.earliest[0]).any() or (stops.latest < stops.latest[0]).any()),
        ordered=bool(np.isfinite(stops.latest).any() or (stops.pickup.any() and stops.delivery.any())),
        trading=shared or len(set(capacity)) > 1,
    )


def fewest_routes(stops: Records, capacity: Floats) -> int:
    load = max(stops.pickup[stops.required].sum(), stops.delivery[stops.required].sum())
    return math.ceil(load / capacity.max(initial=0)) if load else 0


def records(count: int, fields: list[tuple[str, str]]) -> Records:
    return np.zeros(count, np.dtype(fields, align=True)).view(np.recarray)
