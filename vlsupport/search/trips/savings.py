"""The first plan, by Clarke and Wright's savings: each stop has a trip of its own, and trips join end to end."""

import numpy as np

from vlsupport.search.routing.neighbours import Neighbours
from vlsupport.search.trips.town import Town, Trips

PARTNERS = 40  # neighbours to which a stop may be joined


def savings(town: Town, near: Neighbours) -> Trips:
    """Make the joins in the order of what they save, wherever both stops still end a trip and the loads fit."""
    links: list[list[int]] = [[] for _ in town.demand]
    other_end, load = list(range(len(links))), town.demand.tolist()  # these hold only at the ends of trips
    for a, b in zip(*worthwhile_joins(town, near), strict=True):
        if len(links[a]) < 2 and len(links[b]) < 2 and other_end[a] != b and load[a] + load[b] <= 1:
            first, last = other_end[a], other_end[b]
            other_end[first], other_end[last] = last, first
            load[first] = load[last] = load[a] + load[b]
            links[a].append(b)
            links[b].append(a)
    return [np.array(follow(a, links)) for a in range(1, len(links)) if len(links[a]) < 2 and a <= other_end[a]]


def worthwhile_joins(town: Town, near: Neighbours) -> tuple[memoryview, memoryview]:
    a, b = np.arange(1, len(near)).repeat(near.shape[1]), near[1:].ravel()
    saving = town.legs[0][a] + town.legs[0][b] + town.trip_cost - town.legs[a, b]
    order = np.argsort(-saving, kind="stable")[: (saving >= 0).sum()]
    return a[order].data, b[order].data  # as lists, millions of numbers would take much memory


def follow(end: int, links: list[list[int]]) -> list[int]:
    trip, previous = [end], 0
    while onwards := [stop for stop in links[trip[-1]] if stop != previous]:
        previous = trip[-1]
        trip.append(onwards[0])
    return trip
