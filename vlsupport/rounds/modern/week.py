"""What `rounds` adds to the shared search's model: tips, days, vehicles and the break."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from vlsupport.core.arrays import Bools, Floats, Ints
from vlsupport.core.checking import Plan
from vlsupport.rounds.problem import Problem
from vlsupport.search.routing.model import SLACK, Model, Records, Route, make_model, records

SITE = [(name, "f8") for name in ("service", "earliest", "latest")]
# The further fields of a node: two clocks (see `clocks`), its best gap, and the working of `tips.replace_tips`.
NODE = [
    *[(name, "f8") for name in ("rested_leave", "rested_late", "due_late", "rested_due", "rested_due_late")],
    *[(name, "f8") for name in ("price", "detours")],
    *[(name, "i4") for name in ("gap", "tip_before", "tip_after", "last_emptied", "best_tip")],
]


class Week(NamedTuple):
    """A route is a round. Its tips are no nodes: each is the `via` of the stop before it."""

    sites: Records  # of SITE, for every place
    tips: Ints
    period: Ints  # by stop: the days from one visit to the next
    open_on: Bools  # by stop and day
    kind: Ints  # of each of a day's vehicles, which are sorted by it
    first_of_kind: Ints  # and then their number
    day_capacity: Floats  # by kind
    fixed_cost: Floats
    most_stops: float
    break_length: float
    break_earliest: float
    break_latest: float  # infinite if there is no break

    @property
    def node_fields(self) -> list[tuple[str, str]]:
        return NODE


def as_model(problem: Problem) -> Model:
    p, n = problem, problem.stop_count + 1
    counts = np.minimum(p.count, n - 1).astype(np.int64)
    kind = np.repeat(np.arange(len(counts)), counts)
    sites = records(len(p.places), SITE)
    sites.service, sites.earliest, sites.latest = p.service, p.earliest, p.latest * SLACK
    open_on = np.zeros((n, p.days), bool)
    for stop in range(1, n):
        open_on[stop, [day - 1 for pattern in p.patterns[stop] for day in pattern]] = True
    week = Week(
        sites=sites,
        tips=np.array(p.tips),
        period=np.array([len(patterns) for patterns in p.patterns[:n]]),
        open_on=open_on,
        kind=kind,
        first_of_kind=np.r_[0, counts.cumsum()],
        day_capacity=p.day_capacity * SLACK,
        fixed_cost=p.fixed_cost.copy(),
        most_stops=float(p.max_stops or math.inf),
        break_length=float(p.break_length),
        break_earliest=float(p.break_earliest),
        break_latest=float(p.break_latest * SLACK),
    )
    columns = {name: getattr(p, name)[:n] for name in ("service", "earliest", "latest")}
    model = make_model(p.legs, p.capacity[kind], speed=p.speed, pickup=p.demand[:n], **columns)
    fewest_routes = math.ceil(p.demand @ p.visits / week.day_capacity.max())
    routes = {"fewest_routes": fewest_routes, "most_routes": p.days * len(kind)}
    return model._replace(days=p.days, rules=week, ordered=True, trading=False, **routes)


def as_routes(problem: Problem, plan: Plan, model: Model) -> list[Route]:
    """Any plan as routes to start from: without the visits that fit no pattern, and each ending with a tip."""
    p, routes, used = problem, [], Counter[tuple[int, int]]()
    patterns = {stop: p.patterns[stop] for stop in p.stops}  # that the visits so far leave open
    seen: set[tuple[int, int]] = set()
    for one in plan["rounds"]:
        day, kind, path = one["day"], p.vehicles.index(one["vehicle"]), []
        for k in map(p.places.index.__getitem__, one["stops"]):
            if k not in patterns:
                path.append(k)
            elif (k, day) not in seen and (left := tuple(days for days in patterns[k] if day in days)):
                path.append(k)
                patterns[k] = left
                seen.add((k, day))
        if path and path[-1] in patterns:
            path.append(min(p.tips, key=lambda tip: p.legs[path[-1], tip] + p.legs[tip, 0]))
        if (vehicle := model.rules.first_of_kind[kind] + used[day, kind]) < model.rules.first_of_kind[kind + 1]:
            routes.append(Route(int(vehicle), path, day - 1))
        used[day, kind] += 1
    return routes
