"""A few hundred stops of a large tour, as a small tour of their own.

Where the tour leaves the district and comes back, the small tour has one leg, so cheap that it is never given up.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Floats, Ints, compiled
from vlsupport.core.legs import Computed, Gauge
from vlsupport.operators.draws import below
from vlsupport.search.cooling import accepts
from vlsupport.search.ruler import leg_between
from vlsupport.tsp.modern.large.sparse import Survey
from vlsupport.tsp.modern.moves import Legs, double_bridge, shorten_at
from vlsupport.tsp.modern.tour import Agenda, Tour, copy_tour, new_tour, take, wrap

LONGEST, FIXED = 2**44, -(2**52)  # legs are whole numbers, as in `search.units`
INNER = 0.7  # the share of a district's stops, nearest to the middle, at which kicks begin


class Town(NamedTuple):
    legs: Computed
    scale: float  # turns a leg into whole units
    prices: Ints  # in such units
    near: Ints  # these two are the survey's
    reach: Floats


def town_of(legs: Computed, survey: Survey) -> Town:
    scale = math.ldexp(LONGEST, -math.frexp(2 * legs[0].max())[1])
    return Town(legs, scale, (survey.prices * scale).astype(np.int64), survey.near, survey.reach)


@compiled
def around(centre: int, most: int, order: Ints, position: Ints, near: Ints) -> Ints:
    """The stops that are fewest steps from the centre. A step goes to a neighbour, or along the tour however far."""
    n = len(order)
    stops, seen, count = np.empty(min(most, n), np.int64), np.zeros(n, np.bool_), 1
    stops[0], seen[centre] = centre, True
    for stop in stops:
        for k in range(-2, near.shape[1]):
            other = near[stop, k] if k >= 0 else order[(position[stop] + 2 * k + 3) % n]
            if count < len(stops) and not seen[other]:
                stops[count], seen[other] = other, True
                count += 1
    return stops


def cut_out(stops: Ints, position: Ints, town: Town) -> tuple[Tour, Legs, float]:
    """The small tour and its legs, in which `stops[k]` is stop k; and its mean leg.

    One more stop, which is not on the tour, stands for all neighbours that lie outside.
    """
    order, number = np.argsort(position[stops]), np.full(len(position), len(stops))
    following, number[stops] = np.roll(order, -1), np.arange(len(stops))
    distance = priced_matrix(town.legs.points[stops], town.legs.gauge, town.scale, town.prices[stops])
    near = number[town.near[stops]]
    away = (position[stops[following]] - position[stops[order]]) % len(position) > 1
    distance[order[away], following[away]] = distance[following[away], order[away]] = FIXED
    mean_leg = town.scale * town.legs[stops[order[~away]], stops[following[~away]]].mean()
    return new_tour(order, len(stops) + 1), Legs(distance, near, True), mean_leg


@compiled
def priced_matrix(points: Floats, gauge: Gauge, scale: float, prices: Ints) -> Ints:
    n = len(points)
    distance = np.full((n + 1, n + 1), 2 * FIXED)  # so that a look along the neighbours goes on past one outside
    for a in range(n):
        for b in range(a + 1):
            distance[a, b] = distance[b, a] = int(scale * leg_between(a, b, points, gauge)) + prices[a] + prices[b]
    return distance


@compiled
def shake(tour: Tour, saved: Tour, roads: Legs, agenda: Agenda, kicks: int, temperature: float, rng: Generator) -> None:
    """Shorten the tour. Then kick, shorten, and keep or undo, so many times."""
    for kick in range(kicks + 1):
        copy_tour(tour, saved)
        rise = double_bridge(tour, roads, agenda, below(int(INNER * tour.size[0]), rng), rng) if kick else 0
        while agenda.size[0]:
            stop = take(agenda)
            if rise < -FIXED // 2:  # or else the kick has cut a fixed leg
                rise -= shorten_at(tour, roads, agenda, stop)
        if not accepts(rise, temperature, rng):
            copy_tour(saved, tour)


def put_back(stops: Ints, order: Ints, position: Ints) -> None:
    """Let the large tour call at `stops` in this order. What lay between two of them moves along with them."""
    rank = np.argsort(np.argsort(position[stops]))
    turn = (np.roll(rank, -1) - rank) % len(stops)
    step = (turn == 1).astype(np.int64) - (turn == len(stops) - 1)  # 0 where a leg is new
    copy_stretches(position[stops], step, order, position)


@compiled
def copy_stretches(starts: Ints, step: Ints, order: Ints, position: Ints) -> None:
    old, n, count = order.copy(), len(order), 0
    for k, at in enumerate(starts):
        end = starts[(k + 1) % len(starts)]
        for _ in range((end - at) * step[k] % n if step[k] else 1):
            order[count], position[old[at]] = old[at], count
            at, count = wrap(at + step[k], n), count + 1
