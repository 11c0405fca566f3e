"""Delivery with parking limits: which car parks a van should call at, and in what order."""

from vlsupport.parking import exact, modern, paper
from vlsupport.parking.plan import check, sketch, to_frame
from vlsupport.parking.problem import Problem, example, obstacles, read
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

family = Family(
    name="parking",
    methods={"modern": modern.solve, "exact": exact.solve, "paper": paper.solve},
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
)
solve = family.solve
