"""Refuse collection (Fujino 1996): trips from one depot, shared among trucks of one size."""

from vlsupport.refuse import exact, modern, paper
from vlsupport.refuse.plan import check, sketch, to_frame
from vlsupport.refuse.problem import Problem, example, obstacles, read
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

family = Family(
    name="refuse",
    methods={"modern": modern.solve, "exact": exact.solve, "paper": paper.solve},
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
    sheet_by="truck",
)
solve = family.solve
