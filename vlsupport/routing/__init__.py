"""Ruin and recreate with string removal and annealing, after Christiaens and Vanden Berghe (2020).

Start reading at `annealing.iterate`. It removes a few strings of neighbouring stops (`ruin`), puts each stop back
where it costs least (`recreate`), and keeps or undoes the change (`routes`). On the way a plan may break rules at a
price, which `search` raises until enough plans break none.
"""

from vlsupport.routing.model import Model, make_model
from vlsupport.routing.search import Route, search

__all__ = ["Model", "Route", "make_model", "search"]
