"""A recycling plan, `{"open": [depots and plants], "flows": [[from, to, amount], ...]}`: checked, listed, sketched."""

import math
from collections import defaultdict
from collections.abc import Mapping

import pandas as pd

from vlsupport.core.checking import Plan, each_once, exceeds, number, reject, require_known, require_shape
from vlsupport.drawing.sketches import Line, Points, Sketch
from vlsupport.recycling.problem import Problem, Sites


def check(problem: Problem, plan: Plan) -> float:
    """The plan's transport and fixed costs. A `PlanError` lists every rule that it breaks."""
    require_shape(plan, {"open": [str], "flows": [(str, str, float)]})
    flows, opened, depots, plants = plan["flows"], set(plan["open"]), problem.depots, problem.plants
    require_known("depot or plant", [*plan["open"], *(b for _, b, _ in flows)], depots.places.ids + plants.places.ids)
    require_known("source", (a for a, b, _ in flows if is_depot(problem, b)), problem.sources.ids)
    require_known("depot", (a for a, b, _ in flows if not is_depot(problem, b)), depots.places.ids)
    reject([f"The flow from '{a}' to '{b}' is {x}, not 0 or more." for a, b, x in flows if not 0 <= x < math.inf])
    faults = each_once("site", plan["open"], ())
    collected, received, passed_on = (defaultdict[str, float](float) for _ in range(3))
    for a, b, amount in flows:
        (collected if is_depot(problem, b) else passed_on)[a] += amount
        received[b] += amount
        if math.isinf(distance(problem, a, b)):
            faults.append(f"There is no connection from '{a}' to '{b}'.")
    for name, supply in zip(problem.sources.ids, problem.supply, strict=True):
        if differ(collected[name], supply):
            faults.append(f"The source '{name}' sends {number(collected[name])}, but its supply is {number(supply)}.")
    for name in depots.places.ids:
        if differ(received[name], passed_on[name]):
            faults.append(f"The depot '{name}' receives {number(received[name])}, but sends {number(passed_on[name])}.")
    if opened.isdisjoint(depots.places.ids):
        faults.append("At least one depot must be open.")
    reject(faults + site_faults("depot", depots, opened, received) + site_faults("plant", plants, opened, received))
    fixed = [fixed_cost(problem, name) for name in plan["open"]]
    return math.fsum([*fixed, *(transport_cost(problem, *flow) for flow in flows)])


def site_faults(what: str, sites: Sites, opened: set[str], received: Mapping[str, float]) -> list[str]:
    faults = []
    for k, name in enumerate(sites.places.ids):
        load, capacity = received[name], sites.capacity[k]
        if name not in opened and load > 0:
            faults.append(f"The {what} '{name}' receives {number(load)}, but it is not open.")
        if exceeds(load, capacity):
            faults.append(f"The {what} '{name}' receives {number(load)}, but its capacity is {number(capacity)}.")
        if name not in opened and sites.kept[k]:
            faults.append(f"The {what} '{name}' has the status 'open', but the plan closes it.")
        if name in opened and not sites.allowed[k]:
            faults.append(f"The {what} '{name}' has the status 'closed', but the plan opens it.")
    return faults


def differ(a: float, b: float) -> bool:
    return exceeds(a, b) or exceeds(b, a)


def is_depot(problem: Problem, site: str) -> bool:
    """A flow's end tells its stage, since a source and a depot may share an id."""
    return site in problem.depots.places.index


def distance(problem: Problem, a: str, b: str) -> float:
    depots = problem.depots.places.index
    if is_depot(problem, b):
        return float(problem.primary[problem.sources.index[a], depots[b]])
    return float(problem.secondary[depots[a], problem.plants.places.index[b]])


def transport_cost(problem: Problem, a: str, b: str, amount: float) -> float:
    return amount * distance(problem, a, b) * (problem.primary_rate if is_depot(problem, b) else problem.secondary_rate)


def fixed_cost(problem: Problem, site: str) -> float:
    sites = problem.depots if is_depot(problem, site) else problem.plants
    return float(sites.fixed_cost[sites.places.index[site]])


def to_frame(problem: Problem, plan: Plan) -> pd.DataFrame:
    """A row for each open site and for each flow. The costs add up to the plan's."""
    received = defaultdict[str, float](float)
    for _, site, amount in plan["flows"]:
        received[site] += amount
    rows = [
        ("depot" if is_depot(problem, site) else "plant", "", site, received[site], None, fixed_cost(problem, site))
        for site in plan["open"]
    ]
    flows = [
        (
            "primary" if is_depot(problem, b) else "secondary",
            a,
            b,
            x,
            distance(problem, a, b),
            transport_cost(problem, a, b, x),
        )
        for a, b, x in plan["flows"]
    ]
    return pd.DataFrame([*rows, *flows], columns=["kind", "from", "to", "amount", "distance", "cost"])


def sketch(problem: Problem, plan: Plan) -> Sketch:
    sources, depots, plants = problem.sources, problem.depots.places, problem.plants.places
    colour = {name: k for k, name in enumerate(plan["open"])}
    lines = [
        Line(f"{a} to {b}", "link", colour.get(b, 0), [(sources, a), (depots, b)])
        if is_depot(problem, b)
        else Line(f"{a} to {b}", "route", colour.get(a, 0), [(depots, a), (plants, b)])
        for a, b, _ in plan["flows"]
    ]
    points = [
        Points("source", "stop", sources, sources.ids),
        Points("open depot", "open", depots, [name for name in depots.ids if name in colour]),
        Points("closed depot", "closed", depots, [name for name in depots.ids if name not in colour]),
        Points("plant", "depot", plants, [name for name in plants.ids if name in colour]),
        Points("unused plant", "skipped", plants, [name for name in plants.ids if name not in colour]),
    ]
    return Sketch(points, lines, [(sources, depots, problem.primary), (depots, plants, problem.secondary)])
