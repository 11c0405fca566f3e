"""What one column or setting may hold, and how a cell becomes that value."""

import math
import re
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

from vlsupport.errors import InputError

REQUIRED: Any = object()
FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Field:
    name: str
    kind: Literal["text", "number", "integer", "time", "flag"] = "number"
    default: Any = REQUIRED  # for a blank cell, or a column or setting that is absent
    minimum: float = 0
    positive: bool = False
    choices: tuple[str, ...] = ()
    unique: bool = False

    def parse(self, cell: Any) -> Any:
        """The value of a cell. A ValueError says what is wrong with it."""
        if is_blank(cell):
            if self.default is REQUIRED:
                raise ValueError("is blank, but a value is needed")
            return self.default
        if self.kind == "text":
            return self._choice(str(cell)) if self.choices else str(cell)
        if self.kind == "flag":
            if str(cell).strip().lower() not in FLAGS:
                raise ValueError("is neither yes nor no")
            return FLAGS[str(cell).strip().lower()]
        return self._number(cell)

    def setting(self, value: Any) -> Any:
        """The value of a setting that is needed before the others can be read."""
        try:
            return self.parse(value)
        except ValueError as error:
            raise InputError(f"Setting {self.name}: '{value}' {error}.") from None

    def _choice(self, text: str) -> str:
        if text.strip().lower() not in self.choices:
            raise ValueError(f"is not one of {', '.join(self.choices)}")
        return text.strip().lower()

    def _number(self, cell: Any) -> float:
        try:
            value = float(cell if self.kind != "time" or (minutes := clock_minutes(cell)) is None else minutes)
        except (TypeError, ValueError):
            raise ValueError("is not a number") from None
        if not math.isfinite(value):
            raise ValueError("is not a finite number")
        if self.positive and value <= 0:
            raise ValueError("must be above 0")
        if value < self.minimum:
            raise ValueError(f"must be at least {self.minimum:g}")
        if self.kind == "integer" and not value.is_integer():
            raise ValueError("is not a whole number")
        return int(value) if self.kind == "integer" else value


def clock_minutes(cell: Any) -> float | None:
    """Minutes from midnight, if the cell is a clock time."""
    match = re.fullmatch(r"(\d+):([0-5]\d)(?::([0-5]\d))?", str(cell).strip())
    return match and 60 * int(match[1]) + int(match[2]) + int(match[3] or 0) / 60


def is_blank(cell: Any) -> bool:
    return not cell.strip() if isinstance(cell, str) else pd.isna(cell) is True


ID = Field("id", "text", unique=True)
STATUS = Field("status", "text", default="", choices=("open", "closed"))
