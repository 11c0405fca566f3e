"""Recreate: put the waiting stops back one by one, each where it adds least."""

import math

from numpy.random import Generator

from vlsupport.core.arrays import inner
from vlsupport.operators.draws import below
from vlsupport.search.routing.extending import extensible
from vlsupport.search.routing.insertion import cheapest_gap, spare_depot
from vlsupport.search.routing.model import Model, Record, distance
from vlsupport.search.routing.penalties import objective
from vlsupport.search.routing.routes import measure, move
from vlsupport.search.routing.state import OUT, State

NEW_ROUTE = 0.02  # the chance that the first stop opens a route, which alone is seldom its cheapest place


@inner
def recreate(allowance: float, hopeless: float, model: Model, state: State, rng: Generator) -> bool:
    """Returns False, half done, once the objective seems sure to end above `hopeless`.

    An optional stop may cost `allowance` more than its prize, for stops that do not pay alone may pay together.
    """
    sort_waiting(model, state, rng)
    opens_route = state.tally.used < model.most_routes and rng.random() < NEW_ROUTE
    if opens_route:
        insert(state.nodes[state.waiting[0]], spare_depot(state), model, state)
    return insert_waiting(int(opens_route), allowance, hopeless, model, state, rng)


@extensible
def insert_waiting(first: int, allowance: float, hopeless: float, model: Model, state: State, rng: Generator) -> bool:
    prizes = 0.0
    for k in range(first, state.tally.waiting):
        prizes += state.nodes[state.waiting[k]].prize
    for k in range(first, state.tally.waiting):
        if objective(state) - prizes > hopeless:
            return False
        stop = state.nodes[state.waiting[k]]
        prizes -= stop.prize
        gap = cheapest_gap(stop, math.inf if stop.required else stop.prize + allowance, model, state, rng)
        if gap != OUT:
            insert(stop, gap, model, state)
    return True


@inner
def insert(stop: Record, gap: int, model: Model, state: State) -> None:
    move(stop.place, gap, model, state)
    measure(state.routes[stop.route], model, state)


@inner
def drop_unprofitable(model: Model, state: State) -> None:
    """Take out again the optional stops whose detour is still more than their prize."""
    for k in range(state.tally.waiting):
        stop = state.nodes[state.waiting[k]]
        if stop.route != OUT and not stop.required:
            route, before, after = state.routes[stop.route], state.nodes[stop.before], state.nodes[stop.after]
            direct = distance(before.place, after.place, model) if route.size > 1 else -model.route_cost
            if before.leg + stop.leg - direct > stop.prize:
                move(stop.place, OUT, model, state)
                measure(route, model, state)


@inner
def sort_waiting(model: Model, state: State, rng: Generator) -> None:
    """Draw one of several rules, and sort the waiting stops by it."""
    rule = below(15 if model.timed else 11, rng)
    for k in range(state.tally.waiting):
        stop = state.waiting[k]
        key = sort_key(state.nodes[stop], rule, model, rng)
        while k > 0 and state.keys[k - 1] > key:
            state.waiting[k], state.keys[k] = state.waiting[k - 1], state.keys[k - 1]
            k -= 1
        state.waiting[k], state.keys[k] = stop, key


@inner
def sort_key(stop: Record, rule: int, model: Model, rng: Generator) -> float:
    if rule < 4:
        return rng.random()
    if rule < 8:
        return -max(stop.pickup, stop.delivery)  # the largest first
    if rule < 10:
        return -distance(0, stop.place, model)  # the farthest first
    if rule < 11:
        return distance(0, stop.place, model)
    if rule < 13:
        return stop.latest - stop.earliest  # the narrowest window first
    return stop.earliest if rule < 14 else -stop.latest
