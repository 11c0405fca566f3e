"""Why a plan leaves an optional stop out: what stands in the way of adding it, with the routes as they are."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.checking import TOLERANCE, Plan
from vlsupport.core.legs import Computed
from vlsupport.core.nearest import Finder
from vlsupport.packaging.problem import Problem

# Each in turn rules out some of the places where a stop could go. The one that leaves none is the stop's reason.
REASONS = "no road", "not worth the trip", "no room", "no time"
OVERLOOKED = "overlooked by the search"
NEARBY = 30  # in a large town, a stop is tried only beside so many of the visited stops
AT_ONCE = 200  # skipped stops


class Gaps(NamedTuple):
    """The legs of routes, into each of which a stop might be put."""

    before: Ints
    after: Ints
    length: Floats
    leave: Floats  # the earliest time to set out on the leg
    due: Floats  # the latest time to end it
    delivery_room: Floats  # a delivery is on board from the depot to the gap
    pickup_room: Floats  # and a pickup from the gap to the depot


def reasons(problem: Problem, plan: Plan) -> dict[str, str]:
    """Each skipped stop with its reason."""
    if not plan["skipped"]:
        return {}
    routes = [(route["vehicle"], route["stops"]) for route in plan["routes"] if route["stops"]]
    used = Counter(vehicle for vehicle, _ in routes)
    routes += [(name, []) for name, count in zip(problem.vehicles, problem.count, strict=True) if used[name] < count]
    gaps = Gaps(*map(np.concatenate, zip(*(gaps_in(problem, *route) for route in routes), strict=True)))
    skipped, found = np.array([problem.places.index[stop] for stop in plan["skipped"]]), list[str]()
    visited, finder = gaps.after[gaps.after > 0], None
    if isinstance(problem.legs, Computed) and len(visited) > NEARBY:
        finder = Finder(problem.legs, visited)
    gap_before, empty = np.zeros(len(problem.places), int), np.flatnonzero(gaps.before == gaps.after)
    gap_before[gaps.after] = np.arange(len(gaps.after))
    for stops in np.array_split(skipped, 1 + len(skipped) // AT_ONCE):
        if finder is None:
            found += judged(problem, stops, gaps)
        else:
            beside = gap_before[finder.nearest(stops, NEARBY)]
            tried = np.hstack([beside, beside + 1, np.tile(empty, (len(stops), 1))])
            found += judged(problem, stops, Gaps(*(column[tried] for column in gaps)), " on the routes nearby")
    return dict(zip(plan["skipped"], found, strict=True))


def gaps_in(problem: Problem, vehicle: str, stops: Sequence[str]) -> Gaps:
    p, path = problem, np.array([0, *(problem.places.index[stop] for stop in stops), 0])
    before, after = path[:-1], path[1:]
    length = p.legs[before, after] if stops else np.zeros(1)
    leave, due = [p.earliest[0] + p.service[0]], [p.latest[0] * (1 + TOLERANCE)]
    for k, way in zip(after[:-1], length[:-1], strict=True):
        leave.append(max(leave[-1] + way / p.speed, p.earliest[k]) + p.service[k])
    for k, way in zip(before[:0:-1], length[:0:-1], strict=True):
        due.append(min(due[-1] - way / p.speed - p.service[k], p.latest[k] * (1 + TOLERANCE)))
    load = p.delivery[path].sum() + (p.pickup - p.delivery)[before].cumsum()
    room = p.capacity[p.vehicles.index(vehicle)] * (1 + TOLERANCE) - load
    rooms = np.minimum.accumulate(room), np.minimum.accumulate(room[::-1])[::-1]
    return Gaps(before, after, length, np.array(leave), np.array(due[::-1]), *rooms)


def judged(problem: Problem, stops: Ints, gaps: Gaps, where: str = "") -> list[str]:
    """The reason of each stop. The gaps are the same for all, or have a row for each."""
    k = stops[:, None]
    p, there, onward = problem, problem.legs[gaps.before, k], problem.legs[k, gaps.after]
    start = np.maximum(gaps.leave + there / p.speed, p.earliest[k])
    passed = [
        np.isfinite(there + onward),
        there + onward < (gaps.length + p.prize[k]) * (1 - TOLERANCE),
        (p.delivery[k] <= gaps.delivery_room) & (p.pickup[k] <= gaps.pickup_room),
        (start <= p.latest[k] * (1 + TOLERANCE)) & (start + p.service[k] + onward / p.speed <= gaps.due),
    ]
    still_possible = np.logical_and.accumulate(passed).any(axis=2)
    return [OVERLOOKED if row.all() else REASONS[row.argmin()] + where for row in np.transpose(still_possible)]
