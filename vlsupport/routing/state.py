"""The plan that the search works on, as records that compiled code can change in place.

A route is a ring of nodes. Stop k is node k, and route r has its own copy of the depot, node `len(stops) + r`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vlsupport.arrays import Floats
from vlsupport.routing.model import STOP, Model, Record, Records, records
from vlsupport.routing.neighbours import Neighbours

Indices = NDArray[np.uint32]

OUT = -1  # the route of a stop that is not in the plan

NODE = [
    ("place", "u4"),
    ("before", "u4"),
    ("after", "u4"),
    ("route", "i4"),
    # These describe the gap between the node and the one after it, so that an insertion there is priced at once.
    ("leg", "f8"),
    ("leave", "f8"),  # the earliest time to leave this node
    ("due", "f8"),  # the latest time to reach the next one without making the rest of the route later
    ("late", "f8"),  # lateness on either side, which no insertion here can mend
    ("peak_before", "f8"),  # the highest load from the depot to the gap
    ("peak_after", "f8"),  # and from the gap to the depot
    *STOP,
    ("missing", "?"),  # whether the leg is a missing arc, and so only a price
]
ROUTE = [
    *[(name, "f8") for name in ("length", "service", "pickup", "delivery", "peak", "capacity", "duration")],
    *[(name, "f8") for name in ("overload", "lateness")],  # as faults: see `routes.fault`
    *[(name, "i4") for name in ("size", "vehicle", "old_vehicle")],
    ("depot", "u4"),
    ("rank", "u4"),  # its position in `State.ranked`
    ("touched", "?"),
]
MOVE = [("stop", "u4"), ("came_after", "i4")]
TALLY = [
    *[(name, "f8") for name in ("cost", "overload", "lateness", "best_cost")],  # lateness includes overtime
    *[(name, "i8") for name in ("missing", "visited", "used", "touched", "moves", "waiting", "done", "best_at")],
    *[(name, "i8") for name in ("overloaded", "late", "cut")],  # iterations that ended with each kind of fault
]
PRICES = [(name, "f8") for name in ("load", "time", "missing", "load_step", "time_step")]


class Tuning(NamedTuple):
    removed: float = 10.0
    longest: float = 10.0
    split: float = 0.5
    keep_more: float = 0.9
    blink: float = 0.01
    close: int = 20
    scan: int = 50
    others: int = 30
    cross: float = 0.1
    bold: float = 0.3
    boldness: float = 1.0
    outside: int = 10
    hasty: float = 0.9
    hot: float = 0.3
    cold: float = 0.02
    faulty: float = 0.5
    step: float = 0.05
    cycle: float = 1e9
    reheat: float = 1.0
    stay: float = 0.0
    x: float = 0.0
    y: float = 0.0


class State(NamedTuple):
    nodes: Records
    routes: Records
    ranked: Indices  # all routes, the `tally.used` ones with stops first
    work: Floats  # by vehicle
    tally: Record
    prices: Record  # of breaking each rule
    touched: Indices  # the routes that this iteration changed
    moves: Records  # and how, so that it can be undone
    waiting: Indices  # the stops to be put back
    keys: Floats  # by which they are sorted
    best_after: Indices  # the best plan that broke no rule: each node's successor
    best_vehicle: Indices  # and each route's vehicle
    near: Neighbours
    symmetric: bool
    tuning: Tuning


def empty_state(model: Model, near: Neighbours, symmetric: bool, tuning: Tuning) -> State:
    """A plan that visits no stop."""
    n, count = len(model.stops), model.most_routes
    nodes, routes, tally = records(n + count, NODE), records(count, ROUTE), records(1, TALLY)[0]
    nodes.place[:n] = np.arange(n)
    for name, _ in STOP:
        nodes[name] = model.stops[name][nodes.place]
    nodes.before = nodes.after = np.arange(n + count)
    nodes.route = np.r_[np.full(n, OUT), :count]
    nodes.leg = -model.route_cost
    routes.depot, routes.rank = n + np.arange(count), np.arange(count)
    routes.vehicle = np.arange(count) % len(model.capacity)
    tally.best_cost = np.inf
    return State(
        nodes=nodes,
        routes=routes,
        ranked=np.arange(count, dtype=np.uint32),
        work=np.zeros(len(model.capacity)),
        tally=tally,
        prices=records(1, PRICES)[0],
        touched=np.zeros(count, np.uint32),
        moves=records(4 * n, MOVE),  # a stop may be removed, change routes, be put back and be dropped
        waiting=np.zeros(n, np.uint32),
        keys=np.zeros(n),
        best_after=nodes.after.copy(),
        best_vehicle=np.zeros(count, np.uint32),
        near=near,
        symmetric=symmetric,
        tuning=tuning,
    )
