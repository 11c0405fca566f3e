"""Appliance recycling: used appliances flow from sources through depots to plants. Which depots should open?"""

from vlsupport.core.loading import Methods, on_demand
from vlsupport.proofs.scale import Charge, Scale
from vlsupport.recycling import modern
from vlsupport.recycling.obstacles import obstacles
from vlsupport.recycling.plan import check, sketch, to_frame
from vlsupport.recycling.problem import Problem, read
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]


def charges(problem: Problem) -> list[Charge]:
    passed_on = problem.depots.capacity.clip(max=problem.supply.sum())
    return [
        Charge("primary", problem.primary_rate * problem.supply, capped=True),
        Charge("secondary", problem.secondary_rate * passed_on, capped=True),
        Charge("depots.fixed_cost", capped=True),
        Charge("plants.fixed_cost", capped=True),
    ]


scale = Scale(charges, check, obstacles, modern.solve)
family = Family(
    name="recycling",
    methods=Methods(__name__, modern=scale.guard, exact=scale.guard, paper=None),
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
)
solve = family.solve
__getattr__, __dir__ = on_demand(__name__, example="paper.tokyo")
