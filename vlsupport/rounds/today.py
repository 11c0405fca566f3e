"""Today's routes as a plan of rounds, which may break any rule."""

import math
from collections.abc import Sequence
from itertools import dropwhile

from vlsupport.core.checking import Plan, exceeds
from vlsupport.core.routes import Driven, Routing, Totals, trips_in, with_vehicles
from vlsupport.rounds.plan import SHAPE, calls, cost_of, make_plan, numbered
from vlsupport.rounds.problem import Problem


def as_routes(plan: Plan) -> list[Driven]:
    return [Driven(list(one["stops"]), one["vehicle"], day=one["day"]) for one in plan["rounds"]]


def as_plan(problem: Problem, routes: Sequence[Driven], given: Plan | None) -> Plan:
    """A plan that was `given` keeps its breaks. Otherwise each goes where it does no harm, if there is such a leg."""
    index, days = problem.places.index, dict[tuple[int, str | int], Driven]()
    called = {index[stop] for route in routes for stop in route.stops}
    unlisted = problem.tips != [0] and called.isdisjoint(problem.tips)
    if given and all(route.vehicle for route in routes) and (problem.tips == [0] or 0 not in called):
        return {"rounds": [{**one, "stops": list(one["stops"])} for one in given["rounds"] if one["stops"]]}
    for k, route in enumerate(routes):  # the trips of one truck on one day are one round
        earlier = days.get(key := (route.day, route.truck or k))
        between = [problem.places.ids[0]]
        days[key] = earlier._replace(stops=earlier.stops + between + route.stops) if earlier else route
    rounds = with_vehicles(list(days.values()), problem, lambda stops: sum(problem.demand[index[s]] for s in stops))
    paths = [(one, with_tips(problem, one) if unlisted else path_in(problem, one.stops)) for one in rounds]
    return make_plan(problem, [(one.day, problem.vehicles.index(one.vehicle), path) for one, path in paths if path])


def path_in(problem: Problem, stops: Sequence[str]) -> list[int]:
    """Without the depot, but for where the truck unloads at it."""
    path = list(dropwhile(lambda k: k == 0, map(problem.places.index.__getitem__, stops)))
    return [k for last, k in zip([0, *path], path, strict=False) if k or (last and problem.tips == [0])]


def with_tips(problem: Problem, one: Driven) -> list[int]:
    """For routes that list no tip: a truck unloads when the next stop would not fit, and at the end of each trip."""
    p, path, load = problem, list[int](), 0.0
    capacity = p.capacity[p.vehicles.index(one.vehicle)]
    trips = [[p.places.index[stop] for stop in trip] for trip in trips_in(one.stops, p.places.ids[0])]
    for trip in trips:
        for k, stop in enumerate(trip):
            if path and (k == 0 or exceeds(load + p.demand[stop], capacity)):
                path, load = [*path, tip_after(p, path, stop)], 0.0
            path.append(stop)
            load += p.demand[stop]
    return [*path, tip_after(p, path, 0)] if path else []


def tip_after(problem: Problem, path: list[int], following: int) -> int:
    """The tip that lies most nearly on the way, of those that are still open if any is."""

    def drawbacks(tip: int) -> tuple[bool, float]:
        (whole,) = make_plan(problem, [(1, 0, [*path, tip])])["rounds"]
        *_, call = (call for call in calls(problem, whole) if call.kind == "tip")
        detour = problem.legs[path[-1], tip] + problem.legs[tip, following]
        return math.isinf(detour) or exceeds(call.start, problem.latest[tip]), detour

    return min(problem.tips, key=drawbacks)


def totals(problem: Problem, plan: Plan) -> Totals:
    rounds = list(numbered(plan["rounds"]))
    sheets = [list(calls(problem, one)) for _, one in rounds]
    return Totals(
        cost=cost_of(problem, plan),
        distance=sum(call.distance for sheet in sheets for call in sheet),
        trucks=max((truck for truck, _ in rounds), default=0),
        longest_day=max((sheet[-1].arrive - sheet[0].leave for sheet in sheets), default=0.0),
    )


ROUTING = Routing(SHAPE, as_routes, as_plan, totals)
