"""A city's rounds: refuse collection with tips, time windows, a break and a week. `refuse` simplifies it."""

from vlsupport.core.loading import Methods, on_demand
from vlsupport.proofs.scale import Charge, Scale
from vlsupport.rounds import modern, today
from vlsupport.rounds.handouts import pictures, sketch, to_frame
from vlsupport.rounds.obstacles import obstacles
from vlsupport.rounds.plan import check
from vlsupport.rounds.problem import Problem, read
from vlsupport.rounds.standin import example
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

scale = Scale(lambda _: [Charge("legs"), Charge("fixed_cost", capped=True)], check, obstacles, modern.solve)
family = Family(
    name="rounds",
    methods=Methods(__name__, modern=scale.guard, exact=scale.guard),
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
    sheet_by=("day", "truck"),
    pictures=pictures,
    routing=today.ROUTING,
)
solve = family.solve
__getattr__, __dir__ = on_demand(__name__)
