"""The p-median problem: the walking half of the parking paper."""

from vlsupport.core.loading import Methods, on_demand
from vlsupport.pmedian import modern
from vlsupport.pmedian.plan import check, sketch, to_frame
from vlsupport.pmedian.problem import Problem, example, obstacles, read
from vlsupport.proofs.scale import Charge, Scale
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

scale = Scale(lambda problem: [Charge("distance", problem.weight)], check, obstacles, modern.solve)
family = Family(
    name="pmedian",
    methods=Methods(__name__, modern=scale.guard, exact=scale.guard, paper=None),
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
)
solve = family.solve
__getattr__, __dir__ = on_demand(__name__)
