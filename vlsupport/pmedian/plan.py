"""A p-median plan, `{"open": [site, ...], "assignment": {customer: site}}`: checked, listed, sketched."""

import math
from collections.abc import Iterable, Mapping, Sequence

import pandas as pd

from vlsupport.core.checking import Plan, each_once, reject, require_known, require_shape
from vlsupport.core.errors import counted
from vlsupport.drawing.sketches import Line, Points, Sketch
from vlsupport.pmedian.problem import Problem

__all__ = ["make_plan", "sketch"]


def check(problem: Problem, plan: Plan) -> float:
    """The sum of weight × distance over all customers. A `PlanError` lists every rule that the plan breaks."""
    require_shape(plan, {"open": [str], "assignment": {str: str}})
    opened, assignment = plan["open"], plan["assignment"]
    faults = service_faults(problem, opened, assignment, "site")
    if len(opened) != problem.p:
        faults.append(f"The plan opens {counted(len(opened), 'site')}, but p is {problem.p}.")
    reject(faults)
    return math.fsum(weight * distance for *_, weight, distance in services(problem, assignment))


def service_faults(problem: Problem, opened: Sequence[str], assignment: Mapping[str, str], noun: str) -> list[str]:
    """What is wrong with who serves whom, whatever p is."""
    require_known(noun, [*opened, *assignment.values()], problem.sites.ids)
    require_known("customer", assignment, problem.customers.ids)
    faults = each_once(noun, opened, []) + each_once("customer", assignment.keys(), problem.customers.ids)
    used = set(opened)
    for site, kept, barred in zip(problem.sites.ids, problem.kept, problem.barred, strict=True):
        if kept and site not in used:
            faults.append(f"The {noun} '{site}' has the status 'open', but the plan leaves it out.")
        if barred and site in used:
            faults.append(f"The {noun} '{site}' has the status 'closed', but the plan uses it.")
    for customer, site, _, distance in services(problem, assignment):
        if site not in used:
            faults.append(f"The customer '{customer}' is served from '{site}', which the plan leaves out.")
        if math.isinf(distance):
            faults.append(f"There is no connection between the customer '{customer}' and '{site}'.")
    return faults


def services(problem: Problem, assignment: Mapping[str, str]) -> list[tuple[str, str, float, float]]:
    """Each customer with its site, its weight and the distance between the two."""
    row, column = problem.customers.index, problem.sites.index
    return [
        (customer, site, float(problem.weight[row[customer]]), float(problem.distance[row[customer], column[site]]))
        for customer, site in assignment.items()
    ]


def make_plan(problem: Problem, opened: Iterable[int]) -> Plan:
    """The plan that opens the sites at these positions and serves each customer from the nearest."""
    positions = sorted(opened)
    sites, nearest = problem.sites.names(positions), problem.distance[:, positions].argmin(axis=1)
    return {
        "open": sites,
        "assignment": {name: sites[j] for name, j in zip(problem.customers.ids, nearest, strict=True)},
    }


def to_frame(problem: Problem, plan: Plan) -> pd.DataFrame:
    """A row for each customer."""
    rows = pd.DataFrame(services(problem, plan["assignment"]), columns=["customer", "site", "weight", "distance"])
    return rows.assign(cost=rows["weight"] * rows["distance"])


def sketch(problem: Problem, plan: Plan) -> Sketch:
    customers, sites = problem.customers, problem.sites
    group = {site: k for k, site in enumerate(plan["open"])}
    unused = [] if sites is customers else [site for site in sites.ids if site not in group]
    points = [
        Points("customer", "stop", customers, customers.ids),
        Points("unused site", "closed", sites, unused),
        Points("open site", "open", sites, plan["open"]),
    ]
    lines = [
        Line(site, "link", group[site], [(customers, customer), (sites, site)])
        for customer, site in plan["assignment"].items()
    ]
    return Sketch(points, lines, [(customers, sites, problem.distance)])
