"""Sharing trips among trucks: the fewest trucks that fit a shift, and working days as equal as can be."""

import heapq
import math
from bisect import bisect_left, insort
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from vlsupport.core.arrays import Bools, Floats, Ints, compiled, compiled_unless_tiny
from vlsupport.core.checking import TOLERANCE, Plan
from vlsupport.core.loops import sum_of
from vlsupport.refuse.problem import Problem

__all__ = ["all_rotas", "imbalance", "share"]

Rota = list[list[int]]  # for each truck, the positions of its trips

SEARCH_STEPS = 200_000  # enough to try every rota of about fifteen trips, in a few milliseconds
MOST_LEVELLED = 2000  # trips: `level` tries each against each
TEAM = 300  # trips, of trucks that are levelled among themselves


def make_plan(problem: Problem, trips: Sequence[Sequence[int]], rota: Rota | None = None) -> Plan | None:
    """A plan from trips of place numbers, or None if they do not fit the trucks. `rota` is one known to fit."""
    if problem.max_trips and len(trips) > problem.max_trips:
        return None
    if any(problem.demand[list(trip)].sum() > problem.capacity * (1 + TOLERANCE / 2) for trip in trips):
        return None
    handling = problem.handling
    times = np.array([problem.legs[[0, *trip], [*trip, 0]].sum() + handling[[0, *trip]].sum() for trip in trips])
    if not np.isfinite(times).all():
        return None
    rota = share(times, problem.shift, problem.trucks, rota)
    return None if rota is None else {"trips": [problem.places.names(trip) for trip in trips], "trucks": rota}


def share(
    times: Sequence[float] | Floats, shift: float = math.inf, trucks: int | None = None, known: Rota | None = None
) -> Rota | None:
    """A balanced rota for `trucks`, or for the fewest trucks that fit the shift. None if none was found.

    Small cases are searched in full. In large ones the search is cut short, so the answer may be a truck too many.
    """
    times = np.array(times, float)
    limit = shift * (1 + TOLERANCE / 2)
    if not len(times) or times.max() > limit:
        return None if len(times) else []
    if len(times) > MOST_LEVELLED:
        return share_many(times, limit, trucks, known)
    if trucks is None:
        count = int(first_fit(times, limit).max()) + 1
        while count > 1 and pack(times, count - 1, limit) is not None:
            count -= 1
    else:
        count = min(trucks, len(times))
    truck_of = pack(times, count, limit)
    if truck_of is None and known is not None:
        truck_of = trucks_in(known)
    if truck_of is None:
        return None
    if 1 < count < len(times):
        level(times, truck_of, count, limit)
        search(times, by_length(times), truck_of, count, limit, True)
    return rota_of(truck_of)


def share_many(times: Floats, limit: float, trucks: int | None, known: Rota | None) -> Rota | None:
    """For thousands of trips: no search, and trucks even out their work only within teams."""
    tight = best_fit(times, limit)
    count = min(trucks or int(tight.max()) + 1, len(times))
    truck_of = longest_first(times, count)
    if np.bincount(truck_of, times).max() > limit:
        if tight.max() >= count and known is None:
            return None
        truck_of = trucks_in(known) if known and tight.max() >= count else tight
    teams = min(count, len(times) // TEAM)
    for team, trips in enumerate(groups(truck_of % teams, teams)):
        if len(trips) <= MOST_LEVELLED:
            within = truck_of[trips] // teams
            level(times[trips], within, len(range(team, count, teams)), limit)
            truck_of[trips] = within * teams + team
    return rota_of(truck_of)


def longest_first(times: Floats, count: int) -> Ints:
    """Give each trip, longest first, to the truck with the least work."""
    idlest, truck_of = [(0.0, truck) for truck in range(count)], np.zeros(len(times), np.int64)
    for trip in by_length(times):
        work, truck_of[trip] = idlest[0]
        heapq.heapreplace(idlest, (work + times[trip], idlest[0][1]))
    return truck_of


def best_fit(times: Floats, limit: float) -> Ints:
    """Give each trip, longest first, to the busiest truck that still has time for it."""
    time_left, truck_of = list[tuple[float, int]](), np.zeros(len(times), np.int64)
    for trip in by_length(times):
        k = bisect_left(time_left, (times[trip], 0))
        left, truck = time_left.pop(k) if k < len(time_left) else (limit, len(time_left))
        truck_of[trip] = truck
        insort(time_left, (left - times[trip], truck))
    return truck_of


def trucks_in(rota: Rota) -> Ints:
    """The truck of each trip."""
    truck_of = np.empty(sum(map(len, rota)), np.int64)
    for truck, positions in enumerate(filter(None, rota)):
        truck_of[positions] = truck
    return truck_of


def rota_of(truck_of: Ints) -> Rota:
    return sorted(trips.tolist() for trips in groups(truck_of, truck_of.max() + 1) if len(trips))


def groups(group_of: Ints, count: int) -> list[Ints]:
    return np.split(np.argsort(group_of, kind="stable"), np.bincount(group_of, minlength=count).cumsum()[:-1])


def imbalance(times: Sequence[float] | Floats, rota: Rota) -> float:
    """Equation (2): the sum over trucks of (working time − mean working time)²."""
    work = [sum(times[trip] for trip in truck) for truck in rota]
    mean = sum(work) / len(work)
    return float(sum((time - mean) ** 2 for time in work))


def all_rotas(trips: Sequence[int], sizes: Sequence[int]) -> Iterator[Rota]:
    """Every way to deal the trips to interchangeable trucks that make `sizes` trips each."""
    if not sizes:
        yield []
        return
    first, *others = trips
    for size in sorted(set(sizes)):  # the truck that has the first trip may be of any size still left
        sizes_left = list(sizes)
        sizes_left.remove(size)
        for mates in combinations(others, size - 1):
            for rest in all_rotas([trip for trip in others if trip not in mates], sizes_left):
                yield [[first, *mates], *rest]


def pack(times: Floats, count: int, limit: float) -> Ints | None:
    """A truck for each trip so that `count` trucks keep within the limit, by ever more patient means."""
    if times.sum() > count * limit:
        return None
    truck_of = longest_first(times, count)
    if np.bincount(truck_of, times).max() <= limit:
        return truck_of
    if (fitted := first_fit(times, limit)).max() < count:
        return fitted
    level(times, truck_of, count, math.inf)
    if np.bincount(truck_of, times).max() <= limit or search(times, by_length(times), truck_of, count, limit, False):
        return truck_of
    return None


def first_fit(times: Floats, limit: float) -> Ints:
    """Give each trip, longest first, to the first truck that still has time for it."""
    work, truck_of = np.zeros(len(times)), np.zeros(len(times), np.int64)
    for trip in by_length(times):
        truck_of[trip] = (work + times[trip] <= limit).argmax()
        work[truck_of[trip]] += times[trip]
    return truck_of


def by_length(times: Floats) -> Ints:
    return np.argsort(-times, kind="stable")


@compiled_unless_tiny
def level(times: Floats, truck_of: Ints, count: int, limit: float) -> None:
    """Move and swap trips, in place, while that brings two trucks' working times nearer."""
    work = np.zeros(count)
    for trip in range(len(times)):
        work[truck_of[trip]] += times[trip]
    least = 1e-9 * sum_of(times)
    for _ in range(30):
        before = work.copy()
        for a in range(len(times)):
            for b in range(-1, len(times)):  # b = −1 moves trip a to the idlest truck, with nothing in return
                giver, taker = truck_of[a], truck_of[b] if b >= 0 else work.argmin()
                passed = times[a] - (times[b] if b >= 0 else 0.0)
                if least < passed < work[giver] - work[taker] - least and work[taker] + passed <= limit:
                    work[giver] -= passed
                    work[taker] += passed
                    truck_of[a] = taker
                    if b >= 0:
                        truck_of[b] = giver
        if (work == before).all():
            return


@compiled
def search(times: Floats, order: Ints, truck_of: Ints, count: int, limit: float, improve: bool) -> bool:
    """Depth-first search for a rota within the limit or, to `improve`, for the most even one. Writes to `truck_of`."""
    work = np.zeros(count)
    best = np.inf
    if improve:
        for trip in order:
            work[truck_of[trip]] += times[trip]
        best = least_squares(work, sum_of(times))
        work = np.zeros(count)
    choice, opens = np.full(len(times), -1), np.zeros(len(times), np.bool_)
    depth, total = 0, sum_of(times)
    for _ in range(SEARCH_STEPS * 5 // max(count, 5)):
        if not next_truck(times[order[depth]], work, limit, choice, opens, depth):
            depth -= 1
            if depth < 0:
                break
        elif least_squares(work, total) < best * (1 - 1e-12):
            if depth + 1 < len(times):
                depth += 1
                continue
            best = least_squares(work, total)
            for k in range(len(times)):
                truck_of[order[k]] = choice[k]
            if not improve:
                break
    return best < np.inf


@compiled
def next_truck(time: float, work: Floats, limit: float, choice: Ints, opens: Bools, depth: int) -> bool:
    """Pass the trip at `depth` on to the next truck with room. Idle trucks are alike, so only one is tried."""
    first = choice[depth] + 1
    if choice[depth] >= 0:
        work[choice[depth]] = 0.0 if opens[depth] else work[choice[depth]] - time
        first = len(work) if opens[depth] else first
    for truck in range(first, len(work)):
        if work[truck] + time <= limit:
            choice[depth], opens[depth] = truck, work[truck] == 0
            work[truck] += time
            return True
    choice[depth] = -1
    return False


@compiled
def least_squares(work: Floats, total: float) -> float:
    """The least sum of squared working times if the rest of `total` could be poured in like water."""
    mean = total / len(work)
    squares, rest, low = 0.0, total, len(work)
    for time in work:
        if time > mean:
            squares, rest, low = squares + time**2, rest - time, low - 1
    if sum_of(work) < total * (1 - 1e-12) and low > 0:
        return squares + rest**2 / low
    squares = 0.0
    for time in work:
        squares += time * time
    return squares
