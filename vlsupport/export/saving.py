"""Writing a result into a folder, in every form that suits it."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
import vrplib
from matplotlib.figure import Figure

from vlsupport.core.atomic import Writer, replace_together
from vlsupport.core.errors import InputError
from vlsupport.core.places import Provenance
from vlsupport.drawing import maps, style
from vlsupport.drawing.sketches import Picture
from vlsupport.export import geography, spreadsheets, web_map
from vlsupport.io.saved_plan import SavedPlan, load_plan

NAMES = ("plan.json", "plan.csv", "plan.xlsx", "plan.png", "plan.geojson", "plan.html", "plan.sol")
PICTURES = re.compile(r"plan_(week|day_\d+)\.(png|html)")


@dataclass(frozen=True)
class Handout:
    """A plan in the forms that people read."""

    title: str
    facts: dict[str, str]
    table: pd.DataFrame
    sheet_by: str | tuple[str, ...] | None
    sketch: maps.Sketch
    pictures: Mapping[str, Picture]  # further ones, by the end of their files' names


def save(folder: Path, record: SavedPlan, handout: Handout | None, source: Provenance) -> list[Path]:
    """The folder ends up with all of this plan, or as it was."""
    require_free(folder, source)
    writers, stale = writers_for(record, handout, source), list[str]()
    with suppress(InputError):  # the files of an earlier plan must not pass for parts of this one
        load_plan(folder)
        stale = [name for name in names_in(folder) if name not in writers]
    replace_together({folder / name: writers.get(name) for name in [*writers, *stale]})
    return [folder / name for name in writers]


def names_in(folder: Path) -> list[str]:
    """The files that a plan may have, or has left there."""
    return [*NAMES, *(file.name for file in folder.glob("plan_*") if PICTURES.fullmatch(file.name))]


def require_free(folder: Path, source: Provenance) -> None:
    """Refuse a folder that cannot be one, or in which a plan would replace an input."""
    if not (nearest := next(path for path in (folder, *folder.absolute().parents) if path.exists())).is_dir():
        raise InputError(f"The plan cannot be saved in '{folder}': '{nearest}' is a file, not a folder.")
    inputs = [file for file in source.files if file.exists()]
    for target in (folder / name for name in names_in(folder)):
        if target.is_dir() or (target.exists() and any(map(target.samefile, inputs))):
            what = "a folder" if target.is_dir() else "an input"
            raise InputError(f"Saving would replace '{target}', which is {what}. Choose another folder.")


def writers_for(record: SavedPlan, handout: Handout | None, source: Provenance) -> dict[str, Writer]:
    writers: dict[str, Writer] = {"plan.json": lambda path: write_json(path, vars(record), 1)}
    if handout is None:
        return writers
    table, sketch, skipped = handout.table, handout.sketch, handout.sketch.skipped
    writers["plan.csv"] = lambda path: spreadsheets.write_csv(path, table, skipped)
    writers["plan.xlsx"] = lambda path: spreadsheets.write_workbook(
        path, handout.facts, table, handout.sheet_by, skipped
    )
    geographic = all(points.places.geographic for points in sketch.points)
    for part, picture in {"": sketch, **handout.pictures}.items():
        name, title = f"plan_{part}".rstrip("_"), part.replace("_", " ") or handout.title
        writers[f"{name}.png"] = partial(write_picture, picture=picture, title=title)
        if geographic and not part:
            writers["plan.geojson"] = lambda path: write_json(path, geography.collection(sketch))
        if geographic and isinstance(picture, maps.Sketch):
            writers[f"{name}.html"] = partial(web_map.write_map, sketch=picture, title=title)
    if source.benchmark and record.problem in ("refuse", "packaging"):
        writers["plan.sol"] = lambda path: write_solution(path, sketch.lines, record.cost)
    return writers


def storable(value: Any) -> Any:
    """JSON has no infinity, no NumPy numbers, and no student's operator."""
    if isinstance(value, bool | str | None):
        return value
    if isinstance(value, Mapping):
        return {str(key): storable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(storable, value))
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value) if math.isfinite(value) else None
    return storable(value.tolist()) if hasattr(value, "tolist") else getattr(value, "__name__", repr(value))


def write_json(path: Path, data: Any, indent: int | None = None) -> None:
    path.write_text(json.dumps(data, indent=indent, ensure_ascii=False, allow_nan=False) + "\n", encoding="utf-8")


def write_picture(path: Path, picture: Picture, title: str) -> None:
    with plt.rc_context(style.STYLE):
        figure = Figure(figsize=(10, 7.5))  # not one of pyplot's, so that no window opens and no notebook shows it
        ax = figure.subplots()
        if isinstance(picture, maps.Sketch):
            maps.draw(picture, ax).set_title(title)
            maps.name_routes(ax, picture)
        else:
            picture(ax)
        figure.savefig(path, format="png", bbox_inches="tight")


def write_solution(path: Path, routes: Iterable[maps.Line], cost: float | None) -> None:
    """VRPLIB counts the customers from 1, with the depot left out, whatever their numbers in the instance."""
    visits = [[places.index[name] for places, name in route.stops[1:-1]] for route in routes]
    vrplib.write_solution(path, list(filter(None, visits)), {"Cost": f"{cost:.10g}"})
