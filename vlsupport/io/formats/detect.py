"""Telling a benchmark file from a table, by what is in it."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from vlsupport.errors import InputError
from vlsupport.io.fields import Field, complaint
from vlsupport.io.formats import location, routing, tsplib
from vlsupport.io.tables import Contents

ONE_DAY = Field("one_day", "flag", default=False)
SIGNS = {
    "tsplib": re.compile(r"^[ \t]*(DIMENSION\s*:|(NODE_COORD|EDGE_WEIGHT)_SECTION\s*$)", re.MULTILINE | re.IGNORECASE),
    "solomon": re.compile(r"^[ \t]*VEHICLE\s*\n\s*NUMBER\s+CAPACITY", re.MULTILINE),
    "waste": re.compile(r"\A\s*\{"),
    "numbers": re.compile(r"\A\s*(\d[\d. \t]*\n\s*){2}"),
}


def format_of(start: str) -> str | None:
    """The format that a file's first lines belong to, or None for a table."""
    return next((name for name, sign in SIGNS.items() if sign.search("\n".join(start.splitlines()) + "\n")), None)


def read(where: str, text: str, form: str, problem: str, settings: Mapping[str, Any]) -> Contents:
    """The tables of a benchmark file."""
    if form == "waste":
        try:
            one_day = ONE_DAY.parse(settings.get("oneday"))
        except ValueError as error:
            raise InputError(complaint("The setting one_day", settings["oneday"], error)) from None
        return replace(routing.read_waste(where, text, problem, one_day), fields=(ONE_DAY,))
    lines = text.partition("\0")[0].splitlines()  # some published files are padded after a NUL byte
    if form == "solomon":
        return routing.read_solomon(where, lines, problem)
    if form == "numbers":
        return location.read(where, lines, problem)
    file = tsplib.Keywords(where, lines)
    return tsplib.read(file, problem) if file.type in ("TSP", "ATSP") else routing.read_vrplib(file, problem)
