"""The modern method for parking: one iterated local search that chooses the lots and their order together.

It joins the searches for medians and for tours. Running tables give what any add, drop or swap of lots does to the
walking; the detour that it makes or saves gives the driving; and 3-opt moves mend the tour around each change.

1. Raise a Lagrangian lower bound in which a lot costs only half its shortest legs in and out. It is close where
   walking is most of the cost, and loose where driving is. The lots that it opens start the search.
2. An iteration kicks the plan (it reorders the tour, drops a run of lots or adds a few) and improves it again, looking
   only where it has changed. A cheaper plan is kept, and now and then a dearer one, less often as the round cools.

Each later round starts from lots drawn at random.
"""

import numpy as np
from numpy.random import Generator

from vlsupport.arrays import Ints, compiled
from vlsupport.budget import Budget
from vlsupport.iterated.cooling import accepts, bursts
from vlsupport.iterated.units import in_units, sorted_rows
from vlsupport.parking.moves import RUIN, descend, kick
from vlsupport.parking.plan import to_plan
from vlsupport.parking.problem import Problem
from vlsupport.pmedian.cover import Cover, move_to, new_cover
from vlsupport.pmedian.modern import burst_length
from vlsupport.pmedian.relaxation import Rules
from vlsupport.solving import Outcome
from vlsupport.tsp.moves import Roads, nearest_neighbour_order
from vlsupport.tsp.tour import Agenda, Tour, calls, copy_tour, full_agenda, length, new_tour

WARMTH = 0.3
ROUND = 200  # iterations in a round, for each lot


def solve(problem: Problem, rng: Generator, budget: Budget) -> Outcome:
    lots = np.flatnonzero(~problem.barred)
    m = len(lots)
    budget.default(iterations=ROUND * m)
    units, (drive, walk) = in_units(problem.drive[np.ix_(lots, lots)], problem.walk_cost[:, lots])
    kept = problem.kept[lots]
    rules = Rules(kept, int(kept.sum()), m) if problem.p is None else Rules(kept, problem.p + 1, problem.p + 1)
    near = sorted_rows(np.where(np.eye(m, dtype=bool), -1, drive))[1][:, 1:].copy()
    roads = Roads(drive, near, np.array_equal(drive, drive.T))
    start = random_lots(rules, rng)
    cover = new_cover(walk, units.missing, start, min(m, rules.most + RUIN))
    tour, agenda = start_from(start, cover, roads, rules)
    best, lowest = new_tour(calls(tour), m), length(tour, drive) + int(cover.total[0])
    budget.record(0, units.cost(lowest))
    bound = 0
    for burst in bursts(budget, ROUND * m, burst_length(walk, int(tour.size[0]))):
        if units.proves(bound, lowest):
            break
        if burst.restart:
            tour, agenda = start_from(random_lots(rules, rng), cover, roads, rules)
        temperature = burst.heat * WARMTH * length(best, drive) / best.size[0]
        spare, driving = new_tour(calls(tour), m), length(tour, drive)
        lowest = iterate(
            tour, cover, roads, rules, agenda, driving, best, lowest, spare, burst.iterations, temperature, rng
        )
        budget.record(burst.done, units.cost(lowest))
    return Outcome(to_plan(problem, lots[calls(best)]) if lowest < units.missing else None, units.cost(bound))


def random_lots(rules: Rules, rng: Generator) -> Ints:
    return np.lexsort((rng.random(len(rules.kept)), ~rules.kept))[: rng.integers(rules.fewest, rules.most + 1)]


def start_from(lots: Ints, cover: Cover, roads: Roads, rules: Rules) -> tuple[Tour, Agenda]:
    """Tour these lots, set `cover` to them, and descend."""
    m = len(rules.kept)
    tour, agenda = new_tour(nearest_neighbour_order(roads.distance, lots), m), full_agenda(m)
    move_to(cover, tour.position)
    descend(tour, cover, roads, rules, agenda)
    return tour, agenda


@compiled
def iterate(
    tour: Tour,
    cover: Cover,
    roads: Roads,
    rules: Rules,
    agenda: Agenda,
    driving: int,
    best: Tour,
    lowest: int,
    saved: Tour,
    iterations: int,
    temperature: float,
    rng: Generator,
) -> int:
    """Kick, descend, and keep or undo, so many times. Return the cost of `best`, which is kept up to date."""
    for _ in range(iterations):
        copy_tour(tour, saved)
        walking = cover.total[0]
        rise = kick(tour, cover, roads, rules, agenda, rng) + descend(tour, cover, roads, rules, agenda)
        if accepts(rise + cover.total[0] - walking, temperature, rng):
            driving += rise
        else:
            copy_tour(saved, tour)
            move_to(cover, tour.position)
        if driving + cover.total[0] < lowest:
            lowest = driving + cover.total[0]
            copy_tour(tour, best)
    return lowest
