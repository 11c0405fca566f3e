"""The modern method for medians: fast swaps, guided by a Lagrangian bound and then iterated.

1. Swap an open site for a closed one while that saves anything. Running tables price each swap in one look-up.
2. Raise a Lagrangian lower bound step by step, and every few steps start the swaps afresh from the sites that the
   relaxation opens. Often the bound then meets the best plan, which proves it and ends the search.
3. If not, an iteration kicks the plan with a few random swaps in one district and improves it again. A cheaper plan is
   kept, and now and then a slightly dearer one, less often as the round cools.
"""

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Bools, Ints, compiled, compiled_unless_tiny, inner
from vlsupport.core.budget import Budget
from vlsupport.operators.draws import below
from vlsupport.pmedian.modern.cover import Cover, loss, move_to, new_cover, toggle
from vlsupport.pmedian.modern.relaxation import Rules, new_ascent, propose
from vlsupport.pmedian.plan import make_plan
from vlsupport.pmedian.problem import Problem
from vlsupport.search.cooling import accepts, bursts
from vlsupport.search.units import in_units
from vlsupport.solving import Outcome

WARMTH = 0.02  # the temperature at the start of a round, as a share of what one site's customers cost
ROUND = 100  # iterations in a round, for each open site
BURST_WORK, DEFAULT_WORK = 5e5, 2e8  # some tens of milliseconds, and up to about ten seconds


def solve(problem: Problem, rng: Generator, budget: Budget) -> Outcome:
    """By default 200 iterations for each of the p sites, or fewer where they would take over about ten seconds."""
    sites, p = np.flatnonzero(~problem.barred), problem.p
    units, (cost,) = in_units(problem.cost.take(sites, axis=1))
    budget.default(iterations=min(2 * ROUND * p, affordable(cost, p, DEFAULT_WORK)))
    rules = Rules(problem.kept[sites], p, p)
    cover = new_cover(cost, units.missing, rules.random_sites(rng), p + 1)
    descend(cover, rules.kept)
    best, lowest, bound = cover.row.copy(), int(cover.total[0]), 0
    budget.record(0, units.cost(lowest))

    ascent, stage = new_ascent(cover, budget), budget.part(0.5)
    while not (ascent.settled or units.proves(bound, lowest) or stage.over()):
        chosen = propose(ascent, cover, rules, np.zeros(len(sites)), lowest, stage)
        bound = units.round_up(ascent.bound)
        move_to(cover, np.where(chosen, 0, -1))
        descend(cover, rules.kept)
        if cover.total[0] < lowest:
            best, lowest = cover.row.copy(), int(cover.total[0])
            budget.record(0, units.cost(lowest))

    move_to(cover, best)
    for burst in bursts(budget, ROUND * p, affordable(cost, p, BURST_WORK, most=100)):
        if units.proves(bound, lowest):
            break
        temperature = burst.heat * WARMTH * lowest / p
        lowest = iterate(cover, rules.kept, best, lowest, cover.row.copy(), burst.iterations, temperature, rng)
        budget.record(burst.done, units.cost(lowest))
    plan = make_plan(problem, sites[best[:-1] >= 0]) if lowest < units.missing else None
    return Outcome(plan, units.cost(bound))


def affordable(cost: Ints, opened: int, work: float, most: int = 1_000_000) -> int:
    """Iterations for so much work. The fewer sites are open, the more customers and choices each change touches."""
    return int(np.clip(work / (len(cost) + 10 * cost.size / opened**2), 1, most))


@compiled
def iterate(
    cover: Cover, kept: Bools, best: Ints, lowest: int, saved: Ints, iterations: int, temperature: float, rng: Generator
) -> int:
    """Kick, descend, and keep or undo, so many times. Return the cost of `best`, which is kept up to date."""
    for _ in range(iterations):
        cost = cover.total[0]
        kick(cover, kept, rng)
        descend(cover, kept)
        if not accepts(cover.total[0] - cost, temperature, rng):
            move_to(cover, saved)
            cover.changed[:] = False
            continue
        for site, row in enumerate(cover.row):
            saved[site] = row
            if cover.total[0] < lowest:
                best[site] = row
        lowest = min(lowest, cover.total[0])
    return lowest


@inner
def kick(cover: Cover, kept: Bools, rng: Generator) -> None:
    """Make up to three random swaps around one customer; half the time, the first brings in a site from anywhere."""
    sites = len(kept)
    customer = below(len(cover.first), rng)
    district = min(sites, 3 + 5 * sites // (len(cover.holder) - 2))  # the nearest sites, of which about five are open
    for k in range(1 + below(3, rng)):
        entering = cover.choices[customer, below(sites if k == 0 and rng.random() < 0.5 else district, rng)]
        start = below(district, rng)
        for place in range(start, start + sites):
            leaving = cover.choices[customer, place % sites]
            if cover.row[entering] < 0 <= cover.row[leaving] and not kept[leaving]:
                toggle(cover, entering)
                toggle(cover, leaving)
                break


@compiled_unless_tiny
def descend(cover: Cover, kept: Bools) -> None:
    """Make the best swap while it saves anything. A site that has none is passed over until its customers change."""
    while True:
        most, leaving, entering = 0, -1, -1
        cheapest = _cheapest_to_close(cover, kept)  # its best swap may lie far from any change of its own
        for row in range(1, len(cover.holder)):
            site = cover.holder[row]
            if site < 0 or kept[site] or not (cover.changed[row] or site == cheapest):
                continue
            top = 0
            for other in range(len(kept)):
                top = max(top, cover.gain[other] + cover.refund[row, other])
            cover.changed[row] = top > loss(cover, site)
            if top - loss(cover, site) > most:
                most, leaving, entering = top - loss(cover, site), site, 0
                while cover.gain[entering] + cover.refund[row, entering] < top:
                    entering += 1
        if most == 0:
            return
        toggle(cover, entering)
        toggle(cover, leaving)


@inner
def _cheapest_to_close(cover: Cover, kept: Bools) -> int:
    cheapest = -1
    for site in cover.holder[1:]:
        if site >= 0 and not kept[site] and (cheapest < 0 or loss(cover, site) < loss(cover, cheapest)):
            cheapest = site
    return cheapest
