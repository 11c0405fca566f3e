"""A plan, `{"rounds": [{"day": 1, "vehicle": id, "stops": [stops and tips], "break": leg or None}]}`, and its check."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from vlsupport.core.checking import Plan, each_once, exceeds, number, reject, require_known, require_shape
from vlsupport.core.errors import counted
from vlsupport.rounds.problem import Problem

Round = Mapping[str, Any]

SHAPE = {"rounds": [{"day": int, "vehicle": str, "stops": [str]}]}


class Call(NamedTuple):
    """One line of a driver's sheet."""

    kind: str  # depot, stop, tip or break
    stop: str
    distance: float  # from the place before
    arrive: float
    start: float  # of service, after any wait for the window to open
    leave: float
    demand: float
    load: float  # on leaving


def check(problem: Problem, plan: Plan) -> float:
    """The plan's distance and fixed costs. A `PlanError` lists every rule that it breaks."""
    require_shape(plan, SHAPE)
    rounds = [one for one in plan["rounds"] if one["stops"]]
    callable_at = problem.places.names([*problem.stops, *problem.tips])
    require_known("stop or tip", (stop for one in rounds for stop in one["stops"]), callable_at)
    require_known("vehicle", (one["vehicle"] for one in plan["rounds"]), problem.vehicles)
    faults = [*day_faults(problem, rounds), *visit_faults(problem, rounds)]
    for truck, one in numbered(rounds):
        faults += [f"Day {one['day']}, truck {truck}: {fault}" for fault in round_faults(problem, one)]
    reject(faults)
    return cost_of(problem, plan)


def cost_of(problem: Problem, plan: Plan) -> float:
    rounds = [one for one in plan["rounds"] if one["stops"]]
    legs = [problem.legs[leg] for one in rounds for leg in pairwise(path_of(problem, one))]
    return math.fsum([*legs, *(problem.fixed_cost[problem.vehicles.index(one["vehicle"])] for one in rounds)])


def numbered(rounds: Iterable[Round]) -> Iterator[tuple[int, Round]]:
    """The rounds by day, each with its truck's number on that day."""
    trucks = Counter[int]()
    for one in sorted((one for one in rounds if one["stops"]), key=lambda one: one["day"]):
        trucks[one["day"]] += 1
        yield trucks[one["day"]], one


def path_of(problem: Problem, one: Round) -> list[int]:
    """From the depot to the depot. Where that is the tip, the last unloading need not be listed."""
    path = [problem.places.index[stop] for stop in one["stops"]]
    return [0, *path, *[0] * (problem.tips == [0] and path[-1] != 0), 0]


def calls(problem: Problem, one: Round) -> Iterator[Call]:
    """Drive a round, doing everything as early as it can be done."""
    p, path = problem, path_of(problem, one)
    time, load = float(p.earliest[0]), 0.0
    yield Call("depot", p.places.ids[0], 0.0, time, time, time, 0.0, 0.0)
    for leg, (last, k) in enumerate(pairwise(path)):
        distance = float(p.legs[last, k])
        arrive = time + distance / p.speed
        if leg == one.get("break"):  # on arrival if that is soon enough, and else as early as it may be
            start = max(arrive if arrive <= p.break_latest else time, p.break_earliest)
            yield Call("break", "", 0.0, min(arrive, start), start, start + p.break_length, 0.0, load)
            arrive = max(arrive, p.break_earliest) + p.break_length
        kind = "depot" if leg == len(path) - 2 else "stop" if k in p.stops else "tip"
        start = max(arrive, float(p.earliest[k]))
        time = start + (0.0 if kind == "depot" else float(p.service[k]))
        load = 0.0 if kind == "tip" else load + float(p.demand[k])
        yield Call(kind, p.places.ids[k], distance, arrive, start, time, float(p.demand[k]), load)


def day_faults(problem: Problem, rounds: Sequence[Round]) -> Iterator[str]:
    for (day, vehicle), used in sorted(Counter((one["day"], one["vehicle"]) for one in rounds).items()):
        if not 1 <= day <= problem.days:
            yield f"A round is on day {day}, but the days run from 1 to {problem.days}."
        elif used > (count := problem.count[problem.vehicles.index(vehicle)]):
            yield f"Day {day} has {used} rounds of the vehicle '{vehicle}', but its count is {number(count)}."


def visit_faults(problem: Problem, rounds: Sequence[Round]) -> Iterator[str]:
    days_of = defaultdict[str, list[int]](list)
    for one in rounds:
        for stop in one["stops"]:
            days_of[stop].append(one["day"])
    yield from each_once("stop", days_of, problem.places.names(problem.stops))
    for k in problem.stops:
        days, allowed = tuple(sorted(days_of[name := problem.places.ids[k]])), problem.patterns[k]
        if days and days not in allowed:
            choices = " or ".join(str(list(pattern)) for pattern in allowed[:3]) + " and so on" * (len(allowed) > 3)
            needs = counted(len(allowed[0]), "visit")
            yield f"The stop '{name}' is visited on the days {list(days)}, but needs {needs}: on {choices}."


def round_faults(problem: Problem, one: Round) -> Iterator[str]:
    sheet = list(calls(problem, one))
    yield from load_faults(problem, one["vehicle"], sheet)
    places = [call for call in sheet if call.kind != "break"]
    leg, last = one.get("break"), len(places) - 2
    if leg is not None and (isinstance(leg, bool) or not isinstance(leg, int) or not 0 <= leg <= last):
        yield f"its break must be None or one of its legs, 0 to {last}, not {leg!r}."
    elif cut := [(a.stop, b.stop) for a, b in pairwise(places) if math.isinf(b.distance)]:
        yield from (f"there is no connection from '{a}' to '{b}'." for a, b in cut)
    else:
        yield from time_faults(problem, sheet)


def load_faults(problem: Problem, vehicle: str, sheet: Sequence[Call]) -> Iterator[str]:
    v, fullest = problem.vehicles.index(vehicle), max(sheet, key=lambda call: call.load)
    if exceeds(fullest.load, capacity := problem.capacity[v]):
        yield f"it leaves '{fullest.stop}' with {number(fullest.load)}, but its capacity is {number(capacity)}."
    if exceeds(total := math.fsum(call.demand for call in sheet), most := problem.day_capacity[v]):
        yield f"it collects {number(total)}, but its day_capacity is {number(most)}."
    if problem.max_stops and (served := sum(call.kind == "stop" for call in sheet)) > problem.max_stops:
        yield f"it serves {served} stops, but max_stops is {problem.max_stops}."
    if (last := [call for call in sheet if call.kind != "break"][-2]).kind != "tip":
        yield f"it goes home from '{last.stop}', but a round must end with a tip."


def time_faults(problem: Problem, sheet: Sequence[Call]) -> Iterator[str]:
    show, by = problem.show_time, problem.break_latest
    for call in sheet:
        if call.kind == "break" and math.isinf(by):
            yield "it takes a break, but the settings have none."
        elif call.kind == "break" and exceeds(call.start, by):
            yield f"its break starts at {show(call.start)}, but break_latest is {show(by)}."
        elif call.kind != "break" and exceeds(call.start, latest := problem.latest[problem.places.index[call.stop]]):
            yield f"it reaches '{call.stop}' at {show(call.start)}, but its latest time is {show(latest)}."
    if exceeds(sheet[-1].arrive, by) and all(call.kind != "break" for call in sheet):
        yield f"it is out until {show(sheet[-1].arrive)} with no break, but break_latest is {show(by)}."


def make_plan(problem: Problem, rounds: Iterable[tuple[int, int, Sequence[int]]]) -> Plan:
    """The plan for rounds given as their day, their vehicle's position, and the positions of their stops and tips."""
    named = (
        {"day": int(day), "vehicle": problem.vehicles[vehicle], "stops": problem.places.names(path), "break": None}
        for day, vehicle, path in rounds
    )
    return {"rounds": [one | {"break": leg_for_break(problem, one)} for one in named]}


def leg_for_break(problem: Problem, one: Round) -> int | None:
    """None if the round needs no break. Else the last leg on which it breaks no rule, or the last that is in time."""
    sheet = list(calls(problem, one))
    if not exceeds(sheet[-1].arrive, problem.break_latest):
        return None
    legs = [leg for leg, call in enumerate(sheet[:-1]) if not exceeds(call.leave, problem.break_latest)][::-1]
    faultless = (leg for leg in legs if not any(time_faults(problem, list(calls(problem, {**one, "break": leg})))))
    return next(faultless, legs[0] if legs else None)
