"""A packaging plan, `{"routes": [{"vehicle": id, "stops": [...]}], "skipped": [...]}`: checked, listed, sketched."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from vlsupport.core.checking import Plan, each_once, exceeds, number, reject, require_known, require_shape
from vlsupport.drawing.sketches import Line, Points, Sketch
from vlsupport.packaging.problem import Problem
from vlsupport.packaging.skipping import reasons


class Call(NamedTuple):
    """One line of a driver's sheet."""

    stop: str
    distance: float  # from the call before
    arrive: float
    start: float  # of service, after any wait for the window to open
    leave: float
    delivery: float
    pickup: float
    load: float  # on leaving
    prize: float


def make_plan(problem: Problem, routes: Iterable[tuple[int, Sequence[int]]]) -> Plan:
    """The plan for a solver's routes, each a vehicle's position and its stops' positions. Empty ones are left out."""
    named = [
        {"vehicle": problem.vehicles[k], "stops": problem.places.names(stops)} for k, stops in routes if len(stops)
    ]
    visited = {stop for route in named for stop in route["stops"]}
    return {"routes": named, "skipped": [stop for stop in problem.places.ids[1:] if stop not in visited]}


def check(problem: Problem, plan: Plan) -> float:
    """The plan's distance less its prizes. A `PlanError` lists every rule that it breaks."""
    require_shape(plan, {"routes": [{"vehicle": str, "stops": [str]}], "skipped": [str]})
    stops = problem.places.ids[1:]
    listed = [*(stop for route in plan["routes"] for stop in route["stops"]), *plan["skipped"]]
    require_known("stop", listed, stops)
    require_known("vehicle", (route["vehicle"] for route in plan["routes"]), problem.vehicles)
    faults = each_once("stop", listed, stops)
    faults += [
        f"The stop '{stop}' is required, but it is skipped."
        for stop in plan["skipped"]
        if problem.required[problem.places.index[stop]]
    ]
    routes = [route for route in plan["routes"] if route["stops"]]
    used = Counter(route["vehicle"] for route in routes)
    faults += [
        f"The vehicle '{vehicle}' heads {used[vehicle]} routes, but its count is {count}."
        for vehicle, count in zip(problem.vehicles, problem.count, strict=True)
        if used[vehicle] > count
    ]
    sheets = [list(calls(problem, route["stops"])) for route in routes]
    for route, sheet in zip(routes, sheets, strict=True):
        faults += route_faults(problem, route["vehicle"], sheet)
    reject(faults)
    return math.fsum(term for sheet in sheets for call in sheet for term in (call.distance, -call.prize))


def calls(problem: Problem, stops: Sequence[str]) -> Iterator[Call]:
    """Drive a route from the depot and back, doing everything as early as it can be done."""
    depot, path = problem.places.ids[0], [problem.places.index[stop] for stop in stops]
    load = math.fsum(problem.delivery[k] for k in path)
    opens = float(problem.earliest[0])
    leave = opens + float(problem.service[0])
    yield Call(depot, 0.0, opens, opens, leave, 0.0, 0.0, load, 0.0)
    for last, k in pairwise([0, *path, 0]):
        distance = float(problem.legs[last, k])
        arrive = leave + distance / problem.speed
        start = max(arrive, float(problem.earliest[k]))
        leave = start + float(problem.service[k]) if k else start
        delivery, pickup = float(problem.delivery[k]), float(problem.pickup[k])
        load = max(load - delivery, 0.0) + pickup
        yield Call(
            problem.places.ids[k], distance, arrive, start, leave, delivery, pickup, load, float(problem.prize[k])
        )


def route_faults(problem: Problem, vehicle: str, sheet: Sequence[Call]) -> Iterator[str]:
    capacity = problem.capacity[problem.vehicles.index(vehicle)]
    fullest = max(sheet, key=lambda call: call.load)
    if exceeds(fullest.load, capacity):
        yield (
            f"The vehicle '{vehicle}' leaves '{fullest.stop}' with {number(fullest.load)}, "
            f"but its capacity is {number(capacity)}."
        )
    for last, call in pairwise(sheet):
        latest = problem.latest[problem.places.index[call.stop]]
        if math.isinf(call.distance):
            yield f"There is no connection from '{last.stop}' to '{call.stop}'."
        elif exceeds(call.start, latest) and math.isfinite(call.start):
            yield (
                f"The vehicle '{vehicle}' reaches '{call.stop}' at {problem.show_time(call.start)}, "
                f"but its latest time is {problem.show_time(latest)}."
            )


def to_frame(problem: Problem, plan: Plan) -> pd.DataFrame:
    """A row for each call, the depot's at both ends, with the load on leaving."""
    rows = [
        (k, route["vehicle"], *call)
        for k, route in enumerate(plan["routes"], 1)
        if route["stops"]
        for call in calls(problem, route["stops"])
    ]
    frame = pd.DataFrame(rows, columns=["route", "vehicle", *Call._fields])
    for column in ("arrive", "start", "leave") if problem.clock else ():
        frame[column] = frame[column].round().map(problem.show_time)
    return frame


def sketch(problem: Problem, plan: Plan) -> Sketch:
    places = problem.places
    depot = places.ids[0]
    lines = [
        Line(f"route {k + 1} ({route['vehicle']})", "route", k, [(places, s) for s in (depot, *route["stops"], depot)])
        for k, route in enumerate(plan["routes"])
    ]
    visited = [stop for route in plan["routes"] for stop in route["stops"]]
    points = [
        Points("depot", "depot", places, [depot]),
        Points("required stop", "stop", places, [stop for stop in visited if problem.required[places.index[stop]]]),
        Points("optional stop", "open", places, [stop for stop in visited if not problem.required[places.index[stop]]]),
        Points("skipped", "skipped", places, plan["skipped"], reasons(problem, plan)),
    ]
    return Sketch(points, lines, [(places, places, problem.legs)])
