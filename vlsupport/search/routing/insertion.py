"""Where a stop adds least. Each gap is priced in constant time, from what `routes.measure` noted at its node."""

import math

from numpy.random import Generator

from vlsupport.core.arrays import inner
from vlsupport.operators.draws import below
from vlsupport.search.routing.fleet import best_spare
from vlsupport.search.routing.model import Model, Record, distance
from vlsupport.search.routing.penalties import fault, priced
from vlsupport.search.routing.routes import more_overtime
from vlsupport.search.routing.state import OUT, State

BLINK = 0.03  # the chance of overlooking a gap
CLOSE = 15  # neighbours beside which a stop tries the gaps
SHORT = 50  # a changed route of up to so many stops is tried in full
OTHERS = 15  # further routes to try when those gaps all break a rule


@inner
def cheapest_gap(stop: Record, least: float, model: Model, state: State, rng: Generator) -> int:
    """The node after which the stop adds least, or OUT if it adds `least` or more everywhere.

    It tries the changed routes, the gaps beside its neighbours and a new route; and more routes if those break a rule.
    """
    tally, gap = state.tally, OUT
    for k in range(tally.touched):
        route = state.routes[state.touched[k]]
        if 0 < route.size <= SHORT:
            least, gap = try_gaps(stop, route.depot, route.size + 1, least, gap, model, state, rng)
    for k in range(min(CLOSE, state.near.shape[1])):
        neighbour = state.nodes[state.near[stop.place, k]]
        if neighbour.route != OUT:
            route = state.routes[neighbour.route]
            if not route.touched or route.size > SHORT:
                least, gap = try_gaps(stop, neighbour.before, 2, least, gap, model, state, rng)
    if stop.required and (gap == OUT or least > detour(stop, state.nodes[gap], model, state)):
        start = below(tally.used, rng)
        for k in range(start, start + min(OTHERS, tally.used)):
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
            if added < least and (least == math.inf or rng.random() > BLINK):
                least, gap = added, first
        first = node.after
    return least, gap


@inner
def legs(stop: Record, node: Record, model: Model, state: State) -> tuple[float, float]:
    """To the stop from a node, and on to the next. Reading both from the stop's own row is kinder to the cache."""
    there = distance(stop.place, node.place, model) if state.symmetric else distance(node.place, stop.place, model)
    return priced(there, state), priced(distance(stop.place, state.nodes[node.after].place, model), state)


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
    heavier = fault(peak - route.capacity, prices.load_step) - route.overload
    return longer + prices.load * heavier + prices.time * later
