"""Delivery with parking limits: which car parks a van should call at, and in what order."""

from functools import partial

from vlsupport.core.loading import Methods, on_demand
from vlsupport.parking import modern
from vlsupport.parking.plan import check, sketch, to_frame
from vlsupport.parking.problem import Problem, example, obstacles, read
from vlsupport.proofs.scale import Charge, Scale
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]


def charges(problem: Problem) -> list[Charge]:
    return [Charge("drive"), Charge("walk", problem.walk_factor * problem.weight)]


scale = Scale(charges, check, obstacles, modern.solve)
family = Family(
    name="parking",
    methods=Methods(__name__, modern=scale.guard, exact=partial(scale.guard, but_for="two_stage"), paper=None),
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
)
solve = family.solve
__getattr__, __dir__ = on_demand(__name__)
