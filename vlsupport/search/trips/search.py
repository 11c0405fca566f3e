"""The search as a whole: cool the plan once, and then anneal small parts of it again and again.

A cooling makes its mistakes here and there, and another try at a part may mend them.
"""

import math
from functools import partial

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Ints
from vlsupport.core.budget import Budget
from vlsupport.search.parts import Chart
from vlsupport.search.routing.search import POLISH
from vlsupport.search.team import expected_iterations, portion, together
from vlsupport.search.trips.annealing import COLD, Cooled, Stage, anneal
from vlsupport.search.trips.town import Town, Trips

HOT, WARM = 0.8, 0.45  # the first temperatures, in mean legs between stops: of the cooling, and of each further try
SLOW, SHARE = 2000, 0.4  # the cooling ends once it has had so many iterations a stop, and this share of the budget
AMPLE = 100  # iterations a stop: with fewer, the cooling starts cooler, since it could not rebuild what it melted
STAGES, STAGE = 12, 40  # at most so many stages, each with new parts and at least so many iterations a stop
PART_TRIPS, PART_STOPS = 30, (1000, 3000)  # the parts of the cooling have so many trips, within these limits
SHARED = 150  # stops for each worker at least, or else the workers are rivals that each cool the whole plan
TRY_STOPS, TRY = (80, 180), 200  # the part for a further try has so many stops, and so many iterations for each
MELTED = 0.3  # of a try: only plans from then on count, or it would mostly hand back the one that it began with
DRIFT = 1.0  # in mean legs between stops: by how much a try may at first be worse and yet be kept, on average


class Search:
    def __init__(self, town: Town, trips: Trips, rng: Generator, budget: Budget, workers: int = 1) -> None:
        self.town, self.rng, self.budget, self.workers = town, rng, budget, workers
        self.stops, self.done, self.cost = len(town.demand) - 1, 0, math.inf
        self.offer(trips)

    def run(self, polish: bool = False) -> Trips:
        """The best plan found."""
        expected = expected_iterations(self.budget, self.workers) / self.stops
        if polish:
            self.cool(COLD, 1, POLISH)
        hot = max(HOT * min(1, expected / AMPLE), COLD)
        self.cool(hot, int(np.clip(expected / STAGE, 1, STAGES)), 1 - POLISH * polish)
        trips = self.best
        inside = np.concatenate([self.town.legs[trip[:-1], trip[1:]] for trip in trips])
        drift = DRIFT * inside.sum() / max(len(inside), 1)
        while self.stops > 1 and self.cost and not self.budget.over(self.done):
            trips = self.try_again(trips, drift * (1 - self.budget.used(self.done)) * self.rng.exponential())
            self.offer(trips)
        return self.best

    def cool(self, hot: float, stages: int, share: float) -> None:
        """Each stage cuts the plan into new parts, so that no border stays where it is."""
        trips, stage = self.best, Stage(hot)
        for k in range(stages):
            stage, parts = stage._replace(start=k / stages, end=(k + 1) / stages), self.cut(trips)
            visits, cooled = sum(size(trips, part) for part in parts), list[Cooled]()
            room = self.room(trips, len(parts))
            for first in range(0, len(parts), self.workers):
                if self.budget.over(self.done):
                    break
                wave = parts[first : first + self.workers]
                work = share / stages * sum(size(trips, part) for part in wave) / visits
                budgets = [portion(self.budget, work / len(wave), work) for _ in wave]
                cooled += self.anneal(trips, wave, room[first:], stage, budgets, SLOW / stages)
            if not cooled:
                return
            self.offer(self.merged(trips, parts, [one.best for one in cooled]))
            trips = self.merged(trips, parts, [one.last for one in cooled], math.inf)
            stage = stage._replace(price=float(np.median([one.price for one in cooled])))

    def cut(self, trips: Trips) -> list[Ints]:
        """As many parts as their size demands, and as keep all workers busy."""
        count = math.ceil(self.stops / np.clip(PART_TRIPS * self.stops / len(trips), *PART_STOPS))
        if count == 1 and (self.stops < SHARED * self.workers or len(trips) < 4 * self.workers):
            return [np.arange(len(trips))] * self.workers
        return Chart(trips, self.town.legs).split(self.workers * math.ceil(count / self.workers), self.rng)

    def try_again(self, trips: Trips, allowance: float) -> Trips:
        """A part for each worker. They are apart if the plan is large enough."""
        chart, parts, stops = Chart(trips, self.town.legs), list[Ints](), self.rng.uniform(*TRY_STOPS)
        for _ in range(self.workers):
            parts.append(chart.around(stops, parts, self.rng))
        left = ((self.budget.iterations or math.inf) - self.done) / self.workers
        iterations = math.ceil(min(TRY * max(size(trips, part) for part in parts), left))
        budgets = [self.budget.part(1, iterations) for _ in parts]
        cooled = self.anneal(trips, parts, self.room(trips, len(parts)), Stage(WARM, forget_until=MELTED), budgets)
        return self.merged(trips, parts, [one.best for one in cooled], allowance)

    def room(self, trips: Trips, parts: int) -> Ints:
        """The trips that the plan may still gain, dealt out among the parts."""
        return (self.town.most_trips - len(trips) + np.arange(parts)) // parts

    def anneal(
        self, trips: Trips, parts: list[Ints], room: Ints, stage: Stage, budgets: list[Budget], slow: float = math.inf
    ) -> list[Cooled]:
        """The parts side by side. Each may gain no more trips than its entry of `room`."""
        jobs = []
        for part, most, budget, rng in zip(parts, room, budgets, self.rng.spawn(len(parts)), strict=False):
            spares = min(2 + len(part) // 20, int(most))
            progress = partial(progress_of, budget, slow * size(trips, part))
            jobs.append(partial(anneal, [trips[k] for k in part], spares, stage, budget, progress, self.town, rng))
        cooled = together(jobs)
        self.done += sum(one.iterations or budget.iterations or 0 for one, budget in zip(cooled, budgets, strict=True))
        return cooled

    def merged(self, trips: Trips, parts: list[Ints], new: list[Trips], allowance: float = 0.0) -> Trips:
        """The plan with new trips for each part that they do not worsen by more than the allowance.

        Of parts that overlap, the one that gains most has its way.
        """
        rises = [
            self.town.cost(one) - self.town.cost([trips[k] for k in part])
            for part, one in zip(parts, new, strict=False)
        ]
        stays, added = np.ones(len(trips), bool), []
        for k in np.argsort(rises, kind="stable"):
            if rises[k] <= allowance and stays[parts[k]].all():
                stays[parts[k]] = False
                added += new[k]
        return [trips[k] for k in np.flatnonzero(stays)] + added

    def offer(self, trips: Trips) -> None:
        if (cost := self.town.cost(trips)) <= self.cost:
            self.best, self.cost = trips, cost
            self.budget.record(min(self.done, self.budget.iterations or self.done), self.town.base_cost + cost)


def size(trips: Trips, part: Ints) -> int:
    return sum(len(trips[k]) for k in part)


def progress_of(budget: Budget, slow: float, done: int) -> float:
    used = 1.0 if budget.over(done) else budget.used(done)
    return max(used, min(used / SHARE, done / slow))
