"""Users' tables in, plans out."""

from vlsupport.io.notes import InputWarning
from vlsupport.io.saved_plan import SavedPlan, load_plan

__all__ = ["InputWarning", "SavedPlan", "load_plan"]
