"""The travelling salesman problem: the driving half of the parking paper."""

from vlsupport.core.loading import Methods, on_demand
from vlsupport.proofs.scale import Charge, Scale
from vlsupport.solving import Family
from vlsupport.tsp import modern
from vlsupport.tsp.plan import check, sketch, to_frame
from vlsupport.tsp.problem import Problem, example, obstacles, read

__all__ = ["Problem", "check", "example", "read", "solve"]

scale = Scale(lambda _: [Charge("legs")], check, obstacles, modern.solve)
family = Family(
    name="tsp",
    methods=Methods(__name__, modern=scale.guard, exact=scale.guard, paper=None),
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
)
solve = family.solve
__getattr__, __dir__ = on_demand(__name__)
