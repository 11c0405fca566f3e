"""Facility sizing (FLPTC): which sites to build, at which size, and which one serves each customer."""

from vlsupport.core.loading import Methods, on_demand
from vlsupport.facilities import modern
from vlsupport.facilities.crowding import crowding
from vlsupport.facilities.plan import check, sketch, to_frame
from vlsupport.facilities.problem import Problem, obstacles, read
from vlsupport.proofs.scale import Charge, Scale
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]


def charges(problem: Problem) -> list[Charge]:
    return [
        Charge("distance", problem.rate * problem.demand, by_column=True),
        Charge("fixed_cost", capped=True),
        Charge("unit_cost", problem.demand.sum() or 1.0, capped=True),
    ]


scale = Scale(charges, check, obstacles, modern.solve, search_iterations=3)
family = Family(
    name="facilities",
    methods=Methods(__name__, modern=scale.guard, exact=scale.guard, paper=None),
    read=read,
    check=check,
    obstacles=lambda problem: obstacles(problem) + crowding(problem),
    to_frame=to_frame,
    sketch=sketch,
    sheet_by="site",
)
solve = family.solve
__getattr__, __dir__ = on_demand(__name__, example="paper.standin")
