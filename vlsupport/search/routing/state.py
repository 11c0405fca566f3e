"""The plan that the search works on, as records that compiled code can change in place.

A route is a ring of nodes. Stop k is node k, and on day d node `d * len(stops) + k`. After these, each route has its
own copy of the depot.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from vlsupport.core.arrays import Floats
from vlsupport.search.routing.model import STOP, Model, Record, Records, records
from vlsupport.search.routing.neighbours import Neighbours

Indices = NDArray[np.uint32]

OUT = -1  # the route of a stop that is not in the plan
DIRECT = -1  # the `via` of a node from which the route goes straight on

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
    ("stale", "?"),  # whether it may have changed since the best plan was noted
    ("via", "i4"),  # a place that the leg calls at, such as a tip
    ("mark", "i8"),  # a random number
]
ROUTE = [
    *[(name, "f8") for name in ("length", "service", "pickup", "delivery", "prize", "peak", "capacity", "duration")],
    ("fee", "f8"),  # a further cost, for an extension to keep
    *[(name, "f8") for name in ("overload", "lateness")],  # as faults: see `prices.fault`
    *[(name, "i4") for name in ("size", "vehicle", "old_vehicle", "day")],
    ("mark", "i8"),  # the exclusive or of its stops' marks: the same for the same stops in any order
    ("depot", "u4"),
    ("rank", "u4"),  # its position in `State.ranked`
    ("touched", "?"),
]
MOVE = [("stop", "u4"), ("came_after", "i4"), ("via", "i4")]
# The best plan that broke no rule, by node. The stale nodes form a chain, so that only they need to be copied.
BEST = [("after", "u4"), ("via", "i4"), ("vehicle", "u4"), ("next_stale", "i4")]
TALLY = [
    *[(name, "f8") for name in ("cost", "overload", "lateness", "best_cost")],  # lateness includes overtime
    *[(name, "i8") for name in ("missing", "visited", "used")],  # arcs, stops and routes in the plan
    *[(name, "i8") for name in ("touched", "moves", "waiting")],  # entries in the arrays of these names
    *[(name, "i8") for name in ("done", "best_at")],  # iterations
    *[(name, "i8") for name in ("first_stale", "centre")],  # nodes: see BEST, and `ruin.next_centre`
]
PRICES = [
    *[(name, "f8") for name in ("load", "time", "missing", "first_load", "first_time", "first_missing")],
    *[(name, "f8") for name in ("load_step", "time_step", "tolerated")],
]
POOLED = [("mark", "i8"), ("stops", "i8"), ("cost", "f8"), ("peak", "f8"), ("plan_cost", "f8")]
POOL_SLOTS = 2**16
MOVES_A_NODE = 16  # in one iteration: it is removed, put back, crosses over, turns round, gains and loses tips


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
    best: Records  # of BEST
    near: Neighbours
    symmetric: bool
    pool: Records  # of routes
    pool_stops: NDArray[np.uint16]


def empty_state(model: Model, near: Neighbours, symmetric: bool, pooling: bool, rng: Generator) -> State:
    """A plan that visits no stop."""
    n, count = model.days * len(model.stops), model.most_routes
    nodes = records(n + count, NODE + (model.rules.node_fields if model.rules else []))
    routes, tally = records(count, ROUTE), records(1, TALLY)[0]
    nodes.place[:n], nodes.via = np.arange(n) % len(model.stops), DIRECT
    for name, _ in STOP:
        nodes[name] = model.stops[name][nodes.place]
    nodes.before = nodes.after = np.arange(n + count)
    nodes.route = np.r_[np.full(n, OUT), :count]
    nodes.leg = -model.route_cost
    routes.depot, routes.rank = n + np.arange(count), np.arange(count)
    routes.vehicle, routes.day = np.arange(count) % len(model.capacity), np.arange(count) * model.days // max(count, 1)
    nodes.mark = rng.integers(2**62, size=len(nodes))
    pool = records(POOL_SLOTS * pooling, POOLED)
    tally.best_cost = pool.plan_cost = np.inf
    best = records(len(nodes), BEST)
    best.after, best.via, tally.first_stale = nodes.after, nodes.via, OUT
    return State(
        nodes=nodes,
        routes=routes,
        ranked=np.arange(count, dtype=np.uint32),
        work=np.zeros(len(model.capacity)),
        tally=tally,
        prices=records(1, PRICES)[0],
        touched=np.zeros(count, np.uint32),
        moves=records(MOVES_A_NODE * n, MOVE),
        waiting=np.zeros(n, np.uint32),
        keys=np.zeros(n),
        best=best,
        near=near,
        symmetric=symmetric,
        pool=pool,
        pool_stops=np.zeros((len(pool), n), np.uint16),
    )
