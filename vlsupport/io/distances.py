"""Distances between places: from a matrix, else from roads, else from coordinates."""

import networkx as nx
import numpy as np
import pandas as pd

from vlsupport.arrays import Floats
from vlsupport.errors import InputError
from vlsupport.network import shortest_distances
from vlsupport.places import Places, straight_distances

# "nearest" rounds halves up, as TSPLIB does.
ROUNDINGS = ("none", "nearest", "up", "one_decimal_down")


def from_roads(roads: pd.DataFrame, origins: Places, destinations: Places) -> Floats:
    graph = nx.MultiDiGraph()
    for start, end, length, oneway in roads.itertuples(index=False):
        graph.add_edge(start, end, length=length)
        if not oneway:
            graph.add_edge(end, start, length=length)
    if absent := [name for name in dict.fromkeys(origins.ids + destinations.ids) if name not in graph]:
        raise InputError(*(f"No road starts or ends at '{name}'." for name in absent))
    return shortest_distances(graph, origins.ids, destinations.ids)


def from_coordinates(origins: Places, destinations: Places) -> Floats:
    if origins.xy is None or destinations.xy is None or origins.geographic != destinations.geographic:
        raise InputError("There are no distances. Give a matrix, roads, or columns x, y or lat, lon on all places.")
    return straight_distances(origins.xy, destinations.xy, origins.geographic)


def round_in_place(distance: Floats, rounding: str) -> None:
    if rounding == "nearest":
        distance += 0.5
        np.floor(distance, out=distance)
    elif rounding == "up":
        np.ceil(distance, out=distance)
    elif rounding == "one_decimal_down":
        distance *= 10
        np.floor(distance, out=distance)
        distance /= 10
