"""Some trips as a small problem of their own, in records that compiled code can change in place.

A trip is a ring of nodes. The stops come first, numbered along the trips, and then a copy of the depot for each trip.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vlsupport.core.arrays import Floats, Ints
from vlsupport.search.routing.model import Record, Records, records
from vlsupport.search.trips.town import Town, Trips

Indices = NDArray[np.uint32]

NEIGHBOURS = 64
NONE = -1
NO_PLAN = 2**62  # as the best length
LONGEST_LEG = 2**30  # legs are whole numbers up to this: they are quick to fetch, and add up without rounding
ROWS_AT_ONCE = 64

NODE = [
    *[(name, "u4") for name in ("before", "after", "trip", "position")],
    *[(name, "i8") for name in ("leg_before", "leg_after")],
    *[(name, "f8") for name in ("demand", "loaded")],  # in truckloads: here, and on the trip up to here
]
TRIP = [("load", "f8"), ("old_load", "f8"), ("size", "i4"), ("old_size", "i4"), ("touched", "?")]
MOVE = [("stop", "u4"), ("came_after", "i4")]
TALLY = [
    *[(name, "i8") for name in ("length", "old_length", "best_length")],
    *[(name, "f8") for name in ("price", "least_price", "most_price")],  # of a truckload too much
    ("more_overload", "f8"),  # than when the plan was last kept
    *[(name, "i8") for name in ("used", "fewest", "overloaded", "spare")],  # counts of trips, and an empty one or NONE
    *[(name, "i8") for name in ("touched", "moves", "waiting", "scars")],  # entries in the arrays of these names
]


class State(NamedTuple):
    legs: NDArray[np.int32]  # between nodes
    near: Indices  # a row for each stop, nearest first
    nodes: Records
    trips: Records
    tally: Record
    touched: Indices  # the trips that have changed since the plan was last kept
    moves: Records  # and how, so that it can be undone
    waiting: Indices  # the stops to be put back
    keys: Floats  # by which they are sorted
    scars: Indices  # the nodes whose leg onwards the ruin and recreate has changed
    best_after: Indices  # the shortest plan with no overload: each node's successor


def empty_state(trips: Trips, spares: int, town: Town) -> tuple[State, Ints]:
    """A state with room for these trips and some more, but no stop on any; and the place of each node."""
    stops, count = sum(map(len, trips)), len(trips) + spares
    places = np.concatenate([*trips, np.zeros(count, np.int64)])
    legs = whole_legs(places, stops, town.cost(trips), town)
    nodes, tally = records(len(places), NODE), records(1, TALLY)[0]
    nodes.before = nodes.after = np.arange(len(places))
    nodes.trip[stops:], nodes.demand = np.arange(count), town.demand[places]
    tally.fewest, tally.best_length = min(math.ceil(nodes.demand.sum()), len(trips)), NO_PLAN
    state = State(
        legs=legs,
        near=nearest(legs[:stops, :stops]),
        nodes=nodes,
        trips=records(count, TRIP),
        tally=tally,
        touched=np.zeros(count, np.uint32),
        moves=records(2 * stops, MOVE),
        waiting=np.zeros(stops, np.uint32),
        keys=np.zeros(stops),
        scars=np.zeros(2 * stops, np.uint32),
        best_after=nodes.after.copy(),
    )
    return state, places


def whole_legs(places: Ints, stops: int, length: float, town: Town) -> NDArray[np.int32]:
    """No better plan has a leg above the present `length`, so that sets the unit. A power of two keeps whole costs."""
    legs, scale = np.empty((len(places), len(places)), np.int32), LONGEST_LEG / 2 ** (math.frexp(length)[1] + 1)
    for first in range(0, len(places), ROWS_AT_ONCE):
        rows = slice(first, first + ROWS_AT_ONCE)
        block = town.legs[np.ix_(places[rows], places)]
        block[:, stops:] += town.trip_cost / 2
        block[max(stops - first, 0) :] += town.trip_cost / 2
        block *= scale
        np.minimum(block, LONGEST_LEG, out=legs[rows], casting="unsafe")
    legs[stops:, stops:] = 0
    return legs


def nearest(legs: NDArray[np.int32]) -> Indices:
    """The column rides in the low bits of each leg, so that no two tie and every processor gives the same order."""
    count, columns = min(NEIGHBOURS, len(legs) - 1), np.arange(len(legs))
    near = np.empty((len(legs), count), np.uint32)
    for first in range(0, len(legs), ROWS_AT_ONCE):
        rows = columns[first : first + ROWS_AT_ONCE]
        keys = legs[first : first + ROWS_AT_ONCE].astype(np.int64) << 32 | columns
        keys[rows - first, rows] = -1  # itself
        keys.partition(count)
        near[rows] = np.sort(keys[:, : count + 1])[:, 1:] & (2**32 - 1)
    return near


def read_trips(after: Indices, places: Ints, state: State) -> Trips:
    """The trips in which each node is followed by its entry of `after`."""
    following, stops, trips = after.tolist(), len(state.near), []
    for node in following[stops:]:
        trip = []
        while node < stops:
            trip.append(node)
            node = following[node]
        trips.append(places[trip])
    return [trip for trip in trips if len(trip)]
