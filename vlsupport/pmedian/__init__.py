"""The p-median problem: the walking half of the parking paper."""

from vlsupport.pmedian import exact, modern, paper
from vlsupport.pmedian.plan import check, sketch, to_frame
from vlsupport.pmedian.problem import Problem, example, obstacles, read
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

family = Family(
    name="pmedian",
    methods={"modern": modern.solve, "exact": exact.solve, "paper": paper.solve},
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
)
solve = family.solve
