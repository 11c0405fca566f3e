"""Maps of plans. A problem says what to show in a `Sketch`; this file draws it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from vlsupport import style
from vlsupport.arrays import Floats
from vlsupport.network import classical_scaling
from vlsupport.places import Places

MOST_LABELS = 40
MARKERS: dict[str, dict[str, Any]] = {
    "depot": {"marker": "*", "s": 220, "color": style.INK},
    "open": {"marker": "s", "s": 60, "color": style.INK},
    "closed": {"marker": "s", "s": 40, "facecolor": "white", "edgecolor": style.GREY},
    "stop": {"marker": "o", "s": 18, "color": style.INK},
    "skipped": {"marker": "x", "s": 30, "color": style.GREY},
}


@dataclass(frozen=True)
class Points:
    label: str  # for the legend
    marker: Literal["depot", "open", "closed", "stop", "skipped"]
    places: Places
    ids: Sequence[str]


@dataclass(frozen=True)
class Line:
    label: str
    kind: Literal["route", "link"]  # driven in this order, or a thin line that says who serves whom
    group: int  # lines of one group share a colour
    stops: Sequence[tuple[Places, str]]


@dataclass(frozen=True)
class Sketch:
    points: Sequence[Points]
    lines: Sequence[Line]
    distances: Sequence[tuple[Places, Places, Floats]]  # to lay out places that have no coordinates


def draw(sketch: Sketch, ax: Axes | None = None) -> Axes:
    """Draw a sketch at equal aspect."""
    ax = style.axes(ax, (7, 5.5))
    xy = positions(sketch)
    for kind, width in (("link", 0.8), ("route", 1.8)):
        lines = [line for line in sketch.lines if line.kind == kind]
        paths = [np.array([xy[places.table][places.index[name]] for places, name in line.stops]) for line in lines]
        colours = [style.colour(line.group) for line in lines]
        ax.add_collection(LineCollection(paths, colors=colours, linewidths=width))
        if kind == "route" and sum(map(len, paths)) <= 3 * MOST_LABELS:
            for path, ink in zip(paths, colours, strict=True):
                draw_arrows(ax, path, ink)
    labelled = sum(len(points.ids) for points in sketch.points) <= MOST_LABELS
    for points in sketch.points:
        if points.ids:
            at = xy[points.places.table][[points.places.index[name] for name in points.ids]]
            ax.scatter(*at.T, label=points.label, zorder=3, **MARKERS[points.marker])
            for name, point in zip(points.ids, at, strict=True) if labelled else ():
                ax.annotate(name, point, (4, 4), textcoords="offset points", fontsize=8, parse_math=False)
    set_map_axes(ax, sketch.points[0].places)
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def draw_arrows(ax: Axes, path: Floats, ink: str, size: float = 14) -> None:
    """An arrowhead in the middle of each leg."""
    arrow = {"arrowstyle": "-|>", "color": ink, "linewidth": 0, "shrinkA": 0, "shrinkB": 0, "mutation_scale": size}
    for a, b in pairwise(path):
        if (a != b).any():
            ax.annotate("", a + 0.55 * (b - a), a + 0.54 * (b - a), arrowprops=arrow)


def set_map_axes(ax: Axes, places: Places) -> None:
    if places.xy is None:
        ax.set(aspect="equal", xticks=[], yticks=[], xlabel="positions fitted to the distances")
        ax.spines[:].set_visible(False)
    elif places.geographic:
        ax.set(aspect=1 / np.cos(np.radians(places.xy[:, 1].mean())), xlabel="longitude (°)", ylabel="latitude (°)")
    else:
        ax.set(aspect="equal", xlabel="x", ylabel="y")


def positions(sketch: Sketch) -> dict[str, Floats]:
    """Coordinates by table: the user's if all places have them, or else fitted to the distances."""
    tables = {places.table: places for a, b, _ in sketch.distances for places in (a, b)}
    known = {name: places.xy for name, places in tables.items() if places.xy is not None}
    if len(known) == len(tables):
        return known
    ends = np.cumsum([0, *map(len, tables.values())])
    block = {name: slice(*span) for name, span in zip(tables, pairwise(ends), strict=True)}
    joint = np.full((ends[-1], ends[-1]), np.inf)
    for a, b, distance in sketch.distances:
        joint[block[a.table], block[b.table]] = distance
    joint = shortest_path(csgraph_from_dense(joint, null_value=np.inf), directed=False)
    xy = classical_scaling(np.where(np.isfinite(joint), joint, joint[np.isfinite(joint)].max()))
    return {name: xy[rows] for name, rows in block.items()}
