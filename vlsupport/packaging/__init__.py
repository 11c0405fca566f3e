"""Packaging collection (Ebisu, Ishihara and Shintani): timed pickups and deliveries, and optional stops for prizes."""

from vlsupport.packaging import exact, modern, paper
from vlsupport.packaging.plan import check, sketch, to_frame
from vlsupport.packaging.problem import Problem, example, obstacles, read
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

family = Family(
    name="packaging",
    methods={"modern": modern.solve, "exact": exact.solve, "paper": paper.solve},
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
    sheet_by="route",
)
solve = family.solve
