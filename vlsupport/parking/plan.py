"""A parking plan, `{"tour": [depot, lot, ...], "assignment": {customer: lot}}`: checked, listed, sketched."""

import math
from collections.abc import Iterable
from itertools import groupby

import pandas as pd

from vlsupport.core.checking import Plan, reject, require_shape
from vlsupport.core.errors import counted
from vlsupport.drawing.sketches import Line, Points, Sketch
from vlsupport.parking.problem import Problem
from vlsupport.pmedian import plan as walks
from vlsupport.tsp import plan as drives

__all__ = ["shares", "sketch"]


def check(problem: Problem, plan: Plan) -> float:
    """Driving plus weighted walking. A `PlanError` lists every rule that the plan breaks."""
    require_shape(plan, {"tour": [str], "assignment": {str: str}})
    tour, assignment, depot = plan["tour"], plan["assignment"], problem.lots.ids[0]
    faults = walks.service_faults(problem.walking, tour, assignment, "lot") + drives.broken_legs(problem.driving, tour)
    if list(tour[:1]) != [depot]:
        faults.append(f"The tour must start at the depot '{depot}'.")
    if problem.p is not None and (visited := len(set(tour) - {depot})) != problem.p:
        faults.append(f"The tour calls at {counted(visited, 'lot')}, but p is {problem.p}.")
    if not problem.depot_serves and depot in assignment.values():
        faults.append(f"The depot '{depot}' serves a customer, but depot_serves is false.")
    reject(faults)
    return math.fsum(shares(problem, plan).values())


def shares(problem: Problem, plan: Plan) -> dict[str, float]:
    """The two parts of a plan's cost."""
    served = walks.services(problem.walking, plan["assignment"])
    return {
        "driving": math.fsum(drives.leg_lengths(problem.driving, plan["tour"])),
        "walking": math.fsum(weight * distance for *_, weight, distance in served),
    }


def make_plan(problem: Problem, tour: Iterable[int]) -> Plan:
    """The plan that tours the lots at these positions, depot included, and walks to each customer from the nearest."""
    positions = list(tour)
    assignment = walks.make_plan(problem.walking, positions)["assignment"]
    return {**drives.make_plan(problem.driving, positions), "assignment": assignment}


def to_frame(problem: Problem, plan: Plan) -> pd.DataFrame:
    """The driver's round: a row for each drive, followed by a row for each walk from that lot."""
    tour = plan["tour"]
    served = sorted(walks.services(problem.walking, plan["assignment"]), key=lambda service: service[1])
    from_lot = {lot: list(group) for lot, group in groupby(served, key=lambda service: service[1])}
    legs, rows = drives.leg_lengths(problem.driving, tour), []
    for call, lot in enumerate(tour):
        rows += [(call, "walk", lot, customer, d, weight * d) for customer, _, weight, d in from_lot.get(lot, [])]
        rows.append((call, "drive", lot, tour[(call + 1) % len(tour)], legs[call], legs[call]))
    return pd.DataFrame(rows, columns=["call", "mode", "from", "to", "distance", "cost"])


def sketch(problem: Problem, plan: Plan) -> Sketch:
    lots, customers, tour = problem.lots, problem.customers, plan["tour"]
    visited = set(tour)
    points = [
        Points("depot", "depot", lots, tour[:1]),
        Points("visited lot", "open", lots, tour[1:]),
        Points("unused lot", "closed", lots, [lot for lot in lots.ids if lot not in visited]),
        Points("customer", "stop", customers, customers.ids),
    ]
    lines = [Line("drive", "route", 0, [(lots, lot) for lot in (*tour, tour[0])])]
    lines += [Line("walk", "link", 3, [(customers, name), (lots, lot)]) for name, lot in plan["assignment"].items()]
    return Sketch(points, lines, [(lots, lots, problem.drive), (customers, lots, problem.walk)])
