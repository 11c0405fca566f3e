"""Packaging collection (Ebisu, Ishihara and Shintani): timed pickups and deliveries, and optional stops for prizes."""

from vlsupport.core.loading import Methods, on_demand
from vlsupport.packaging import modern, today
from vlsupport.packaging.crowding import crowding
from vlsupport.packaging.plan import check, sketch, to_frame
from vlsupport.packaging.problem import Problem, example, obstacles, read
from vlsupport.proofs.scale import Charge, Scale
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

scale = Scale(lambda _: [Charge("legs")], check, obstacles, modern.solve, prizes=lambda problem: problem.prize.sum())
family = Family(
    name="packaging",
    methods=Methods(__name__, modern=scale.guard, exact=scale.guard, paper=None),
    read=read,
    check=check,
    obstacles=lambda problem: obstacles(problem) + crowding(problem),
    to_frame=to_frame,
    sketch=sketch,
    sheet_by="route",
    routing=today.ROUTING,
)
solve = family.solve
__getattr__, __dir__ = on_demand(__name__)
