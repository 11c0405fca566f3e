"""Distances between places: from a matrix, else from roads, else from coordinates."""

from collections.abc import Mapping
from typing import Any

from vlsupport.core import legs
from vlsupport.core.arrays import Floats
from vlsupport.core.errors import InputError
from vlsupport.core.places import Places
from vlsupport.io import limits
from vlsupport.io.cells.coordinates import AS_DEGREES
from vlsupport.io.distances.matrix import Matrix

ROUNDINGS = {
    "none": "not rounded",
    "nearest": "rounded to the nearest whole number",  # halves go up, as in TSPLIB
    "up": "rounded up to a whole number",
    "down": "rounded down to a whole number",
    "one_decimal_down": "rounded down to one decimal",
}


def between(origins: Places, destinations: Places, matrix: Matrix | None, metric: int) -> Floats:
    size = f"A problem of {len(origins):,} {origins.table} by {len(destinations):,} {destinations.table}"
    limits.require_within(size, len(origins) * len(destinations), limits.MOST_DISTANCES, "distances")
    if matrix:
        distance = matrix.between(origins, destinations)
    elif origins.roads and origins.nodes is not None and destinations.nodes is not None:
        distance = origins.roads.distances(origins.nodes, destinations.nodes)
    else:
        distance = from_coordinates(origins, destinations, metric)
    return distance


def from_coordinates(origins: Places, destinations: Places, metric: int) -> Floats:
    if origins.xy is None or destinations.xy is None:
        table = (origins if origins.xy is None else destinations).table
        raise InputError(
            f"There are no distances. Give a matrix (--table matrix=FILE), or roads (--table roads=FILE), or the "
            f"{table} columns x, y or lat, lon (--column lat=NAME --column lon=NAME)."
        )
    if origins.geographic != destinations.geographic:
        raise InputError(
            f"The {origins.table} and the {destinations.table} must both have lat, lon, or both x, y. Say which "
            f"columns are degrees, as in {AS_DEGREES}."
        )
    metric = legs.GLOBE if origins.geographic else metric
    return legs.each_to_each(
        legs.points_of(origins.xy, metric), legs.points_of(destinations.xy, metric), legs.Gauge(metric)
    )


def gauge_for(metric: int, settings: Mapping[str, Any]) -> legs.Gauge:
    if settings["rounding"] == "one_decimal_down":
        return legs.Gauge(metric, legs.DOWN, 10.0)
    rounding = {"none": legs.EXACT, "nearest": legs.NEAREST, "up": legs.UP, "down": legs.DOWN}[settings["rounding"]]
    return legs.Gauge(metric, rounding, float(settings.get("rounding_scale", 1)))
