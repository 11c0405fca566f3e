"""Roads as a graph, in the forms that OSMnx has saved over the years: projected, undirected or consolidated."""

import math
import re
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from vlsupport.core.arrays import Floats
from vlsupport.core.errors import InputError
from vlsupport.core.network import Roads
from vlsupport.io import limits
from vlsupport.io.cells.coordinates import fit_the_globe
from vlsupport.io.cells.fields import complaint
from vlsupport.io.distances.roads import LENGTH
from vlsupport.io.notes import Notes

if TYPE_CHECKING:
    import networkx as nx

DEGREES = re.compile(r"epsg:4326\b|proj=(longlat|latlong)|crs84|^geogcr?s\[", re.IGNORECASE)
# As an EPSG code (WGS 84, ETRS89 or NAD83), in PROJ's words or as a dict of them, or by name.
UTM = re.compile(r"epsg:(?:32[67]|258(?=[23])|269(?=[01]|2[0-3]))(\d\d)\b|zone\W+(\d+)", re.IGNORECASE)
SOUTH = re.compile(r"epsg:327|\+south|south\W+true|zone \d+s", re.IGNORECASE)
WEB_MERCATOR = re.compile(r"epsg:(3857|900913)\b", re.IGNORECASE)
EQUATOR_RADIUS = 6_378_137
UNKNOWN = math.nan, math.nan


def read_graphml(path: Path) -> "nx.Graph":
    import networkx as nx

    try:
        limits.require_within(path.name, path.stat().st_size, limits.MOST_GRAPHML_BYTES, "bytes")
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            next(ElementTree.iterparse(file, ["start"]))  # entities can only be declared before the first element
            file.seek(0)
            return nx.read_graphml(file, force_multigraph=True)
    except InputError:
        raise
    except DefusedXmlException:
        raise InputError(
            f"{path.name} declares XML entities, which can expand without end. GraphML needs none."
        ) from None
    except Exception as error:  # networkx lets through whatever a damaged file causes
        raise InputError(f"{path.name} cannot be read as GraphML: {error}") from None


def is_in_degrees(graph: "nx.Graph") -> bool:
    return bool(DEGREES.search(str(graph.graph.get("crs", ""))))


def from_graph(graph: "nx.Graph", where: str, length_name: str, degrees: bool, notes: Notes) -> Roads:
    """Nodes with x and y, and edges with a length and perhaps a curve. `degrees` is what the places are in."""
    index = {str(node): k for k, node in enumerate(graph)}
    xy = np.array(
        [point_of(data, "x", "y") or point_of(data, "lon", "lat") or UNKNOWN for data in graph.nodes.values()]
    )
    xy, lengths, curves, faults, unsure = xy.reshape(-1, 2), dict[tuple[int, int], float](), {}, [], 0
    for start, end, data in graph.edges(data=True):
        cell = data.get(length_name, graph.graph.get("edge_default", {}).get(length_name))
        try:
            length = LENGTH.parse(cell)
        except ValueError as error:
            faults.append(complaint(f"{where}, the {length_name} of the road from '{start}' to '{end}'", cell, error))
            continue
        a, b = index[str(start)], index[str(end)]
        arcs = [(a, b)] if graph.is_directed() else [(a, b), (b, a)]
        if not graph.is_directed() and re.search(r"true|yes|^1$", str(data.get("oneway")).lower()):
            way = tuple(index.get(str(data.get(side)).removesuffix(".0")) for side in ("from", "to"))
            unsure += way not in arcs
            arcs = [arc for arc in arcs if arc == way] or arcs
        for arc in arcs:
            if length < lengths.get(arc, math.inf):  # of parallel roads, the shortest
                lengths[arc], curves[arc] = length, curve_of(data.get("geometry"), xy[arc[0]])
    if faults and not lengths:
        faults[1:] = [f"If the edges of {where} have another name for it, say --column roads.length=NAME."]
    if faults or not lengths:
        raise InputError(*faults or [f"{where} has no roads."])
    if unsure:
        notes.add(
            f"{where} is undirected, and {unsure} of its one-way roads do not say which way. They are two-way here."
        )
    geographic, bends = is_in_degrees(graph), {arc: curve for arc, curve in curves.items() if curve is not None}
    if degrees and not (geographic and fit_the_globe(xy)) and (unproject := projection_undone(graph, xy)):
        carried = np.array([point_of(data, "lon", "lat") or UNKNOWN for data in graph.nodes.values()])
        xy, geographic = np.where(np.isnan(carried), unproject(xy), carried), True
        bends = {arc: unproject(curve) for arc, curve in bends.items()}
    roads = Roads(list(index), lengths, xy, geographic, bends)
    for k, data in enumerate(graph.nodes.values()):
        roads.aliases |= dict.fromkeys(re.findall(r"\d+", str(data.get("osmid_original", ""))), k)
    return roads


def point_of(node: Mapping[str, Any], east: str, north: str) -> tuple[float, float] | None:
    try:
        point = float(node[east]), float(node[north])
    except (KeyError, TypeError, ValueError):
        return None
    return point if math.isfinite(sum(point)) else None


def curve_of(geometry: object, start: Floats) -> Floats | None:
    """The points of a `LINESTRING (x y, x y, ...)`, beginning at `start`. One that cannot be read is drawn straight."""
    try:
        points = np.array([pair.split()[:2] for pair in str(geometry).split("(")[1].strip(") \n").split(",")], float)
        return points if math.dist(points[0], start) <= math.dist(points[-1], start) else points[::-1]
    except (IndexError, ValueError):
        return None


def projection_undone(graph: "nx.Graph", xy: Floats) -> Callable[[Floats], Floats] | None:
    """From x and y to degrees: by a plane fitted to the nodes that carry both, or by the projection that is named."""
    carried = np.array([point_of(data, "lon", "lat") or UNKNOWN for data in graph.nodes.values()])
    both, crs = np.isfinite(carried + xy).all(axis=1), str(graph.graph.get("crs", ""))
    if not both.all() and (utm := UTM.search(crs)) and (utm[1] or "utm" in crs.lower()):
        return lambda points: from_utm(points, int(utm[1] or utm[2]), bool(SOUTH.search(crs)))
    if WEB_MERCATOR.search(crs):
        return from_web_mercator
    if not (both.all() or both.sum() >= 3):
        return None
    centre, middle = xy[both].mean(axis=0), carried[both].mean(axis=0)
    slopes = np.linalg.lstsq(xy[both] - centre, carried[both] - middle)[0]
    return lambda points: middle + (points - centre) @ slopes


def from_web_mercator(points: Floats) -> Floats:
    east, north = points.T / EQUATOR_RADIUS
    return np.degrees(np.c_[east, np.arctan(np.sinh(north))])


def from_utm(points: Floats, zone: int, south: bool) -> Floats:
    """Longitudes and latitudes on WGS 84, by Krüger's series to the second order: good to a few centimetres."""
    n = 1 / (2 * 298.257223563 - 1)  # the third flattening
    radius = 0.9996 * EQUATOR_RADIUS / (1 + n) * (1 + n**2 / 4)
    z = (points[:, 1] - 1e7 * south + 1j * (points[:, 0] - 500_000)) / radius
    z = z - (n / 2 - 2 * n**2 / 3) * np.sin(2 * z) - n**2 / 48 * np.sin(4 * z)
    chi = np.arcsin(np.sin(z.real) / np.cosh(z.imag))  # the conformal latitude
    latitude = chi + (2 * n - 2 * n**2 / 3) * np.sin(2 * chi) + 7 * n**2 / 3 * np.sin(4 * chi)
    return np.c_[6 * zone - 183 + np.degrees(np.arctan2(np.sinh(z.imag), np.cos(z.real))), np.degrees(latitude)]
