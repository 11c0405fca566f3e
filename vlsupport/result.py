"""What `solve` returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd
from matplotlib.axes import Axes

from vlsupport import maps
from vlsupport.checking import Plan
from vlsupport.errors import PlanError

if TYPE_CHECKING:
    from vlsupport.solving import Family

Status = Literal["optimal", "feasible", "infeasible", "not_found"]


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A checked plan and its cost, or the reason why there is none."""

    status: Status
    cost: float | None
    bound: float | None  # no plan costs less
    plan: Plan | None
    reason: str
    history: pd.DataFrame  # has at least `iteration` and `best`, the lowest cost so far
    details: dict[str, Any]  # counts that a method keeps, such as `evaluations`
    method: str
    seed: int
    options: dict[str, Any]
    seconds: float  # the search and its set-up
    compile_seconds: float
    interrupted: bool
    problem: Any = field(kw_only=True)
    family: "Family" = field(kw_only=True)

    def __repr__(self) -> str:
        # No timing here, so that a notebook's output is the same on every run.
        head = f"{self.family.name} by {self.method}: {self.status}"
        if self.cost is None:
            return f"{head}. {self.reason}"
        bound = f", lower bound {self.bound:.8g}" if self.status == "feasible" and self.bound is not None else ""
        return f"{head}, cost {self.cost:.8g}{bound}"

    def to_frame(self) -> pd.DataFrame:
        """The plan as a table."""
        return self.family.to_frame(self.problem, self._plan())

    def plot(self, ax: Axes | None = None) -> Axes:
        """The plan as a map."""
        ax = maps.draw(self.family.sketch(self.problem, self._plan()), ax)
        ax.set_title(f"{self.method}: cost {self.cost:.8g} ({self.status})")
        return ax

    def summary(self) -> dict[str, Any]:
        """The object that `vlsupport solve --json` prints."""
        return {name: getattr(self, name) for name in ("status", "cost", "bound", "seconds", "plan")}

    def _plan(self) -> Plan:
        if self.plan is None:
            raise PlanError(f"There is no plan. {self.reason}")
        return self.plan
