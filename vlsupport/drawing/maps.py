"""Maps of plans. A problem says what to show in a `Sketch`; this file draws it."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from vlsupport.core.arrays import Floats
from vlsupport.core.legs import as_matrix
from vlsupport.core.network import Roads
from vlsupport.core.places import Places
from vlsupport.drawing import style
from vlsupport.drawing.positions import fit
from vlsupport.drawing.sketches import Line, Points, Sketch

MOST_LABELS = 40
CORNERS = (1, 1), (1, -1), (-1, 1), (-1, -1)
MARKERS: dict[str, dict[str, Any]] = {
    "depot": {"marker": "*", "s": 220, "color": style.INK},
    "open": {"marker": "s", "s": 60, "color": style.INK},
    "closed": {"marker": "s", "s": 40, "facecolor": "white", "edgecolor": style.GREY},
    "stop": {"marker": "o", "s": 18, "color": style.INK},
    "skipped": {"marker": "x", "s": 30, "color": style.GREY},
}


def draw(sketch: Sketch, ax: Axes | None = None) -> Axes:
    """Draw a sketch at equal aspect."""
    ax = style.axes(ax, (7, 5.5))
    xy, joined = positions(sketch), across_date_line(sketch)
    located = all(points.places.xy is not None for points in sketch.points)
    roads = sketch.points[0].places.roads if located else None
    for kind, width in (("link", 0.8), ("route", 1.8)):
        lines = [line for line in sketch.lines if line.kind == kind]
        paths = [joined(trace(line, xy, located)) for line in lines]
        colours = [style.colour(line.group) for line in lines]
        # Routes that share a street all show, if each is narrower than the one below it.
        widths = np.linspace(width, 3 * width, len(lines))[::-1] if roads and kind == "route" else width
        ax.add_collection(LineCollection(paths, colors=colours, linewidths=widths))
        if kind == "route" and sum(len(line.stops) for line in lines) <= 3 * MOST_LABELS:
            for line, ink in zip(lines, colours, strict=True):
                for leg in map(joined, legs(line, xy, located)):
                    longest = np.linalg.norm(np.diff(leg, axis=0), axis=1).argmax()
                    draw_arrows(ax, leg[longest : longest + 2], ink, 22 if roads else 14)
    names, labelled = defaultdict[tuple[float, float], list[str]](list), named(sketch)
    for points in sketch.points:
        if points.ids:
            at = joined(xy[points.places.table][[points.places.index[name] for name in points.ids]])
            ax.scatter(*at.T, label=points.label, zorder=3, **MARKERS[points.marker])
            for name, (x, y) in zip(points.ids, at.tolist(), strict=True):
                if points in labelled:
                    names[x, y].append(points.caption(name))
    if names:
        draw_names(ax, names)
    if roads:
        draw_streets(ax, roads, joined)
    set_map_axes(ax, min((points.places for points in sketch.points), key=lambda places: places.xy is not None))
    if joined is eastwards:
        ax.xaxis.set_major_formatter(lambda x, _: f"{180 - (180 - x) % 360:.8g}".replace("-", "−"))
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def named(sketch: Sketch) -> list[Points]:
    """The points whose names there is room for: all, or only the skipped stops, or none."""
    choices = list(sketch.points), [points for points in sketch.points if points.reasons]
    return next((groups for groups in choices if sum(len(points.ids) for points in groups) <= MOST_LABELS), [])


def across_date_line(sketch: Sketch) -> Callable[[Floats], Floats]:
    """What to do to coordinates, so that places on either side of 180° are drawn side by side."""
    known = [points.places.xy for points in sketch.points if points.places.geographic and points.places.xy is not None]
    if len(known) < len(sketch.points):
        return np.asarray
    longitude = np.vstack(known)[:, 0]
    return eastwards if np.ptp(longitude % 360) < np.ptp(longitude) > 180 else np.asarray


def eastwards(xy: Floats) -> Floats:
    return np.column_stack([xy[:, 0] % 360, xy[:, 1]])


def draw_names(ax: Axes, names: Mapping[tuple[float, float], list[str]]) -> None:
    """The ids at each point, one above the other, and as plain text whatever signs they hold."""
    lettering: dict[str, Any] = {"textcoords": "offset points", "fontsize": 8, "parse_math": False, "family": fonts()}
    points = np.array(list(names))
    for point, here in zip(points, names.values(), strict=True):
        # Above and to the right, unless another place lies there.
        others = (points[(points != point).any(axis=1)] - point) / (np.ptp(points, axis=0) + 1e-300)
        crowds = [((others * side >= -0.01) & (others * side < (0.25, 0.06))).all(axis=1).sum() for side in CORNERS]
        x, y = CORNERS[np.argmin(crowds)]
        place: dict[str, Any] = {"ha": "left" if x > 0 else "right", "va": "baseline" if y > 0 else "top"}
        ax.annotate("\n".join(dict.fromkeys(here)), point, (4 * x, 4 * y), **place, **lettering)
    if max(len(name) for here in names.values() for name in here) > 3:
        ax.margins(x=0.15)  # to keep long names out of the legend


def name_routes(ax: Axes, sketch: Sketch) -> None:
    """Add the routes to the legend, if each name has a colour of its own. The routes of one day share a name."""
    named = [(style.colour(line.group), line.group_name or line.label) for line in sketch.lines if line.kind == "route"]
    if len(routes := dict(named)) == len(set(named)):
        for ink, label in routes.items():
            ax.plot([], [], color=ink, label=label.replace("$", r"\$"))
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), prop={"family": fonts(), "size": 9})


@cache
def fonts() -> list[str]:
    """The usual font, then one for Japanese. Importing its package would change the font of every other figure."""
    package = find_spec("matplotlib_fontja")
    assert package and package.origin
    font_manager.fontManager.addfont(Path(package.origin).parent / "fonts" / "ipaexg.ttf")
    return ["DejaVu Sans", "IPAexGothic"]


def legs(line: Line, xy: dict[str, Floats], on_streets: bool = True) -> list[Floats]:
    """The points from each stop of a line to the next. A route follows the streets, where these are known."""
    found = []
    for (start, a), (end, b) in pairwise((places, places.index[name]) for places, name in line.stops):
        between = np.empty((0, 2))
        if on_streets and line.kind == "route" and start.roads and start.nodes is not None and end.nodes is not None:
            between = start.roads.trace(start.nodes[a], end.nodes[b])
        found.append(np.vstack([xy[start.table][a], between, xy[end.table][b]]))
    return found


def trace(line: Line, xy: dict[str, Floats], on_streets: bool = True) -> Floats:
    """All the points of a line."""
    parts = legs(line, xy, on_streets)
    return np.vstack([parts[0][:1], *(leg[1:] for leg in parts)])


def draw_streets(ax: Axes, roads: Roads, joined: Callable[[Floats], Floats]) -> None:
    """The network as a pale background, which does not widen the view."""
    arcs = roads.graph.tocoo()
    streets = [joined(roads.street(a, b)) for a, b in zip(arcs.row, arcs.col, strict=True)]
    ax.add_collection(LineCollection(streets, colors=style.PALE, linewidths=1, zorder=0), autolim=False)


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
        ax.set(
            aspect=1 / max(0.05, np.cos(np.radians(places.xy[:, 1].mean()))),
            xlabel="longitude (°)",
            ylabel="latitude (°)",
        )
        ax.ticklabel_format(useOffset=False)
        ax.locator_params(nbins=5)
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
    blocks = [(block[a.table], block[b.table], as_matrix(distance)) for a, b, distance in sketch.distances]
    xy = fit(blocks, ends[-1])
    return {name: xy[rows] for name, rows in block.items()}
