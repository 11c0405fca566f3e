"""One ruin and recreate of a week. A stop that has lost all its visits may come back on other days."""

import math

from numpy.random import Generator

from vlsupport.core.arrays import inner
from vlsupport.operators.draws import below
from vlsupport.rounds.modern.insertion import find_gap, insert, spare_route, try_gaps
from vlsupport.rounds.modern.tips import end_with_tip, hand_on_tips, replace_tips
from vlsupport.rounds.modern.week import Week
from vlsupport.search.routing import annealing, recreate
from vlsupport.search.routing.extending import extends
from vlsupport.search.routing.model import Model, Record
from vlsupport.search.routing.penalties import objective
from vlsupport.search.routing.routes import measure, move
from vlsupport.search.routing.ruin import REMOVED, TURN, cross, longest_string, next_centre, remove_strings, turn_round
from vlsupport.search.routing.state import DIRECT, OUT, State

FREE_DAYS = 0.6  # the share of iterations in which the removed stops may change their days
ANY_DAYS = 0.2  # the share of these in which the first stop gets random days, for its neighbours to follow
SWAP_TRIPS = 0.15  # no string is long enough to move a whole trip, or to make one round of two
RETIPPED = 20  # a round of up to so many stops has its tips replaced after each change, and a longer one less often


@extends(annealing.change, Week)
def change(threshold: float, leg: float, model: Model, state: State, rng: Generator) -> bool:
    tally = state.tally
    ruin(model, state, rng)
    recreate.sort_waiting(model, state, rng)
    if rng.random() < ANY_DAYS:
        place = state.nodes[state.waiting[0]].place
        plan_visits(place, below(model.rules.period[place], rng), model, state, rng)
    elif rng.random() < recreate.NEW_ROUTE:
        open_round(state.waiting[0], model, state, rng)
    hasty = rng.random() < annealing.HASTY and not tally.missing
    if not recreate.insert_waiting(0, 0.0, threshold if hasty else math.inf, model, state, rng):
        return False
    for k in range(tally.touched):
        route = state.routes[state.touched[k]]
        if route.size and rng.random() * route.size < RETIPPED:
            replace_tips(route, model, state)
    return True


@inner
def ruin(model: Model, state: State, rng: Generator) -> None:
    """Remove strings on one of a stop's days, or on two days together with all other visits to their stops."""
    n, tally, longest = len(model.stops), state.tally, longest_string(state)
    centre, day = next_centre(model, state, rng), below(model.days, rng)
    while state.nodes[day * n + centre].route == OUT:
        day = below(model.days, rng)
    strings, tally.waiting = 1 + int(rng.random() * (4 * REMOVED / (1 + longest) - 1)), 0
    free_days = model.days > 1 and rng.random() < FREE_DAYS
    if free_days:
        longest, strings = longest / 2, (strings + 1) // 2
        remove_strings(centre, (day + 1 + below(model.days - 1, rng)) % model.days, strings, longest, model, state, rng)
    remove_strings(centre, day, strings, longest, model, state, rng)
    for k in range(tally.waiting if free_days else 0):
        for visit in range(state.nodes[state.waiting[k]].place, model.days * n, n):
            if state.nodes[visit].route != OUT:
                move(visit, OUT, model, state)
    hand_on_tips(model, state)
    vary(state.routes[state.touched[below(tally.touched, rng)]], model, state, rng)
    for k in range(tally.touched):
        end_with_tip(state.routes[state.touched[k]], model, state)
        measure(state.routes[state.touched[k]], model, state)


@inner
def vary(route: Record, model: Model, state: State, rng: Generator) -> None:
    """At times drive a ruined round the other way, or swap its last trips, or all, with another truck of its day."""
    if route.size and rng.random() < TURN:
        turn_round(route, model, state)
    if rng.random() < SWAP_TRIPS:
        other = spare_route(route.day, below(len(model.rules.fixed_cost), rng), model, state)
        for _ in range(model.days if state.tally.used and rng.random() < 0.8 else 0):
            r = state.ranked[below(state.tally.used, rng)]
            other = r if state.routes[r].day == route.day else other
        if other != OUT and state.routes[other].depot != route.depot:
            cross(end_of_a_trip(route, state, rng), end_of_a_trip(state.routes[other], state, rng), False, model, state)


@inner
def end_of_a_trip(route: Record, state: State, rng: Generator) -> int:
    """At random, a stop after which the truck is empty, or the depot."""
    chosen, stop, seen = route.depot, route.depot, 1
    for _ in range(route.size):
        stop = state.nodes[stop].after
        if state.nodes[stop].via != DIRECT:
            seen += 1
            chosen = stop if below(seen, rng) == 0 else chosen
    return chosen


@inner
def open_round(number: int, model: Model, state: State, rng: Generator) -> None:
    """Give a visit a round of its own, which is seldom its cheapest place but may be a good start."""
    spare = spare_route(number // len(model.stops), below(len(model.rules.fixed_cost), rng), model, state)
    if spare != OUT:
        visit = state.nodes[number]
        visit.price, visit.gap = math.inf, OUT
        try_gaps(visit, state.routes[spare].depot, 1, model, state, rng)
        insert(number, model, state)


@extends(recreate.insert_waiting, Week)
def insert_waiting(first: int, allowance: float, hopeless: float, model: Model, state: State, rng: Generator) -> bool:
    for k in range(first, state.tally.waiting):
        if objective(state) > hopeless:
            return False
        plan_visits(state.nodes[state.waiting[k]].place, OUT, model, state, rng)
    return True


@inner
def plan_visits(stop: int, first_day: int, model: Model, state: State, rng: Generator) -> None:
    """Add the visits that a stop lacks. Any that it has fix its days; else `first_day` does, unless that is OUT."""
    n, week, period = len(model.stops), model.rules, model.rules.period[stop]
    for day in range(model.days):
        if state.nodes[day * n + stop].route != OUT:
            first_day = day % period
    least, best, start = math.inf, OUT, below(period, rng)  # at random, so that ties spread over the week
    for k in range(period if first_day == OUT else 1):
        offset, price = (start + k) % period if first_day == OUT else first_day, 0.0
        for day in range(offset, model.days, period):
            visit = state.nodes[day * n + stop]
            if week.open_on[stop, day] and visit.route == OUT and (price < least or best == OUT):
                find_gap(visit, day, model, state, rng)
                price += visit.price
        if price < least or best == OUT:
            least, best = price, offset
    for day in range(best, model.days, period):
        if week.open_on[stop, day] and state.nodes[day * n + stop].route == OUT:
            insert(day * n + stop, model, state)
