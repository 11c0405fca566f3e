"""A tour, `{"tour": [stop, ...]}`, which closes by itself: checked, listed, sketched."""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

import pandas as pd

from vlsupport.core.checking import Plan, each_once, reject, require_known, require_shape
from vlsupport.drawing.sketches import Line, Points, Sketch
from vlsupport.tsp.problem import Problem

__all__ = ["make_plan", "sketch"]


def check(problem: Problem, plan: Plan) -> float:
    """The length of the closed tour. A `PlanError` lists every rule that it breaks."""
    require_shape(plan, {"tour": [str]})
    tour = plan["tour"]
    require_known("stop", tour, problem.places.ids)
    reject(each_once("stop", tour, problem.places.ids) + broken_legs(problem, tour))
    return math.fsum(leg_lengths(problem, tour))


def leg_lengths(problem: Problem, tour: Sequence[str]) -> list[float]:
    """From each stop to the next, and from the last back to the first."""
    path = [problem.places.index[stop] for stop in tour]
    return problem.legs[path, path[1:] + path[:1]].tolist()


def broken_legs(problem: Problem, tour: Sequence[str]) -> list[str]:
    legs = zip(pairwise([*tour, *tour[:1]]), leg_lengths(problem, tour), strict=True)
    return [f"There is no connection from '{a}' to '{b}'." for (a, b), length in legs if math.isinf(length)]


def make_plan(problem: Problem, order: Iterable[int]) -> Plan:
    """The plan for stops given by position, turned so that it starts at the depot, or else at the first stop."""
    positions = list(order)
    first = positions.index(problem.start)
    return {"tour": problem.places.names(positions[first:] + positions[:first])}


def to_frame(problem: Problem, plan: Plan) -> pd.DataFrame:
    """A row for each call, with the way back as the last."""
    tour = plan["tour"]
    legs = [0.0, *leg_lengths(problem, tour)]
    return pd.DataFrame({"call": range(len(legs)), "stop": [*tour, tour[0]], "leg": legs, "total": accumulate(legs)})


def sketch(problem: Problem, plan: Plan) -> Sketch:
    places, tour = problem.places, plan["tour"]
    points = [Points("start", "depot", places, tour[:1]), Points("stop", "stop", places, tour[1:])]
    line = Line("tour", "route", 0, [(places, stop) for stop in (*tour, tour[0])])
    return Sketch(points, [line], [(places, places, problem.legs)])
