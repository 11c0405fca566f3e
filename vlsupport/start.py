"""Today's plan, as the start of a search: fitted to the problem as it is now, priced, and checked."""

import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from vlsupport.core.checking import Plan, each_once, require_shape
from vlsupport.core.errors import InputError, PlanError, counted, first_lines, listed
from vlsupport.core.routes import Driven, Routing, Totals
from vlsupport.io.cells.names import matcher
from vlsupport.io.route_table import read_routes
from vlsupport.io.saved_plan import load_plan

FAULTS_SHOWN = 10
UNLOADING = "it lists no tip, so a truck unloads when it is full and when its route ends, at {}"


@dataclass(frozen=True)
class Start:
    plan: Plan  # without the dropped stops, and still without the added ones
    totals: Totals
    faults: tuple[str, ...]  # the rules that it breaks
    added: tuple[str, ...]  # stops that it must visit and does not
    dropped: tuple[str, ...]  # stops and vehicles that the problem no longer has
    reading: str = ""  # how a table of routes was read
    assumed: tuple[str, ...] = ()  # the tips at which it is taken to unload, if it lists none

    @property
    def cost(self) -> float:
        return self.totals.cost

    @property
    def valid(self) -> bool:
        return not (self.faults or self.added)

    def facts(self, after: Totals | None) -> dict[str, str]:
        """Lines for a result's summary, with before beside after."""
        verdict = f"it breaks {counted(len(self.faults), 'rule')}:" if self.faults else "it breaks no rule"
        facts = {
            "start": "\n".join([f"cost {self.cost:.10g}; {verdict}", *first_lines(self.faults, FAULTS_SHOWN)]),
            "read from": self.reading,
            "assumed": UNLOADING.format(listed(self.assumed)) * bool(self.assumed),
            "added": listed(self.added),
            "dropped": listed(self.dropped),
        }
        for name, old, new in zip(Totals._fields[1:], self.totals[1:], after[1:] if after else (), strict=False):
            facts[name.replace("_", " ")] = f"{old:.8g} before, {new:.8g} after"
        return facts

    def summary(self, after: Totals | None) -> dict[str, Any]:
        """The same for `--json`, which has no infinity."""
        before, then = (
            t and {k: v if math.isfinite(v) else None for k, v in t._asdict().items()} for t in (self.totals, after)
        )
        lists = {name: getattr(self, name) for name in ("faults", "added", "dropped", "assumed")}
        return {"before": before, "after": then, **lists, "reading": self.reading}


def fit_start(given: Any, name: str, problem: Any, routing: Routing, check: Callable[[Any, Plan], float]) -> Start:
    """`given` is a plan, a result, a saved plan or its path, or a table of routes or its path."""
    plan, routes, reading = open_start(given, name, problem, routing)
    place, vehicle = matcher(problem.places.ids), matcher(vehicles := getattr(problem, "vehicles", ()))
    named = [stop for route in routes for stop in route.stops]
    dropped = [stop for stop in named if place(stop) is None]
    if named and len(problem.places) > 1 and {*map(place, named)} <= {None, problem.places.ids[0]}:
        raise InputError(f"The start has no stop of this problem: it names {listed(list(dict.fromkeys(named)))}.")
    dropped += [route.vehicle for route in routes if vehicles and route.vehicle and vehicle(route.vehicle) is None]
    fitted = [
        route._replace(
            stops=[found for stop in route.stops if (found := place(stop)) is not None],
            vehicle=vehicle(route.vehicle or route.truck) or route.vehicle,
        )
        for route in routes
    ]
    plan = routing.as_plan(problem, fitted, None if dropped or fitted != routes else plan)
    called = dict.fromkeys(stop for route in routing.as_routes(plan) for stop in route.stops)
    given_places = {problem.places.ids[0], *(stop for route in fitted for stop in route.stops)}
    assumed = tuple(stop for stop in called if stop not in given_places)
    totals = routing.totals(problem, plan)
    try:
        totals = totals._replace(cost=float(check(problem, plan)))  # as for any plan, the cost that counts is this one
        faults: tuple[str, ...] = ()
    except PlanError as error:
        faults = error.faults
    left_out = dict(zip(each_once("stop", (), problem.places.ids), problem.places.ids, strict=True))
    added = tuple(left_out[fault] for fault in faults if fault in left_out)
    faults = tuple(fault for fault in faults if fault not in left_out)
    return Start(plan, totals, faults, added, tuple(dict.fromkeys(dropped)), reading, assumed)


def open_start(given: Any, name: str, problem: Any, routing: Routing) -> tuple[Plan | None, list[Driven], str]:
    if isinstance(given, str | os.PathLike):
        if not (given := Path(given).expanduser()).exists():
            raise InputError(f"start: there is no file or folder '{given}'.")
        if given.is_dir() or given.suffix.lower() == ".json":
            given = load_plan(given)
    if isinstance(given, Path | pd.DataFrame):
        return None, *read_routes(given, problem.places.ids)
    if hasattr(given, "plan"):  # a result, or a saved one
        kind = given.problem if isinstance(given.problem, str) else given.family.name
        if kind != name or given.plan is None:
            raise InputError(
                f"The start holds {'no plan' if given.plan is None else f'a plan of {kind}, not of {name}'}."
            )
        given = given.plan
    if not isinstance(given, Mapping):
        raise InputError(f"start must be a plan, a result, a table of routes or the path of one, not {given!r:.60}.")
    try:
        require_shape(given, routing.shape, "start")
    except PlanError as error:
        raise InputError(*error.faults) from None
    return dict(given), routing.as_routes(dict(given)), ""
