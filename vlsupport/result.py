"""What `solve` returns."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from vlsupport import __version__
from vlsupport.core.checking import Plan
from vlsupport.core.errors import PlanError, counted
from vlsupport.core.places import places_in
from vlsupport.core.routes import Routing, Totals
from vlsupport.drawing.sketches import Picture, Sketch
from vlsupport.io.saved_plan import FORMAT_VERSION, SavedPlan
from vlsupport.start import Start

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Status = Literal["optimal", "feasible", "infeasible", "not_found"]
MOST_SKIPPED_SHOWN = 30
MEANINGS = {"optimal": "it is proved that no plan costs less", "feasible": "checked, but a cheaper plan may exist"}
SUMMARY = "status", "cost", "bound", "seconds", "plan"


@dataclass(frozen=True)
class Display:
    """How the plans of one kind of problem are shown."""

    name: str
    to_frame: Callable[[Any, Plan], pd.DataFrame]
    sketch: Callable[[Any, Plan], Sketch]
    sheet_by: str | tuple[str, ...] | None = None  # the columns of `to_frame` that split a workbook into sheets
    pictures: Callable[[Any, Plan], Mapping[str, Picture]] = lambda *_: {}  # to save beside the sketch
    routing: Routing | None = None  # if today's plan can be its start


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
    family: Display = field(kw_only=True)
    start: Start | None = field(default=None, kw_only=True)  # today's plan, if one was given

    def __repr__(self) -> str:
        # No timing here, so that a notebook's output is the same on every run.
        head = f"{self.family.name} by {self.method}: {self.status}"
        if self.cost is None:
            return f"{head}. {self.reason}"
        bound = f", lower bound {self.bound:.8g}" if self.status == "feasible" and self.bound is not None else ""
        return f"{head}, cost {self.cost:.8g}{bound}"

    def _repr_html_(self) -> str:
        cell = 'style="text-align: left; white-space: pre-wrap"'
        rows = (f"<tr><th {cell}>{name}</th><td {cell}>{escape(text)}</td></tr>" for name, text in self.facts().items())
        # The classes keep MathJax from reading an id with dollar signs as a formula.
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'

    def facts(self) -> dict[str, str]:
        """A few lines for people: in a notebook, on the terminal and on a workbook's first sheet."""
        facts = {
            "problem": repr(self.problem).replace(" problem:", ":", 1),
            "extent": extent(self.problem),
            "input": doubts(self.problem),
            "method": f"{self.method}, seed {self.seed}" + (", interrupted" if self.interrupted else ""),
            "status": f"{self.status}: {self.reason or MEANINGS[self.status]}",
            "cost": "" if self.cost is None else f"{self.cost:.10g}",
            "lower bound": "" if self.bound is None or self.status == "optimal" else f"{self.bound:.6g}",
            "plan": ", ".join(f"{name}: {len(part)}" for name, part in (self.plan or {}).items()),
            "skipped": in_a_line(self._skipped()),
        }
        if self.cost and self.bound is not None and self.status == "feasible":
            facts["lower bound"] += f", so at most {(self.cost - self.bound) / abs(self.cost):.2%} is left to save"
        if self.start:
            facts |= self.start.facts(self._totals())
        return {name: text for name, text in facts.items() if text}

    def to_frame(self) -> pd.DataFrame:
        """The plan as a table."""
        return self.family.to_frame(self.problem, self._plan())

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The plan as a map."""
        from vlsupport.drawing import maps  # slow to load, and most results are never drawn

        ax = maps.draw(self._sketch, ax)
        ax.set_title(self._title())
        return ax

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write plan.json into a folder and, if there is a plan, its tables and maps. Returns the files."""
        from vlsupport.export.saving import Handout, save, storable  # slow to load, and most results are never saved

        source, handout = places_in(self.problem)[0].source, None
        record = SavedPlan(
            format_version=FORMAT_VERSION,
            package_version=__version__,
            problem=self.family.name,
            settings={name: storable(value) for name, value in source.settings.items()} | dict(source.stated),
            method=self.method,
            seed=self.seed,
            options={name: storable(value) for name, value in self.options.items()},
            reason=self.reason,
            reading=str(self.problem.reading),
            skipped=self._skipped(),
            **{name: getattr(self, name) for name in SUMMARY},
        )
        if self.plan is not None:
            sketch, more = self._sketch, self.family.pictures(self.problem, self.plan)
            handout = Handout(self._title(), self.facts(), self.to_frame(), self.family.sheet_by, sketch, more)
        return save(Path(folder).expanduser(), record, handout, source)

    def summary(self) -> dict[str, Any]:
        """The object that `vlsupport solve --json` prints."""
        start = {"start": self.start.summary(self._totals())} if self.start else {}
        return {name: getattr(self, name) for name in SUMMARY} | start

    def _totals(self) -> Totals | None:
        return self.family.routing.totals(self.problem, self.plan) if self.family.routing and self.plan else None

    @cached_property
    def _sketch(self) -> Sketch:
        return self.family.sketch(self.problem, self._plan())

    def _skipped(self) -> dict[str, str]:
        """Each stop that the plan leaves out, with the reason."""
        return self._sketch.skipped if self.plan and self.plan.get("skipped") else {}

    def _title(self) -> str:
        return f"{self.method}: cost {self.cost:.8g} ({self.status})"

    def _plan(self) -> Plan:
        if self.plan is None:
            raise PlanError(f"There is no plan. {self.reason}")
        return self.plan


def in_a_line(skipped: dict[str, str]) -> str:
    named = [f"{stop} ({reason})" for stop, reason in skipped.items()]
    more = f", and {len(named) - MOST_SKIPPED_SHOWN} more in the saved plan" * (len(named) > MOST_SKIPPED_SHOWN)
    return ", ".join(named[:MOST_SKIPPED_SHOWN]) + more


def doubts(problem: Any) -> str:
    """A status is about the problem as it was read, so a doubt about the reading belongs beside it."""
    notes = [note for places in places_in(problem)[:1] for note in places.source.notes]
    return f"read with {counted(len(notes), 'note')}; the status holds for the problem as read" if notes else ""


def extent(problem: Any) -> str:
    """Where on earth the places lie, which shows swapped columns at a glance."""
    points = [places.xy for places in places_in(problem) if places.geographic and places.xy is not None]
    if not points:
        return ""
    (west, south), (east, north) = np.vstack(points).min(axis=0), np.vstack(points).max(axis=0)
    return f"latitude {south:.3f} to {north:.3f}, longitude {west:.3f} to {east:.3f}"
