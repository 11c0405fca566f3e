"""Refuse collection (Fujino 1996): trips from one depot, shared among trucks of one size."""

from vlsupport.core.loading import Methods, on_demand
from vlsupport.proofs.scale import Charge, Scale
from vlsupport.refuse import modern, today
from vlsupport.refuse.crowding import crowding
from vlsupport.refuse.plan import check, sketch, to_frame
from vlsupport.refuse.problem import Problem, example, obstacles, read
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

scale = Scale(lambda _: [Charge("legs")], check, obstacles, modern.solve)
family = Family(
    name="refuse",
    methods=Methods(__name__, modern=scale.guard, exact=scale.guard, paper=None),
    read=read,
    check=check,
    obstacles=lambda problem: obstacles(problem) + crowding(problem),
    to_frame=to_frame,
    sketch=sketch,
    sheet_by="truck",
    routing=today.ROUTING,
)
solve = family.solve
__getattr__, __dir__ = on_demand(__name__)
