"""The one road from a problem to a checked result, whichever the problem and the method."""

import inspect
import math
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from vlsupport.core.budget import Budget
from vlsupport.core.checking import Plan
from vlsupport.core.errors import InputError, unknown
from vlsupport.core.options import KINDS, is_kind, require_whole
from vlsupport.core.progress import showing_progress
from vlsupport.result import Display, Result, Status
from vlsupport.start import Start, fit_start

# A bound this near the cost, relatively, proves it: what is left is the rounding in HiGHS.
PROOF_TOLERANCE = 1e-7
HUGE = 1000  # times a good plan's cost: beside a dearer entry, a bound is not trusted


@dataclass(frozen=True)
class Outcome:
    """What a method hands back. It makes no claim about the cost: `check` works that out."""

    plan: Plan | None = None
    bound: float | None = None  # no plan costs less; infinite when no plan exists
    reason: str = ""  # why there is no plan
    history: pd.DataFrame | None = None  # by default, what the method told `budget.record`
    details: dict[str, Any] = field(default_factory=dict)


# method(problem, rng, budget, *, option=default, ...)
Method = Callable[..., Outcome]


@dataclass(frozen=True, kw_only=True)
class Family(Display):
    """What the shared code needs to know about one kind of problem."""

    methods: Mapping[str, Method]  # the first is the default
    read: Callable[..., Any]
    check: Callable[[Any, Plan], float]
    obstacles: Callable[[Any], list[str]]  # quick proofs that no plan exists

    def options(self, method: str) -> dict[str, Any]:
        """The options that a method takes, with their defaults."""
        if method not in self.methods:
            raise InputError(unknown("method", method, self.methods))
        parameters = inspect.signature(self.methods[method]).parameters.values()
        return {p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY and p.name != "start"}

    def solve(
        self,
        problem: Any,
        method: str | None = None,
        *,
        seed: int = 0,
        iterations: int | None = None,
        seconds: float | None = None,
        progress: bool = False,
        start: Any = None,
        **options: Any,
    ) -> Result:
        """Solve `problem` by the method "modern" (the default), "exact" or "paper", and check the plan.

        The search ends after `iterations` or `seconds`, whichever comes first; with neither, the method picks a
        budget. A seed and `iterations` always give the same result. Other keywords are the method's own options.

        For routes, `start` is today's plan: a plan, a result, a saved plan, or a table of routes. The result is never
        worse than a valid start, and `result.start` says what that costs and which rules it breaks.
        """
        method = method or next(iter(self.methods))
        self._validate(problem, method, options)
        require_whole(0, seed=seed)
        budget = Budget(iterations, seconds)
        today = None if start is None else self._fit(start, problem)
        run = self.methods[method]
        if today and self.routing and method == self.routing.improver:
            run = partial(run, start=today.plan)
        with budget.running(), showing_progress(budget, method) if progress else nullcontext():
            if obstacles := self.obstacles(problem):
                outcome = Outcome(bound=math.inf, reason=str(InputError(*obstacles)))
            else:
                outcome = run(problem, np.random.default_rng(seed), budget, **options)
            spent = budget.elapsed
        cost = None if outcome.plan is None else float(self.check(problem, outcome.plan))
        if today and today.valid and (cost is None or today.cost <= cost):  # no one should change for nothing
            outcome, cost = replace(outcome, plan=today.plan), today.cost
            budget.record(budget.history[-1][0] if budget.history else 0, cost)
        status, bound = judge(cost, outcome.bound)
        history = outcome.history
        return Result(
            status=status,
            cost=cost,
            bound=bound,
            plan=outcome.plan,
            reason="" if cost is not None else outcome.reason or REASONS[status],
            history=pd.DataFrame(budget.history, columns=["iteration", "best"]) if history is None else history,
            details=outcome.details,
            method=method,
            seed=int(seed),
            options={"iterations": budget.iterations, "seconds": budget.seconds, **options}
            | ({"start": today.plan} if today else {}),
            seconds=spent,
            compile_seconds=budget.compiling.seconds,
            interrupted=budget.interrupted,
            problem=problem,
            family=self,
            start=today,
        )

    def _fit(self, start: Any, problem: Any) -> Start:
        if self.routing is None:
            raise InputError(f"{self.name} takes no start. Only rounds, refuse and packaging begin from today's plan.")
        return fit_start(start, self.name, problem, self.routing, self.check)

    def _validate(self, problem: Any, method: str, options: dict[str, Any]) -> None:
        defaults = self.options(method)
        faults = [unknown(f"option of the {method} method", name, defaults) for name in options if name not in defaults]
        for name in options.keys() & defaults.keys():
            kind = type(defaults[name]).__name__
            if kind in ("int", "float", "bool") and not is_kind(options[name], kind):
                faults.append(f"{name} must be {KINDS[kind][1]}, not {options[name]!r}.")
        if not type(problem).__module__.startswith(f"vlsupport.{self.name}."):
            faults.append(f"{self.name}.solve needs a problem from {self.name}.read or {self.name}.example.")
        if faults:
            raise InputError(*faults)


REASONS = {
    "infeasible": "It is proved that no plan meets all the constraints.",
    "not_found": "No plan was found within the budget. One may still exist: allow more, or try another method.",
}


def proves(bound: float, cost: float) -> bool:
    """Whether a search may stop. It is stricter than `judge`, so that rounding cannot cost the status "optimal"."""
    return bound >= cost * (1 - PROOF_TOLERANCE / 2)


def judge(cost: float | None, bound: float | None) -> tuple[Status, float | None]:
    """The status that a checked cost and a lower bound add up to, and the bound to report."""
    if bound is not None and not bound > -math.inf:
        bound = None
    if cost is None:
        return ("infeasible", None) if bound == math.inf else ("not_found", bound)
    if bound is None or bound > cost + PROOF_TOLERANCE * abs(cost):  # a bound above a checked plan is no bound
        return "feasible", None
    if bound >= cost - PROOF_TOLERANCE * abs(cost):
        return "optimal", cost
    return "feasible", float(bound)
