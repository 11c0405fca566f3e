"""The travelling salesman problem: the driving half of the parking paper."""

from vlsupport.solving import Family
from vlsupport.tsp import exact, modern, paper
from vlsupport.tsp.plan import check, sketch, to_frame
from vlsupport.tsp.problem import Problem, example, obstacles, read

__all__ = ["Problem", "check", "example", "read", "solve"]

family = Family(
    name="tsp",
    methods={"modern": modern.solve, "exact": exact.solve, "paper": paper.solve},
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
)
solve = family.solve
