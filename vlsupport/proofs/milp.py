"""Mixed-integer models for HiGHS, written with arrays of variables."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.budget import Budget
from vlsupport.solving import HUGE

EXACT_SECONDS = 60.0  # what `exact` allows itself when the caller sets no budget

Status = highspy.HighsModelStatus
FINISHED = Status.kOptimal, Status.kModelEmpty, Status.kInfeasible, Status.kUnboundedOrInfeasible
CUT_SHORT = Status.kTimeLimit, Status.kInterrupt, Status.kSolutionLimit, Status.kObjectiveBound

Term = tuple[ArrayLike, ArrayLike]  # (coefficients, variables)


@dataclass(frozen=True)
class Solution:
    values: Floats | None  # by variable number, the integer ones rounded; None if HiGHS found no solution
    cost: float  # infinite with no solution
    bound: float  # infinite when the model is proved infeasible
    optimal: bool


def cost_unit(usual: float, costs: Floats, known: float | None) -> float:
    """The unit in which HiGHS gets these costs. Its tolerances are absolute, so a good plan must cost many units.

    That is the `usual` one if it suits a plan of the `known` cost, which is infinite if a search found none.
    """
    dearest = float(np.abs(costs).max(where=np.isfinite(costs), initial=0))
    known = dearest / HUGE if known == math.inf else known
    if not dearest or (dearest <= 1e8 * usual and (known is None or known >= 100 * usual)):
        return usual
    return 2.0 ** round(math.log2(max((known or 0) / 1e4, dearest / 1e7)))  # a power of two changes no digit


def accepted(status: highspy.HighsStatus, what: str) -> None:
    """HiGHS raises nothing: it returns a status, and goes on with a model that is not the one meant."""
    if status == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS refused {what}.")


class Model:
    """A minimisation on one core. A variable is just its number, so arrays of them can be sliced at will."""

    def __init__(self, **highs_options: Any) -> None:
        self.highs = highspy.Highs()
        # HiGHS calls a gap of 0.01% optimal unless it is told otherwise.
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0, **highs_options}
        for name, value in options.items():
            self.set_option(name, value)
        self._integer = np.zeros(0, bool)

    def set_option(self, name: str, value: Any) -> None:
        accepted(self.highs.setOptionValue(name, value), f"the option {name} = {value!r}")

    def set_bounds(self, variables: Ints, lower: Floats, upper: Floats) -> None:
        accepted(self.highs.changeColsBounds(len(variables), variables, lower, upper), "the bounds of variables")

    def make_integer(self, variables: Ints) -> None:
        whole = np.ones(len(variables), np.uint8)
        accepted(self.highs.changeColsIntegrality(len(variables), variables, whole), "whole variables")
        self._integer[variables] = True

    def variables(self, cost: ArrayLike, lower: ArrayLike = 0, upper: ArrayLike = 1, integer: bool = True) -> Ints:
        """New variables in the shape of `cost`, binary by default. An infinite cost fixes its variable at 0."""
        cost = np.asarray(cost, float)
        allowed = np.isfinite(cost)
        cost, lower, upper = (np.where(allowed, part, 0.0).ravel() for part in (cost, lower, upper))
        new = np.arange(len(self._integer), len(self._integer) + cost.size)
        accepted(self.highs.addVars(cost.size, lower, upper), "new variables")
        accepted(self.highs.changeColsCost(cost.size, new, cost), "the costs of variables")
        self._integer = np.append(self._integer, np.zeros(cost.size, bool))
        if integer:
            self.make_integer(new)
        return new.reshape(allowed.shape)

    def row(self, *terms: Term, lower: float = -math.inf, upper: float = math.inf) -> None:
        """One constraint: lower ≤ the sum of all coefficients × variables ≤ upper."""
        pairs = [np.broadcast_arrays(coefficients, variables) for coefficients, variables in terms]
        self.rows(*((c.reshape(1, -1), v.reshape(1, -1)) for c, v in pairs), lower=lower, upper=upper)

    def rows(self, *terms: Term, lower: ArrayLike = -math.inf, upper: ArrayLike = math.inf) -> None:
        """One constraint for each entry along the first axis of the terms; their other axes are summed."""
        pairs = [np.broadcast_arrays(coefficients, variables) for coefficients, variables in terms]
        count = len(pairs[0][1])
        row = np.concatenate([np.repeat(np.arange(count), math.prod(v.shape[1:])) for _, v in pairs])
        coefficients, variables = (np.concatenate([pair[k].ravel() for pair in pairs]) for k in (0, 1))
        self.sparse_rows(count, row, variables, coefficients, lower=lower, upper=upper)

    def sparse_rows(
        self,
        count: int,
        row: ArrayLike,
        variables: ArrayLike,
        coefficients: ArrayLike = 1,
        lower: ArrayLike = -math.inf,
        upper: ArrayLike = math.inf,
    ) -> None:
        """`count` constraints from a list of entries: `coefficients[k]` × `variables[k]` goes into `row[k]`."""
        row, variables = np.asarray(row, int), np.asarray(variables, int)
        entries = np.broadcast_to(coefficients, row.shape).astype(float), (row, variables)
        matrix = csr_array(entries, shape=(count, len(self._integer)))
        matrix.eliminate_zeros()
        lower, upper = (np.broadcast_to(side, count).astype(float) for side in (lower, upper))
        status = self.highs.addRows(count, lower, upper, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
        accepted(status, "a constraint: a coefficient is infinite or too large")

    def solve(self, budget: Budget, start: Floats | None = None, seconds: float = math.inf) -> Solution:
        """Solve within the budget and within `seconds`, from the values in `start` if given.

        Constraints may be added afterwards, and the model solved again.
        """
        seconds = min(seconds, budget.seconds_left)
        if budget.over() or seconds <= 0:
            return Solution(None, math.inf, -math.inf, optimal=False)
        highs, is_mip = self.highs, bool(self._integer.any())
        # The limit on a linear programme counts all earlier solves too.
        self.set_option("time_limit", seconds + (0 if is_mip else highs.getRunTime()))
        if start is not None:
            accepted(highs.setSolution(len(start), np.arange(len(start)), np.asarray(start, float)), "a first solution")

        def stop_if_over(call: Any) -> None:
            call.interrupt(budget.over())

        highs.cbMipInterrupt.subscribe(stop_if_over)
        try:
            status = self.run()
        finally:
            highs.cbMipInterrupt.unsubscribe(stop_if_over)
        if status not in FINISHED + CUT_SHORT:
            warnings.warn(f"HiGHS failed ({highs.modelStatusToString(status)}), and so proved nothing.", stacklevel=2)
            return Solution(None, math.inf, -math.inf, optimal=False)
        return self._solution(status, is_mip)

    def run(self) -> highspy.HighsModelStatus:
        """Solve the model as it stands, and say how that ended.

        HiGHS keeps its threads from one solve to the next, and refuses a model that asks for another number of them.
        So they are dismissed before, in case the caller has used highspy too, and after, in case they will.
        """
        highspy.Highs.resetGlobalScheduler(True)
        try:
            failed = self.highs.run() == highspy.HighsStatus.kError
        finally:
            highspy.Highs.resetGlobalScheduler(True)
        return Status.kSolveError if failed else self.highs.getModelStatus()

    def duals(self) -> tuple[Floats, Floats]:
        """After a linear programme: each constraint's price, and each variable's reduced cost."""
        solution = self.highs.getSolution()
        return np.array(solution.row_dual), np.array(solution.col_dual)

    def _solution(self, status: highspy.HighsModelStatus, is_mip: bool) -> Solution:
        info = self.highs.getInfo()
        if status == Status.kModelEmpty:
            return Solution(np.zeros(0), 0.0, 0.0, optimal=True)
        if status in (Status.kInfeasible, Status.kUnboundedOrInfeasible):
            return Solution(None, math.inf, math.inf, optimal=False)
        optimal = status == Status.kOptimal
        bound = info.objective_function_value if optimal else info.mip_dual_bound if is_mip else -math.inf
        # At a time limit the values have their full length even when they mean nothing.
        if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            return Solution(None, math.inf, bound, optimal=False)
        values = np.array(self.highs.getSolution().col_value)
        return Solution(np.where(self._integer, values.round(), values), info.objective_function_value, bound, optimal)
