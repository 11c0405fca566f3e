"""The reasons, seen without any search, why no plan exists."""

import math
from collections.abc import Iterator

import numpy as np

from vlsupport.core.arrays import Floats
from vlsupport.core.checking import exceeds, number
from vlsupport.core.errors import counted, listed
from vlsupport.core.network import cut_off, shortest_from
from vlsupport.rounds.problem import Problem


def obstacles(problem: Problem) -> list[str]:
    found = [*too_heavy(problem), *cut_off(problem.legs, problem.places.ids, problem.stops)]
    return found or [*out_of_time(problem)] or [*too_few_trucks(problem)]


def advice(problem: Problem) -> str:
    """What to try when a search has found no plan, though no obstacle shows."""
    p, first = problem, "No plan was found within the budget. One may still exist: allow more"
    if math.isinf(trucks := p.count.sum()):
        return f"{first}. Trucks are not limited, so look at missing roads and at the tightest windows."
    hours = trucks * p.days * (p.latest[0] - p.earliest[0])
    busy = f", and service alone takes {p.service @ p.visits / hours:.0%} of the time" if 0 < hours < math.inf else ""
    return (
        f"{first}. The usual cause is too few trucks: the vehicles' count allows {counted(int(trucks), 'round')} a day"
        f"{busy}. Raise count by one at a time, or try longer hours at the depot, the tips or the stops."
    )


def too_heavy(problem: Problem) -> Iterator[str]:
    most = np.minimum(problem.capacity, problem.day_capacity).max()
    rule = "capacity" if most == problem.capacity.max() else "capacity within a day_capacity"
    for k in problem.stops:
        if exceeds(problem.demand[k], most):
            name, demand = problem.places.ids[k], number(problem.demand[k])
            yield f"The stop '{name}' has a demand of {demand}, but the largest {rule} is {number(most)}."


def out_of_time(problem: Problem) -> Iterator[str]:
    """Stops that even a round of their own cannot serve, by the shortest ways, which may be detours."""
    d, tips = problem.legs, problem.tips
    out, onward, home = d[0], d[:, tips], d[tips, 0]
    doubtful = [k for k in problem.stops if why_not(problem, k, out[k], onward[k], home)]
    if doubtful:
        out, home = shortest_from(d), shortest_from(d.T)[tips]
        to_tips = np.array([shortest_from(d.T, tip) for tip in tips])
        yield from filter(None, (why_not(problem, k, out[k], to_tips[:, k], home) for k in doubtful))


def why_not(problem: Problem, stop: int, out: float, to_tips: Floats, home: Floats) -> str:
    """What keeps a truck from driving to a stop, a tip and home, over these distances. Nothing, if it can."""
    p, name, show = problem, problem.places.ids[stop], problem.show_time
    ways = [(tip, np.array([out, a, b]) / p.speed) for tip, a, b in zip(p.tips, to_tips, home, strict=True)]
    if not (ways := [(tip, legs) for tip, legs in ways if np.isfinite(legs).all()]):
        return f"No road leads from '{name}' by way of a tip back to '{p.places.ids[0]}'."
    timed = [(tip, starts(p, stop, tip, legs, None)) for tip, legs in ways]
    if exceeds(start := timed[0][1][0], p.latest[stop]):
        return (
            f"No truck can reach the stop '{name}' before {show(start)}, but its latest time is {show(p.latest[stop])}."
        )
    if not (homes := [times[2] for tip, times in timed if not exceeds(times[1], p.latest[tip])]):
        tip, times = min(timed, key=lambda way: way[1][1] - p.latest[way[0]])
        return (
            f"No truck that serves the stop '{name}' finds a tip open: it reaches '{p.places.ids[tip]}' at "
            f"{show(times[1])} at best, but its latest time is {show(p.latest[tip])}."
        )
    if exceeds(min(homes), p.latest[0]):
        return (
            f"No truck that serves the stop '{name}' can unload and be home before {show(min(homes))}, "
            f"but the latest time at the depot '{p.places.ids[0]}' is {show(p.latest[0])}."
        )
    if not exceeds(min(homes), p.break_latest):
        return ""
    for tip, times in ((tip, starts(p, stop, tip, legs, leg)) for tip, legs in ways for leg in range(3)):
        if math.isfinite(times[2]) and not any(map(exceeds, times, p.latest[[stop, tip, 0]])):
            return ""
    return (
        f"A truck that serves the stop '{name}' is out until {show(min(homes))} at best, but cannot fit in a break of "
        f"{number(p.break_length)} that starts between {show(p.break_earliest)} and {show(p.break_latest)}."
    )


def starts(problem: Problem, stop: int, tip: int, legs: Floats, break_on: int | None) -> list[float]:
    """When service starts at the stop and the tip, and when the truck is home. Infinite if the break is too late."""
    p, time, found = problem, float(problem.earliest[0]), []
    for leg, place in enumerate((stop, tip, 0)):
        arrive = time + legs[leg]
        if leg == break_on:
            arrive = math.inf if exceeds(time, p.break_latest) else max(arrive, p.break_earliest) + p.break_length
        found.append(max(arrive, p.earliest[place]))
        time = found[-1] + p.service[place]
    return found


def too_few_trucks(problem: Problem) -> Iterator[str]:
    """The work of the whole plan, and that of the stops which have no choice of day, against all that trucks can do."""
    p, trucks = problem, problem.count.sum()
    if math.isinf(trucks):
        return
    limits = {
        "demand": (p.demand, (p.count * p.day_capacity).sum(), "their day_capacity"),
        "service": (p.service, trucks * (p.latest[0] - p.earliest[0]), "the depot's hours"),
        "number": (np.ones(len(p.places)), trucks * (p.max_stops or math.inf), "max_stops"),
    }
    fixed = {day: [k for k in p.stops if all(day in days for days in p.patterns[k])] for day in range(1, p.days + 1)}
    for word, (amounts, most, rule) in limits.items():
        fleet = f"{counted(int(trucks), 'truck')} can do at most"
        if exceeds(total := (amounts * p.visits).sum(), p.days * most):
            yield (
                f"The {word} of all visits comes to {number(total)}, "
                f"but in {counted(p.days, 'day')} {fleet} {number(p.days * most)}, by {rule}."
            )
            continue
        for day, stops in fixed.items():
            if exceeds(total := amounts[stops].sum(), most):
                yield (
                    f"The {word} of the stops {listed(p.places.names(stops))}, which must be visited on day {day}, "
                    f"comes to {number(total)}, but {fleet} {number(most)}, by {rule}."
                )
