"""Where a visit adds least on its day: in which gap, and with which tips beside it. The answer is noted at its node."""

import math

from numpy.random import Generator

from vlsupport.core.arrays import inner
from vlsupport.operators.draws import below
from vlsupport.rounds.modern.clocks import Clocks, lateness, serve
from vlsupport.rounds.modern.measuring import day_fault, travel
from vlsupport.rounds.modern.tips import best_tip, way
from vlsupport.search.routing.fleet import some_of
from vlsupport.search.routing.insertion import BLINK, CLOSE, OTHERS, SHORT, detour
from vlsupport.search.routing.model import Model, Record, distance
from vlsupport.search.routing.penalties import fault
from vlsupport.search.routing.routes import divert, measure, move
from vlsupport.search.routing.state import DIRECT, OUT, State


@inner
def find_gap(visit: Record, day: int, model: Model, state: State, rng: Generator) -> None:
    """On a small day it tries every gap. Else those beside its neighbours, and whole rounds if these break a rule."""
    visit.price, visit.gap = math.inf, OUT
    tally, found = state.tally, 0
    small = tally.visited <= SHORT * model.days
    for k in range(0 if small else state.near.shape[1]):
        neighbour = state.nodes[day * len(model.stops) + state.near[visit.place, k]]
        if neighbour.route != OUT:
            try_gaps(visit, neighbour.before, 2, model, state, rng)
            found += 1
            if found == CLOSE:
                break
    if visit.gap == OUT or visit.price > detour(visit, state.nodes[visit.gap], model, state):
        start, tried = below(tally.used, rng), 0
        for k in range(start, start + tally.used):
            route = state.routes[state.ranked[k if k < tally.used else k - tally.used]]
            if route.day == day:
                try_gaps(visit, route.depot, route.size + 1, model, state, rng)
                tried += 1
                if tried == OTHERS and not small:
                    break
    for kind in range(len(model.rules.fixed_cost)):
        if distance(0, visit.place, model) < visit.price or visit.gap == OUT:
            spare = spare_route(day, kind, model, state)
            if spare != OUT:
                try_gaps(visit, state.routes[spare].depot, 1, model, state, rng)


@inner
def spare_route(day: int, kind: int, model: Model, state: State) -> int:
    """An empty route of this day and kind of vehicle, or OUT."""
    first, week = day * len(model.capacity), model.rules
    for r in some_of(first + week.first_of_kind[kind], first + week.first_of_kind[kind + 1], model, state):
        if not state.routes[r].size:
            return r
    return OUT


@inner
def try_gaps(visit: Record, first: int, count: int, model: Model, state: State, rng: Generator) -> None:
    route, prices = state.routes[state.nodes[first].route], state.prices
    anywhere = prices.load * (day_fault(route, 1, visit.pickup, model, state) - day_fault(route, 0, 0.0, model, state))
    if not route.size:
        anywhere += model.rules.fixed_cost[model.rules.kind[route.vehicle]]
    for _ in range(count if anywhere < visit.price else 0):
        node = state.nodes[first]
        if detour(visit, node, model, state) + anywhere < visit.price and (visit.gap == OUT or rng.random() > BLINK):
            try_tips(visit, first, anywhere, model, state, rng)
        first = node.after


@inner
def try_tips(visit: Record, gap: int, anywhere: float, model: Model, state: State, rng: Generator) -> None:
    """Price the gap with no tip and, if it has one or the truck would be too full, with one on either side or both.

    These are the nearest tips. If they make the round late, random ones get a try: a far tip may be quicker.
    """
    node, tips = state.nodes[gap], model.rules.tips
    route, following = state.routes[node.route], state.nodes[node.after].place
    option, options, first_tip, second_tip = 0, 1, DIRECT, DIRECT
    if node.via != DIRECT or not route.size or node.peak_before + visit.pickup + node.peak_after > route.capacity:
        first_tip = best_tip(node.place, visit.place, node.leave, model, state)
        second_tip, options = best_tip(visit.place, following, max(node.leave, visit.earliest), model, state), 4
    while option < options:
        if option == 4:
            first_tip, second_tip = tips[below(len(tips), rng)], tips[below(len(tips), rng)]
        before, after = first_tip if option & 1 else DIRECT, second_tip if option & 2 else DIRECT
        option += 1
        if (before != DIRECT and not node.place) or (after == DIRECT and not following):
            continue  # a round begins with a stop, and ends with a tip
        price = way(node.place, before, visit.place, model, state) + way(visit.place, after, following, model, state)
        price += anywhere - node.leg + state.prices.load * more_overload(visit, node, before, after, state)
        if price < visit.price:
            later = late_with(visit, node, before, after, model, state) - route.lateness
            price += state.prices.time * later
            if price < visit.price or visit.gap == OUT:
                visit.price, visit.gap, visit.tip_before, visit.tip_after = price, gap, before, after
            if later > 0 and options == 4 and len(tips) > 1:
                options = 8


@inner
def more_overload(visit: Record, node: Record, before: int, after: int, state: State) -> float:
    """`head` is on board at the gap, and `tail` is loaded between it and the next tip."""
    head, tail, step = node.peak_before, node.peak_after, state.prices.load_step
    capacity = state.routes[node.route].capacity
    first, last = fault(head - capacity, step), fault(tail - capacity, step)
    own = visit.pickup + (head if before == DIRECT else 0.0) + (tail if after == DIRECT else 0.0)
    new = (0.0 if before == DIRECT else first) + fault(own - capacity, step) + (0.0 if after == DIRECT else last)
    return new - (fault(head + tail - capacity, step) if node.via == DIRECT else first + last)


@inner
def late_with(visit: Record, node: Record, before: int, after: int, model: Model, state: State) -> float:
    now = Clocks(node.leave, node.late, node.rested_leave, node.rested_late)
    now = serve(travel(now, node.place, before, visit.place, model, state), visit)
    now = travel(now, visit.place, after, state.nodes[node.after].place, model, state)
    due = Clocks(node.due, node.due_late, node.rested_due, node.rested_due_late)
    return fault(lateness(now, due), state.prices.time_step)


@inner
def insert(number: int, model: Model, state: State) -> None:
    """Put a visit into the gap that is noted at its node."""
    visit = state.nodes[number]
    if state.nodes[visit.gap].via != visit.tip_before:
        divert(visit.gap, visit.tip_before, model, state)
    move(number, visit.gap, model, state)
    if visit.via != visit.tip_after:
        divert(number, visit.tip_after, model, state)
    measure(state.routes[visit.route], model, state)
