"""Changing the plan, keeping its cost and its faults up to date, and undoing the change."""

import math

from vlsupport.core.arrays import inner
from vlsupport.search.routing.extending import extensible
from vlsupport.search.routing.model import Model, Record, distance
from vlsupport.search.routing.penalties import fault, priced
from vlsupport.search.routing.state import DIRECT, OUT, State


@inner
def move(stop: int, after: int, model: Model, state: State) -> None:
    """Put a stop after a node, or OUT of the plan. Call `measure` on its routes once the moves are made."""
    node, note = state.nodes[stop], state.moves[state.tally.moves]
    note.stop, note.came_after, note.via = stop, OUT if node.route == OUT else node.before, node.via
    state.tally.moves += 1
    if node.route != OUT:
        touch(node.route, state)
    if after != OUT:
        touch(state.nodes[after].route, state)
    relink(stop, after, model, state)


@inner
def divert(stop: int, via: int, model: Model, state: State) -> None:
    """Let the leg after a stop call at a place, or go DIRECT. As a move, it can be undone."""
    node = state.nodes[stop]
    before = node.before
    move(stop, OUT, model, state)
    node.via = via
    relink(stop, before, model, state)


@inner
def touch(r: int, state: State) -> None:
    route = state.routes[r]
    if not route.touched:
        route.touched, route.old_vehicle = True, route.vehicle
        state.touched[state.tally.touched] = r
        state.tally.touched += 1


@inner
def keep(state: State) -> None:
    for k in range(state.tally.touched):
        state.routes[state.touched[k]].touched = False
    state.tally.touched = state.tally.moves = 0


@inner
def undo(model: Model, state: State) -> None:
    take_back(0, model, state)
    for k in range(state.tally.touched):
        route = state.routes[state.touched[k]]
        if route.vehicle != route.old_vehicle:
            hand_over(route, route.old_vehicle, model, state)
        measure(route, model, state)
    keep(state)


@inner
def take_back(kept: int, model: Model, state: State) -> None:
    """Undo all but the first `kept` moves of this iteration."""
    for k in range(state.tally.moves - 1, kept - 1, -1):
        note = state.moves[k]
        state.nodes[note.stop].via = note.via
        relink(note.stop, note.came_after, model, state)
    state.tally.moves = kept


@inner
def relink(stop: int, after: int, model: Model, state: State) -> None:
    nodes, node = state.nodes, state.nodes[stop]
    if node.route != OUT:
        route, old = state.routes[node.route], nodes[node.before].leg + node.leg
        count(node, route, -1, join(node.before, node.after, model, state) - old, state)
        if route.size == 0:
            state.tally.used -= 1
            rerank(route, state)
        state.tally.missing -= node.missing
        node.route, node.missing = OUT, False
    if after != OUT:
        node.route = nodes[after].route
        route, old = state.routes[node.route], nodes[after].leg
        if route.size == 0:
            rerank(route, state)
            state.tally.used += 1
        new = join(stop, nodes[after].after, model, state) + join(after, stop, model, state)
        count(node, route, 1, new - old, state)


@inner
def join(a: int, b: int, model: Model, state: State) -> float:
    """Lead from node a to node b. The one leg of an empty route pays back its `route_cost`."""
    start, end = state.nodes[a], state.nodes[b]
    length = -model.route_cost if a == b else distance(start.place, end.place, model)
    if start.via != DIRECT:
        length = distance(start.place, start.via, model) + distance(start.via, end.place, model)
    state.tally.missing += int(length == math.inf) - int(start.missing)
    start.after, end.before = b, a
    start.leg, start.missing = priced(length, state), length == math.inf
    outdate(a, state)
    return start.leg


@inner
def outdate(node: int, state: State) -> None:
    if not state.nodes[node].stale:
        state.nodes[node].stale = True
        state.best[node].next_stale, state.tally.first_stale = state.tally.first_stale, node


@inner
def count(stop: Record, route: Record, sign: int, detour: float, state: State) -> None:
    """Add a stop to the totals, or with the sign −1 take it off."""
    route.size += sign
    route.length += detour
    route.service += sign * stop.service
    route.pickup += sign * stop.pickup
    route.delivery += sign * stop.delivery
    route.prize += sign * stop.prize
    route.mark ^= stop.mark
    state.tally.visited += sign
    state.tally.cost += detour - sign * stop.prize


@inner
def rerank(route: Record, state: State) -> None:
    """Swap a route to the border between those in use and the empty ones."""
    border = state.tally.used
    this, other = state.ranked[route.rank], state.ranked[border]
    state.ranked[border], state.ranked[route.rank] = this, other
    state.routes[other].rank, route.rank = route.rank, border


@inner
def hand_over(route: Record, vehicle: int, model: Model, state: State) -> None:
    book(route, 0.0, model, state)
    route.vehicle, route.capacity = vehicle, model.capacity[vehicle]
    outdate(route.depot, state)


@inner
def book(route: Record, duration: float, model: Model, state: State) -> None:
    """Enter the route's new duration in its vehicle's working time."""
    state.tally.lateness += more_overtime(route.vehicle, duration - route.duration, model, state)
    state.work[route.vehicle] += duration - route.duration
    route.duration = duration


@inner
def more_overtime(vehicle: int, more_work: float, model: Model, state: State) -> float:
    over, step = state.work[vehicle] - model.shift, state.prices.time_step
    return fault(over + more_work, step) - fault(over, step)


@extensible
def measure(route: Record, model: Model, state: State) -> None:
    """Bring a changed route's faults up to date."""
    late, route.peak = 0.0, max(route.pickup, route.delivery)
    if model.ordered:
        late = drive_forwards(route, model, state)
        drive_backwards(route, model, state)
    overload = fault(route.peak - route.capacity, state.prices.load_step)
    lateness = fault(late, state.prices.time_step)
    state.tally.overload += overload - route.overload
    state.tally.lateness += lateness - route.lateness
    route.overload, route.lateness = overload, lateness
    if model.shift < math.inf:
        book(route, model.pace * route.length + route.service, model, state)


@inner
def drive_forwards(route: Record, model: Model, state: State) -> float:
    """The route's lateness. A late vehicle is set back to the window's end, so that one delay counts only once."""
    node = state.nodes[route.depot]
    time, late, load, peak = node.earliest + node.service, 0.0, route.delivery, route.delivery
    for _ in range(route.size + 1):
        node.leave, node.late, node.peak_before = time, late, peak
        arrive = time + model.pace * node.leg
        node = state.nodes[node.after]
        late += max(arrive - node.latest, 0.0)
        time = min(max(arrive, node.earliest), node.latest) + node.service
        load += node.pickup - node.delivery
        peak = max(peak, load)
    route.peak = peak
    return late if route.size else 0.0


@inner
def drive_backwards(route: Record, model: Model, state: State) -> None:
    node = state.nodes[route.depot]
    due, late, load, peak = node.latest, 0.0, route.pickup, route.pickup
    for _ in range(route.size + 1):
        node = state.nodes[node.before]
        node.due, node.late, node.peak_after = due, node.late + late, peak
        start = due - (model.pace * node.leg + node.service)
        late += max(node.earliest - start, 0.0)
        due = min(max(start, node.earliest), node.latest)
        load += node.delivery - node.pickup
        peak = max(peak, load)
