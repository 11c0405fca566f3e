"""A refuse plan, `{"trips": [[stop, ...], ...], "trucks": [[trip position, ...], ...]}`: checked, listed, sketched."""

import math
from collections.abc import Sequence
from itertools import chain, pairwise

import pandas as pd

from vlsupport.core.checking import Plan, each_once, exceeds, number, reject, require_known, require_shape
from vlsupport.drawing.sketches import Line, Points, Sketch
from vlsupport.refuse.problem import Problem

SHAPE = {"trips": [[str]], "trucks": [[int]]}


def check(problem: Problem, plan: Plan) -> float:
    """The plan's total time. A `PlanError` lists every rule that it breaks."""
    require_shape(plan, SHAPE)
    trips, trucks = plan["trips"], plan["trucks"]
    depot, *stops = problem.places.ids
    require_known("stop", chain(*trips), stops)
    require_known("trip position", chain(*trucks), range(len(trips)))
    faults = each_once("stop", chain(*trips), stops) + each_once("trip position", chain(*trucks), range(len(trips)))
    for trip in trips:
        if not trip:
            faults.append("A trip has no stops.")
        elif exceeds(load := trip_load(problem, trip), problem.capacity):
            faults.append(f"The trip {trip} carries {number(load)}, but the capacity is {number(problem.capacity)}.")
        faults += [
            f"There is no connection from '{a}' to '{b}'."
            for a, b in pairwise([depot, *trip, depot])
            if math.isinf(leg_time(problem, a, b))
        ]
    times = [trip_time(problem, trip) for trip in trips]
    for k, truck in enumerate(trucks, 1):
        if exceeds(work := sum(times[t] for t in truck), problem.shift) and math.isfinite(work):
            faults.append(f"Truck {k} works for {number(work)}, but the shift is {number(problem.shift)}.")
    if problem.trucks and (used := sum(map(bool, trucks))) > problem.trucks:
        faults.append(f"The plan needs {used} trucks, but the setting trucks is {problem.trucks}.")
    if problem.max_trips and len(trips) > problem.max_trips:
        faults.append(f"The plan has {len(trips)} trips, but max_trips is {problem.max_trips}.")
    reject(faults)
    return math.fsum(times)


def leg_time(problem: Problem, a: str, b: str) -> float:
    return float(problem.legs[problem.places.index[a], problem.places.index[b]])


def stop_time(problem: Problem, stop: str) -> float:
    k = problem.places.index[stop]
    return float(problem.service[k] + problem.loading_rate * problem.demand[k])


def trip_load(problem: Problem, trip: Sequence[str]) -> float:
    return math.fsum(problem.demand[problem.places.index[stop]] for stop in trip)


def trip_time(problem: Problem, trip: Sequence[str]) -> float:
    """From leaving the depot to being empty again."""
    depot = problem.places.ids[0]
    return math.fsum(leg_time(problem, a, b) + stop_time(problem, b) for a, b in pairwise([depot, *trip, depot]))


def to_frame(problem: Problem, plan: Plan) -> pd.DataFrame:
    """A row for each call, with times from the start of the truck's shift and the load after loading."""
    depot, rows = problem.places.ids[0], []
    for truck, positions in enumerate(plan["trucks"], 1):
        clock = 0.0
        for position in positions:
            load = 0.0
            for last, stop in pairwise([depot, *plan["trips"][position], depot]):
                arrive = clock + leg_time(problem, last, stop)
                clock = arrive + stop_time(problem, stop)
                demand = trip_load(problem, [stop])
                load += demand
                rows.append((truck, position + 1, stop, arrive, clock, demand, load))
    return pd.DataFrame(rows, columns=["truck", "trip", "stop", "arrive", "leave", "demand", "load"])


def sketch(problem: Problem, plan: Plan) -> Sketch:
    places = problem.places
    depot, *stops = places.ids
    lines = [
        Line(f"trip {k + 1}", "route", k, [(places, stop) for stop in (depot, *trip, depot)])
        for k, trip in enumerate(plan["trips"])
    ]
    points = [Points("depot", "depot", places, [depot]), Points("stop", "stop", places, stops)]
    return Sketch(points, lines, [(places, places, problem.legs)])
