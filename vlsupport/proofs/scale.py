"""Proofs that hold whatever the size of the costs.

People write "no road" as 9999999999. Beside such a number the ordinary costs drown in rounding, and a solver proves
what is not so. But once a plan is known, no better plan pays an entry that is dearer than the whole of it. So such
entries are taken out, and a bound counts only if it comes from a problem that had none left.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import wraps
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Floats
from vlsupport.core.budget import Budget
from vlsupport.core.checking import Plan
from vlsupport.core.legs import Computed
from vlsupport.core.network import cheapest_exits
from vlsupport.solving import HUGE, PROOF_TOLERANCE, Method, Outcome

SWAMPED = 1e6  # times a usual step: on a larger cost, the tolerance of a proof may hide a whole wrong turn
ROUNDING = 1e-9  # of the cost: what even a finished proof may be off by
MOST_ENTRIES = 1_000_000  # in a larger matrix, each row that is looked at stands in for the next few


class Charge(NamedTuple):
    """An array of a problem whose entries a plan may pay for, each times the `weight` of its row."""

    field: str  # as in "depots.fixed_cost"
    weight: Floats | float = 1.0
    by_column: bool = False  # the weights belong to the columns
    capped: bool = False  # a huge entry is lowered and not removed: a plan may pay a part of it, or it cannot be blank

    def rows(self, problem: Any) -> Floats:
        entries = attrgetter(self.field)(problem)
        return entries.T if self.by_column else entries.reshape(len(entries), -1)

    def extremes(self, problem: Any) -> tuple[Floats, float]:
        """The cheapest entry above 0 of each row that has one, and the dearest entry of all."""
        if isinstance(legs := attrgetter(self.field)(problem), Computed):
            # From coordinates no entry stands for "no road", so none counts as dear.
            return (exits := cheapest_exits(legs))[exits > 0], 0.0
        rows = self.rows(problem)
        weight, stride = np.broadcast_to(self.weight, len(rows)), 1 + rows.size // MOST_ENTRIES
        cheapest = rows[::stride].min(axis=1, where=rows[::stride] > 0, initial=np.inf)
        cheapest = np.nan_to_num(cheapest, posinf=0) * weight[::stride]
        if np.isinf(dearest := rows.max(axis=1)).any():
            dearest = rows.max(axis=1, where=np.isfinite(rows), initial=0)
        return cheapest[cheapest > 0].repeat(stride), float((dearest * weight).max())

    def trimmed(self, problem: Any, ceiling: float) -> Any:
        """The problem in which each plan that pays at most `ceiling` is still a plan, and costs no more."""
        if isinstance(attrgetter(self.field)(problem), Computed):
            return problem
        rows = self.rows(problem)
        with np.errstate(divide="ignore", over="ignore"):
            limit = np.reshape(ceiling * (HUGE / 2 if self.capped else 2) / np.asarray(self.weight), (-1, 1))
        rows = np.where(np.isfinite(rows) & (rows > limit), limit if self.capped else np.inf, rows)
        entries = rows.T if self.by_column else rows.reshape(attrgetter(self.field)(problem).shape)
        return with_field(problem, self.field, np.ascontiguousarray(entries))


def with_field(whole: Any, field: str, value: Any) -> Any:
    name, _, rest = field.partition(".")
    return replace(whole, **{name: with_field(getattr(whole, name), rest, value) if rest else value})


class Sizes(NamedTuple):
    step: float  # the median of the rows' cheapest entries
    guess: float  # at a plan's cost: such a step in every row
    dearest: float


@dataclass(frozen=True)
class Scale:
    """What keeps the methods of one kind of problem to the scale of a good plan."""

    charges: Callable[[Any], list[Charge]]
    check: Callable[[Any, Plan], float]
    obstacles: Callable[[Any], list[str]]
    search: Method  # finds a first plan
    search_iterations: int = 200
    prizes: Callable[[Any], float] = lambda _: 0.0  # the most that a plan can earn back

    def guard(self, method: Method, but_for: str = "") -> Method:
        """The method, made safe. With the option `but_for` it seeks no optimum, and is left alone."""

        @wraps(method)
        def guarded(problem: Any, rng: Generator, budget: Budget, **options: Any) -> Outcome:
            if options.get(but_for):
                return method(problem, rng, budget, **options)
            return self.solve(problem, lambda trimmed: method(trimmed, rng, budget, **options), budget)

        return guarded

    def solve(self, problem: Any, run: Callable[[Any], Outcome], budget: Budget) -> Outcome:
        """Run on the problem without its huge entries, and again if a better plan shows more of them to be huge."""
        step, guess, dearest = self.sizes(problem)
        doubtful = dearest > HUGE * guess
        plan = self.first_plan(self.trimmed(problem, HUGE * guess), budget) if doubtful else None
        cost = math.inf if plan is None else self.check(problem, plan)
        prizes, trimmed, outcome = self.prizes(problem), problem, None
        while (ceiling := cost + prizes * (1 + ROUNDING)) > 0:  # the most that a better plan can pay
            if dearest > HUGE * ceiling:
                if outcome is not None and budget.over():
                    return Outcome(plan)
                trimmed = self.trimmed(problem, ceiling)
                dearest = self.sizes(trimmed).dearest
            elif outcome is not None:
                break
            outcome = run(trimmed)
            if outcome.plan is not None and (found := self.check(problem, outcome.plan)) <= cost:
                plan, cost = outcome.plan, found
        outcome = outcome or Outcome()
        if plan is None:
            return replace(outcome, bound=None) if doubtful and outcome.bound != math.inf else outcome
        if plan is not outcome.plan:
            budget.record(budget.history[-1][0] if budget.history else 0, cost)
        bound = cost if ceiling == 0 else trusted(outcome.bound, cost, max(abs(cost), prizes), step)
        return replace(outcome, plan=plan, bound=bound)

    def sizes(self, problem: Any) -> Sizes:
        cheapest, dearest = zip(*(charge.extremes(problem) for charge in self.charges(problem)), strict=True)
        steps = np.concatenate(cheapest)
        step = float(np.quantile(steps, 0.5, method="lower")) if len(steps) else math.inf
        return Sizes(step, step * max(len(steps), 1), max(dearest))

    def trimmed(self, problem: Any, ceiling: float) -> Any:
        for charge in self.charges(problem):
            problem = charge.trimmed(problem, ceiling)
        return problem

    def first_plan(self, problem: Any, budget: Budget) -> Plan | None:
        """A short search with random numbers of its own, so that the method's are as they would be without it."""
        if self.obstacles(problem):
            return None
        return self.search(problem, np.random.default_rng(0), budget.part(0.2, self.search_iterations)).plan


def trusted(bound: float | None, cost: float, size: float, step: float) -> float | None:
    """The bound, lowered if the plan has to pay or earn so much that the rest of it was lost in rounding."""
    if bound is None or size <= SWAMPED * step or abs(cost - bound) + ROUNDING * size <= step / 100:
        return bound
    return None if bound > cost + PROOF_TOLERANCE * size else bound - 10 * PROOF_TOLERANCE * size
