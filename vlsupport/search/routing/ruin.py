"""Ruin: take a string of consecutive stops out of each of a few routes that pass near one stop."""

from numpy.random import Generator

from vlsupport.core.arrays import inner
from vlsupport.core.legs import SMALL
from vlsupport.operators.draws import below
from vlsupport.search.routing.model import Model, Record
from vlsupport.search.routing.routes import measure, move
from vlsupport.search.routing.state import OUT, State

REMOVED = 12.0  # stops in an iteration, on average
LONGEST = 10.0  # stops in a string
SPLIT, SPARE_MORE = 0.5, 0.9  # the chances that a string spares a stop within it, and then each further one
CROSS = 0.1  # the chance that two of the ruined routes swap their ends
TURN = 0.1  # the chance that one is driven the other way round, if only its loads mind
SKIPPED_REACH = 20  # among at most so many neighbours, skipped stops get another chance
STAY = 0.95  # in a large problem, the chance that a ruin is near the last


@inner
def ruin(model: Model, state: State, rng: Generator) -> None:
    """Fill `state.waiting` with the removed stops, and with the skipped stops that lie among them."""
    tally = state.tally
    centre = next_centre(model, state, rng)
    longest = longest_string(state)
    strings = 1 + int(rng.random() * (4 * REMOVED / (1 + longest) - 1))
    tally.waiting = 0
    reach = below(SKIPPED_REACH, rng) if model.optional else 0
    for k in range(min(reach, state.near.shape[1]) + 1):
        stop = state.near[centre, k - 1] if k else centre
        if state.nodes[stop].route == OUT:
            wait(stop, state)
    gap = remove_strings(centre, 0, strings, longest, model, state, rng)
    if gap != OUT and model.ordered and not model.timed and rng.random() < TURN:
        turn_round(state.routes[state.nodes[gap].route], model, state)
    for k in range(tally.touched):
        measure(state.routes[state.touched[k]], model, state)


@inner
def next_centre(model: Model, state: State, rng: Generator) -> int:
    """A stop at random. In a large problem mostly a neighbour of the last, whose routes are still in the cache."""
    if len(model.stops) > SMALL and rng.random() < STAY:
        state.tally.centre = state.near[state.tally.centre, below(state.near.shape[1], rng)]
    else:
        state.tally.centre = 1 + below(len(model.stops) - 1, rng)
    return state.tally.centre


@inner
def longest_string(state: State) -> float:
    return min(LONGEST, max(state.tally.visited / max(state.tally.used, 1), 1.0))


@inner
def remove_strings(
    centre: int, day: int, count: int, longest: float, model: Model, state: State, rng: Generator
) -> int:
    """A string from each of the day's `count` routes that come nearest to the centre. Returns the last gap, or OUT."""
    first_gap = second_gap = OUT
    for k in range(state.near.shape[1] + 1):
        stop = day * len(model.stops) + (state.near[centre, k - 1] if k else centre)
        r = state.nodes[stop].route
        if r != OUT and not state.routes[r].touched:
            first_gap, second_gap = remove_string(stop, longest, model, state, rng), first_gap
            count -= 1
            if not count:
                break
    if second_gap != OUT and rng.random() < CROSS:
        cross(first_gap, second_gap, state.symmetric and not model.timed and rng.random() < 0.5, model, state)
    return first_gap


@inner
def wait(stop: int, state: State) -> None:
    state.waiting[state.tally.waiting] = stop
    state.tally.waiting += 1


@inner
def remove_string(stop: int, longest: float, model: Model, state: State, rng: Generator) -> int:
    """Remove a string around `stop`, at times sparing a stretch within it. Returns the node before the last gap."""
    route = state.routes[state.nodes[stop].route]
    length = 1 + int(rng.random() * min(route.size, longest))
    spared = 0
    if 1 < length < route.size and rng.random() < SPLIT:
        spared = 1
        while length + spared < route.size and rng.random() < SPARE_MORE:
            spared += 1
    first_spared = 1 + below(length - 1, rng)
    for _ in range(below(length + spared, rng)):
        stop = state.nodes[stop].before
        if stop == route.depot:  # a string may run on past the depot, to the route's other end
            stop = state.nodes[stop].before
    gap = route.depot
    for k in range(length + spared):
        if stop == route.depot:
            stop = state.nodes[stop].after
        following = state.nodes[stop].after
        if not first_spared <= k < first_spared + spared:
            gap = state.nodes[stop].before
            move(stop, OUT, model, state)
            wait(stop, state)
        stop = following
    return gap


@inner
def cross(a: int, b: int, backwards: bool, model: Model, state: State) -> None:
    """Two routes swap their tails after nodes a and b, or a's tail for b's head. No short string could do that."""
    nodes = state.nodes
    one, other = state.routes[nodes[a].route], state.routes[nodes[b].route]
    tail, stop = nodes[a].after, b if backwards else nodes[b].after
    while stop != other.depot:
        following = nodes[stop].before if backwards else nodes[stop].after
        move(stop, a, model, state)
        a, stop = stop, following
    while tail != one.depot:
        following = nodes[tail].after
        move(tail, other.depot if backwards else b, model, state)
        b, tail = tail, following


@inner
def turn_round(route: Record, model: Model, state: State) -> None:
    first = state.nodes[state.nodes[route.depot].after]
    for _ in range(route.size - 1):
        move(first.after, route.depot, model, state)
