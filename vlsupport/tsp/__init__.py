"""The travelling salesman problem: the driving half of the parking paper."""

from vlsupport.proofs.scale import Charge, Scale
from vlsupport.solving import Family
from vlsupport.tsp import exact, modern, paper
from vlsupport.tsp.plan import check, sketch, to_frame
from vlsupport.tsp.problem import Problem, example, obstacles, read

__all__ = ["Problem", "check", "example", "read", "solve"]

scale = Scale(lambda _: [Charge("legs")], check, obstacles, modern.solve)
family = Family(
    name="tsp",
    methods={"modern": scale.guard(modern.solve), "exact": scale.guard(exact.solve), "paper": paper.solve},
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
)
solve = family.solve
