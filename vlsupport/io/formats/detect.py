"""Telling a benchmark file from a table, by what is in it."""

import re
from typing import Any

from vlsupport.io.fields import Field
from vlsupport.io.formats import location, routing, tsplib
from vlsupport.io.tables import Contents

ONE_DAY = Field("one_day", "flag", default=False)
SIGNS = {
    "tsplib": re.compile(r"^\s*(DIMENSION\s*:|(NODE_COORD|EDGE_WEIGHT)_SECTION\s*$)", re.MULTILINE | re.IGNORECASE),
    "solomon": re.compile(r"^[ \t]*VEHICLE\s*\n\s*NUMBER\s+CAPACITY", re.MULTILINE),
    "waste": re.compile(r"\A\s*\{"),
    "numbers": re.compile(r"\A\s*(\d[\d. \t]*\n\s*){2}"),
}


def format_of(start: str) -> str | None:
    """The format that a file's first lines belong to, or None for a table."""
    return next((name for name, sign in SIGNS.items() if sign.search(start)), None)


def read(where: str, text: str, form: str, problem: str, settings: dict[str, Any]) -> Contents:
    """The tables of a benchmark file. Settings that belong to the format are taken out of `settings`."""
    if form == "waste":
        return routing.read_waste(where, text, problem, ONE_DAY.setting(settings.pop("one_day", None)))
    lines = text.partition("\0")[0].splitlines()  # some published files are padded after a NUL byte
    if form == "solomon":
        return routing.read_solomon(where, lines, problem)
    if form == "numbers":
        return location.read(where, lines, problem)
    file = tsplib.Keywords(where, lines)
    return tsplib.read(file, problem) if file.type in ("TSP", "ATSP") else routing.read_vrplib(file, problem)
