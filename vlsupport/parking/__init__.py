"""Delivery with parking limits: which car parks a van should call at, and in what order."""

from vlsupport.parking.plan import check, sketch, to_frame
from vlsupport.parking.problem import Problem, example, obstacles, read
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

family = Family(
    name="parking",
    methods={},
    read=read,
    check=check,
    obstacles=obstacles,
    to_frame=to_frame,
    sketch=sketch,
)
solve = family.solve
