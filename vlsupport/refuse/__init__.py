"""Refuse collection (Fujino 1996): trips from one depot, shared among trucks of one size."""

from vlsupport.proofs.scale import Charge, Scale
from vlsupport.refuse import exact, modern, paper, today
from vlsupport.refuse.crowding import crowding
from vlsupport.refuse.plan import check, sketch, to_frame
from vlsupport.refuse.problem import Problem, example, obstacles, read
from vlsupport.solving import Family

__all__ = ["Problem", "check", "example", "read", "solve"]

scale = Scale(lambda _: [Charge("legs")], check, obstacles, modern.solve)
family = Family(
    name="refuse",
    methods={"modern": scale.guard(modern.solve), "exact": scale.guard(exact.solve), "paper": paper.solve},
    read=read,
    check=check,
    obstacles=lambda problem: obstacles(problem) + crowding(problem),
    to_frame=to_frame,
    sketch=sketch,
    sheet_by="truck",
    routing=today.ROUTING,
)
solve = family.solve
