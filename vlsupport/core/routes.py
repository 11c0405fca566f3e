"""Routes in the words that all routing problems share, so that today's plan can be read and weighed in one way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from vlsupport.core.checking import Plan


class Driven(NamedTuple):
    """What one truck does in one go. It may call at the depot, at its ends or on the way."""

    stops: list[str]
    vehicle: str = ""  # its kind, if that is said
    truck: str = ""  # the same for routes that one truck drives, if that is said
    day: int = 1


class Totals(NamedTuple):
    cost: float
    distance: float
    trucks: int  # on the busiest day
    longest_day: float


@dataclass(frozen=True)
class Routing:
    """How one kind of problem turns routes into a plan and back. The plan may break any rule."""

    shape: Any  # of a plan: see `require_shape`
    as_routes: Callable[[Plan], list[Driven]]
    as_plan: Callable[[Any, Sequence[Driven], Plan | None], Plan]  # with the plan they came from, if they are unchanged
    totals: Callable[[Any, Plan], Totals]
    improver: str = "modern"  # the method that takes today's plan as its `start`; the others are only compared with it


def trips_in(stops: Sequence[str], depot: str) -> list[list[str]]:
    """The stretches between calls at the depot."""
    trips: list[list[str]] = [[]]
    for stop in stops:
        if stop == depot:
            trips.append([])
        else:
            trips[-1].append(stop)
    return list(filter(None, trips))


def with_vehicles(routes: Sequence[Driven], problem: Any, load: Callable[[list[str]], float]) -> list[Driven]:
    """Each route with a vehicle of the problem. Those with none take the largest left on their day, heaviest first."""
    left = {day: dict(zip(problem.vehicles, problem.count, strict=True)) for day in {route.day for route in routes}}
    capacity, routes = dict(zip(problem.vehicles, problem.capacity, strict=True)), list(routes)
    for k in sorted(range(len(routes)), key=lambda k: (routes[k].vehicle not in capacity, -load(routes[k].stops))):
        vehicle, free = routes[k].vehicle, left[routes[k].day]
        if vehicle not in capacity:
            vehicle = max(capacity, key=lambda name: (free[name] > 0, capacity[name]))
        free[vehicle] -= 1
        routes[k] = routes[k]._replace(vehicle=vehicle)
    return routes
