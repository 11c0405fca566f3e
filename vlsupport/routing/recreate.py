"""Recreate: put the waiting stops back one by one, each where it adds least."""

import math

from numpy.random import Generator

from vlsupport.operators.draws import below
from vlsupport.routing.fleet import best_spare
from vlsupport.routing.model import Model, Record, inner
from vlsupport.routing.routes import fault, measure, more_overtime, move, objective, priced
from vlsupport.routing.state import OUT, State


@inner
def recreate(allowance: float, hopeless: float, model: Model, state: State, rng: Generator) -> bool:
    """Returns False, half done, once the objective seems sure to end above `hopeless`.

    An optional stop may cost `allowance` more than its prize, for stops that do not pay alone may pay together.
    """
    tally = state.tally
    prizes = 0.0
    for k in range(tally.waiting):
        prizes += state.nodes[state.waiting[k]].prize
    for k in range(tally.waiting):
        if objective(state) - prizes > hopeless:
            return False
        stop = state.nodes[state.waiting[k]]
        prizes -= stop.prize
        gap = cheapest_gap(stop, math.inf if stop.required else stop.prize + allowance, model, state, rng)
        if gap != OUT:
            move(stop.place, gap, model, state)
            measure(state.routes[stop.route], model, state)
    return True


@inner
def drop_unprofitable(model: Model, state: State) -> None:
    """Take out again the optional stops whose detour is still more than their prize."""
    for k in range(state.tally.waiting):
        stop = state.nodes[state.waiting[k]]
        if stop.route != OUT and not stop.required:
            route, before, after = state.routes[stop.route], state.nodes[stop.before], state.nodes[stop.after]
            direct = model.distance[before.place, after.place] if route.size > 1 else -model.route_cost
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
        return -model.distance[0, stop.place]  # the farthest first
    if rule < 11:
        return model.distance[0, stop.place]
    if rule < 13:
        return stop.latest - stop.earliest  # the narrowest window first
    return stop.earliest if rule < 14 else -stop.latest


@inner
def cheapest_gap(stop: Record, least: float, model: Model, state: State, rng: Generator) -> int:
    """The node after which the stop adds least, or OUT if it adds `least` or more everywhere.

    It tries the changed routes, the gaps beside its neighbours and a new route; and more routes if those are poor.
    """
    tally, tuning, gap = state.tally, state.tuning, OUT
    for k in range(tally.touched):
        route = state.routes[state.touched[k]]
        if 0 < route.size <= tuning.scan:
            least, gap = try_gaps(stop, route.depot, route.size + 1, least, gap, model, state, rng)
    for k in range(min(tuning.close, state.near.shape[1])):
        neighbour = state.nodes[state.near[stop.place, k]]
        if neighbour.route != OUT:
            route = state.routes[neighbour.route]
            if not route.touched or route.size > tuning.scan:
                least, gap = try_gaps(stop, neighbour.before, 2, least, gap, model, state, rng)
    if stop.required and (gap == OUT or least > detour(stop, state.nodes[gap], model, state) or tuning.x > 0):
        start = below(tally.used, rng)
        for k in range(start, start + min(tuning.others, tally.used)):
            route = state.routes[state.ranked[k if k < tally.used else k - tally.used]]
            if not route.touched or gap == OUT:
                least, gap = try_gaps(stop, route.depot, route.size + 1, least, gap, model, state, rng)
    if tally.used < model.most_routes:
        if model.trading and detour(stop, state.nodes[spare_depot(state)], model, state) < least:
            best_spare(model, state)
        least, gap = try_gaps(stop, spare_depot(state), 1, least, gap, model, state, rng)
    return gap


@inner
def spare_depot(state: State) -> int:
    return state.routes[state.ranked[state.tally.used]].depot


@inner
def try_gaps(
    stop: Record, first: int, count: int, least: float, gap: int, model: Model, state: State, rng: Generator
) -> tuple[float, int]:
    """The better of (`least`, `gap`) and `count` gaps in a row. Now and then it blinks, and overlooks a good one."""
    route, prices = state.routes[state.nodes[first].route], state.prices
    peak = max(route.pickup + stop.pickup, route.delivery + stop.delivery, route.peak)
    anywhere = prices.load * (fault(peak - route.capacity, prices.load_step) - route.overload)
    if anywhere > 0 and anywhere >= least and not state.tally.missing:
        return least, gap
    for _ in range(count):
        node = state.nodes[first]
        if detour(stop, node, model, state) + anywhere < least:
            added = insertion_price(stop, node, route, model, state)
            if added < least and (least == math.inf or rng.random() > state.tuning.blink):
                least, gap = added, first
        first = node.after
    return least, gap


@inner
def legs(stop: Record, node: Record, model: Model, state: State) -> tuple[float, float]:
    """To the stop from a node, and on to the next. Reading both from the stop's own row is kinder to the cache."""
    there = model.distance[stop.place, node.place] if state.symmetric else model.distance[node.place, stop.place]
    return priced(there, state), priced(model.distance[stop.place, state.nodes[node.after].place], state)


@inner
def detour(stop: Record, node: Record, model: Model, state: State) -> float:
    there, on = legs(stop, node, model, state)
    return there + on - node.leg


@inner
def insertion_price(stop: Record, node: Record, route: Record, model: Model, state: State) -> float:
    """What the stop would add to the objective after `node`, its prize aside. It takes constant time."""
    there, on = legs(stop, node, model, state)
    longer, prices, later = there + on - node.leg, state.prices, 0.0
    if model.ordered:
        peak = max(node.peak_before + stop.delivery, node.peak_after + stop.pickup)
        arrive = node.leave + model.pace * there
        leave = min(max(arrive, stop.earliest), stop.latest) + stop.service
        late = node.late + max(arrive - stop.latest, 0.0) + max(leave + model.pace * on - node.due, 0.0)
        later = fault(late, prices.time_step) - route.lateness
    else:
        peak = route.peak + stop.pickup + stop.delivery
    if model.shift < math.inf:
        later += more_overtime(route.vehicle, model.pace * longer + stop.service, model, state)
    return (
        longer + prices.load * (fault(peak - route.capacity, prices.load_step) - route.overload) + prices.time * later
    )
