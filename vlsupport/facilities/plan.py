"""A plan, `{"assignment": {customer: site}, "levels": {site: level, from 1}}`: checked, listed, sketched."""

import math

import pandas as pd

from vlsupport.core.checking import Plan, each_once, exceeds, number, reject, require_known, require_shape
from vlsupport.drawing.sketches import Line, Points, Sketch
from vlsupport.facilities.problem import Problem


def check(problem: Problem, plan: Plan) -> float:
    """Equation (1): transport, building and operating costs. A `PlanError` lists every rule that the plan breaks."""
    require_shape(plan, {"assignment": {str: str}, "levels": {str: int}})
    assignment, levels = plan["assignment"], plan["levels"]
    require_known("customer", assignment, problem.customers.ids)
    require_known("site", [*assignment.values(), *levels], problem.sites.ids)
    faults = each_once("customer", list(assignment), problem.customers.ids)
    for customer, site in assignment.items():
        if site not in levels:
            faults.append(f"The customer '{customer}' is served by '{site}', which is not built.")
        if math.isinf(distance(problem, site, customer)):
            faults.append(f"There is no connection from '{site}' to '{customer}'.")
    load = loads(problem, plan)
    for i, site in enumerate(problem.sites.ids):
        count = sum(map(math.isfinite, problem.fixed_cost[i]))
        if site not in levels:
            if problem.kept[i]:
                faults.append(f"The site '{site}' has the status open, but is not built.")
        elif problem.barred[i]:
            faults.append(f"The site '{site}' has the status closed, but is built.")
        elif not 1 <= levels[site] <= count:
            faults.append(f"The site '{site}' is built at level {levels[site]}, but has the levels 1 to {count}.")
        elif exceeds(load[site], capacity := problem.capacity[i, levels[site] - 1]):
            faults.append(
                f"The site '{site}' supplies {number(load[site])}, "
                f"but its capacity at level {levels[site]} is {number(capacity)}."
            )
    reject(faults)
    costs = [transport(problem, site, customer) for customer, site in assignment.items()]
    for site, level in levels.items():
        size = problem.sites.index[site], level - 1
        costs.append(problem.fixed_cost[size] + problem.unit_cost[size] * load[site])
    return math.fsum(costs)


def demand(problem: Problem, customer: str) -> float:
    return float(problem.demand[problem.customers.index[customer]])


def distance(problem: Problem, site: str, customer: str) -> float:
    return float(problem.distance[problem.sites.index[site], problem.customers.index[customer]])


def transport(problem: Problem, site: str, customer: str) -> float:
    return problem.rate * distance(problem, site, customer) * demand(problem, customer)


def loads(problem: Problem, plan: Plan) -> dict[str, float]:
    """What each site supplies."""
    demands: dict[str, list[float]] = {site: [] for site in problem.sites.ids}
    for customer, site in plan["assignment"].items():
        demands[site].append(demand(problem, customer))
    return {site: math.fsum(amounts) for site, amounts in demands.items()}


def to_frame(problem: Problem, plan: Plan) -> pd.DataFrame:
    """A row for each customer, site by site. A site that is built but serves nobody has a row with no customer."""
    served: dict[str, list[tuple[str, float, float, float]]] = {site: [] for site in plan["levels"]}
    for name, site in plan["assignment"].items():
        served[site].append(
            (name, demand(problem, name), distance(problem, site, name), transport(problem, site, name))
        )
    load = loads(problem, plan)
    rows = [
        (site, level, problem.capacity[problem.sites.index[site], level - 1], load[site], *customer)
        for site, level in plan["levels"].items()
        for customer in served[site] or [("", 0.0, 0.0, 0.0)]
    ]
    columns = ["site", "level", "capacity", "load", "customer", "demand", "distance", "transport_cost"]
    return pd.DataFrame(rows, columns=columns)


def sketch(problem: Problem, plan: Plan) -> Sketch:
    sites, customers = problem.sites, problem.customers
    group = {site: k for k, site in enumerate(plan["levels"])}
    lines = [
        Line(site, "link", group[site], [(sites, site), (customers, customer)])
        for customer, site in plan["assignment"].items()
    ]
    points = [
        Points("customer", "stop", customers, customers.ids),
        Points("site, built", "open", sites, list(group)),
        Points("site, not built", "closed", sites, [site for site in sites.ids if site not in group]),
    ]
    return Sketch(points, lines, [(sites, customers, problem.distance)])
