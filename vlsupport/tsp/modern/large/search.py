"""A large tour is improved one district at a time, each small enough to have a matrix of its own.

1. Price the stops as `survey` does, but on a sparse graph, and pick the few legs at each stop that are worth trying.
2. Make a `first_tour`: of the shortest legs or, where the stops cluster, along a good tour of a sample.
3. Cut a `district` out of the tour, kick and shorten it as a small tour is, and put it back. The districts overlap,
   and the temperature falls once over the whole budget.
"""

from collections.abc import Iterator
from itertools import count

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Ints
from vlsupport.core.budget import Budget
from vlsupport.core.legs import Computed
from vlsupport.core.nearest import Finder, spots_of
from vlsupport.solving import proves
from vlsupport.tsp.modern.large import district, sparse
from vlsupport.tsp.modern.large.first_tour import first_order
from vlsupport.tsp.modern.tour import calls, full_agenda, length, new_tour

DISTRICT = 400  # stops
KICKS = 1500  # in a district, at most
SWEEPS = 8  # that a budget of few iterations is spread over
WARMTH = 1.0  # the first temperature, in the district's mean legs


def search(all_legs: Computed, rng: Generator, budget: Budget) -> tuple[Ints, float | None]:
    """The stops in order, and a lower bound. Those on one spot are served together."""
    places, spot = spots_of(all_legs)
    nearby = Finder(Computed(all_legs.points[places], all_legs.gauge), np.arange(len(places))).by_district()
    legs, spot = Computed(all_legs.points[places[nearby]], all_legs.gauge), np.argsort(nearby)[spot]
    order, bound = np.arange(len(legs)), None
    if len(legs) > 3:
        survey = sparse.survey(legs, budget.part(0.15))
        bound = sparse.lower_bound(all_legs, survey.prices[spot], budget)
        town = district.town_of(legs, survey)
        order = improve(first_order(town, survey.edges, rng, budget), town, bound or 0.0, rng, budget)
    return np.argsort(np.argsort(order)[spot], kind="stable"), bound


def improve(order: Ints, town: district.Town, bound: float, rng: Generator, budget: Budget) -> Ints:
    """The first sweep only shortens. Returns the best order met."""
    position, done = np.argsort(order), 0
    cost = shortest = town.legs[order, np.roll(order, -1)].sum()
    best, start = order.copy(), budget.used()
    budget.record(0, cost)
    for sweep, stops in districts(order, position, town, rng):
        if budget.over(done) or proves(bound, shortest):
            break
        progress = max(done / (budget.iterations or np.inf), (budget.used() - start) / (1 - start))
        kicks = kicks_now(done, len(order), budget) if sweep else 0
        cost += rework(stops, kicks, WARMTH * (1 - progress) ** 2, order, position, town, rng)
        done += kicks
        if cost < shortest:
            best[:], shortest = order, cost
            budget.record(done, cost)
    return best


def rework(
    stops: Ints, kicks: int, warmth: float, order: Ints, position: Ints, town: district.Town, rng: Generator
) -> float:
    """Search one district, in place. Returns how much longer the tour has become."""
    tour, roads, mean_leg = district.cut_out(stops, position, town)
    before, spare = length(tour, roads.distance), new_tour(calls(tour), len(tour.order))
    district.shake(tour, spare, roads, full_agenda(len(stops)), kicks, warmth * mean_leg, rng)
    district.put_back(stops[calls(tour)], order, position)
    return (length(tour, roads.distance) - before) / town.scale


def kicks_now(done: int, stops: int, budget: Budget) -> int:
    """Fewer than KICKS if the iterations would otherwise run out before they had been everywhere."""
    if budget.iterations is None:
        return KICKS
    return min(KICKS, 1 + budget.iterations * DISTRICT // (SWEEPS * stops), budget.iterations - done)


def districts(order: Ints, position: Ints, town: district.Town, rng: Generator) -> Iterator[tuple[int, Ints]]:
    """Each district with the number of its sweep. A sweep has every stop well inside some district."""
    for sweep in count():
        covered = np.zeros(len(order), bool)
        for centre in rng.permutation(len(order)).tolist():
            if not covered[centre]:
                stops = district.around(centre, DISTRICT, order, position, town.near)
                covered[stops[: int(district.INNER * len(stops))]] = True
                yield sweep, stops
