"""The modern method for tours: iterated local search with 3-opt moves.

1. Work out a lower bound from 1-trees, or from an assignment where the two directions differ much. It also tells which
   few legs at each stop a short tour is likely to use.
2. Shorten a nearest-neighbour tour by 3-opt moves along those legs, until none helps.
3. An iteration kicks the tour with a double bridge and shortens it again, looking only where it has changed. A shorter
   tour is kept, and now and then a slightly longer one, less often as the round cools.

Each round starts from a new tour. The search ends early if the best tour meets the bound. A problem that is too
large to have a matrix goes to `large/`.
"""

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import compiled
from vlsupport.core.budget import Budget
from vlsupport.core.legs import Computed
from vlsupport.operators.draws import below
from vlsupport.search.cooling import accepts, bursts
from vlsupport.search.units import in_units
from vlsupport.solving import Outcome
from vlsupport.tsp.modern.large import search as large
from vlsupport.tsp.modern.moves import Legs, double_bridge, nearest_neighbour_order, shorten_at
from vlsupport.tsp.modern.survey import survey
from vlsupport.tsp.modern.tour import Agenda, Tour, calls, copy_tour, full_agenda, length, new_tour, take
from vlsupport.tsp.plan import make_plan
from vlsupport.tsp.problem import Problem

WARMTH = 2.0  # the temperature at the start of a round, in average legs
ROUND = 200  # iterations in a round, for each stop
BURST = 200


def solve(problem: Problem, rng: Generator, budget: Budget) -> Outcome:
    """By default one round: 200 iterations for each stop, and at most a million."""
    n = len(problem.places)
    budget.default(iterations=min(ROUND * n, 1_000_000))
    if isinstance(problem.legs, Computed):
        order, lower_bound = large.search(problem.legs, rng, budget)
        return Outcome(make_plan(problem, order.tolist()), lower_bound)
    units, (distance,) = in_units(problem.distance)
    best = new_tour(nearest_neighbour_order(distance, np.arange(n)), n)
    if n <= 3:  # there is one tour, and its reverse
        best = min(best, new_tour(calls(best)[::-1], n), key=lambda tour: length(tour, distance))
    shortest = bound = length(best, distance)
    budget.record(0, units.cost(shortest))
    if n > 3:
        lower, roads = survey(distance, shortest, budget)
        bound = units.round_up(lower)
        for burst in bursts(budget, ROUND * n, BURST):
            if units.proves(bound, shortest):
                break
            if burst.fresh:
                tour, agenda = new_tour(nearest_neighbour_order(roads.distance, rng.permutation(n)), n), full_agenda(n)
            temperature = burst.heat * WARMTH * shortest / n
            spare, now = new_tour(calls(tour), n), length(tour, distance)
            shortest = iterate(tour, now, best, shortest, spare, roads, agenda, burst.iterations, temperature, rng)
            budget.record(burst.done, units.cost(shortest))
    return Outcome(make_plan(problem, calls(best)) if shortest < units.missing else None, units.cost(bound))


@compiled
def iterate(
    tour: Tour,
    cost: int,
    best: Tour,
    shortest: int,
    saved: Tour,
    roads: Legs,
    agenda: Agenda,
    iterations: int,
    temperature: float,
    rng: Generator,
) -> int:
    """Kick, shorten, and keep or undo, so many times. Return the length of `best`, which is kept up to date."""
    for _ in range(iterations):
        copy_tour(tour, saved)
        rise = double_bridge(tour, roads, agenda, below(len(tour.order), rng), rng)
        while agenda.size[0]:
            rise -= shorten_at(tour, roads, agenda, take(agenda))
        if accepts(rise, temperature, rng):
            cost += rise
        else:
            copy_tour(saved, tour)
        if cost < shortest:
            shortest = cost
            copy_tour(tour, best)
    return shortest
