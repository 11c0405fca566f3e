"""Ruin and recreate, after Christiaens and Vanden Berghe (2020): take out a few strings of stops, and put each back."""

import math

from numpy.random import Generator

from vlsupport.core.arrays import inner
from vlsupport.operators.draws import below
from vlsupport.search.trips.links import SHUT, more_overload, put_in, rise, settle, take_out
from vlsupport.search.trips.state import NONE, State

REMOVED = 12.0  # stops in an iteration, on average
LONGEST = 10.0  # stops in a string
SPLIT, SPARE_MORE = 0.5, 0.8  # the chances that a string spares a stop within it, and then each further one
CLOSE = 6  # neighbours beside which a stop tries the gaps
BLINK = 0.02  # the chance that a stop overlooks its best gap
AFAR = 0.3  # the share of iterations that also try the first and last leg of every trip with room
GAP_BITS = 16  # an offer is one number: its price, and in the low bits its gap. So `min` picks one without a branch


@inner
def ruin_and_recreate(centre: int, allowance: float, state: State, rng: Generator) -> None:
    tally = state.tally
    ruin(centre, state, rng)
    sort_waiting(state, rng)
    afar = rng.random() < AFAR
    for k in range(tally.waiting):
        if rise(state) >= allowance:  # adding a stop seldom makes a plan shorter, so there is no hope
            allowance = -math.inf
            break
        stop = state.waiting[k]
        put_in(stop, chosen_gap(stop, afar, state, rng), state)
        scar(stop, state)
    settle(allowance, state)


@inner
def ruin(centre: int, state: State, rng: Generator) -> None:
    """Remove a string from each of the few trips that come nearest to the centre."""
    tally = state.tally
    longest = min(LONGEST, len(state.near) / tally.used)
    strings = 1 + int(rng.random() * (4 * REMOVED / (1 + longest) - 1))
    tally.waiting = tally.scars = 0
    for k in range(state.near.shape[1] + 1):
        stop = state.near[centre, k - 1] if k else centre
        if not state.trips[state.nodes[stop].trip].touched:
            remove_string(stop, longest, state, rng)
            if tally.touched == strings:
                break


@inner
def remove_string(stop: int, longest: float, state: State, rng: Generator) -> None:
    """Remove a string around `stop`, at times sparing a stretch within it. It may run on past the depot."""
    nodes, size = state.nodes, state.trips[state.nodes[stop].trip].size
    length, spared = 1 + int(rng.random() * min(size, longest)), 0
    if 1 < length < size and rng.random() < SPLIT:
        spared = 1
        while length + spared < size and rng.random() < SPARE_MORE:
            spared += 1
    first_spared = 1 + below(length - 1, rng)
    for _ in range(below(length + spared, rng)):
        stop = nodes[stop].before
        stop = stop if stop < len(state.near) else nodes[stop].before
    for k in range(length + spared):
        stop = stop if stop < len(state.near) else nodes[stop].after
        if k == 0 or (spared and k == first_spared + spared):
            scar(nodes[stop].before, state)
        if not first_spared <= k < first_spared + spared:
            take_out(stop, state)
            state.waiting[state.tally.waiting] = stop
            state.tally.waiting += 1
        stop = nodes[stop].after


@inner
def scar(node: int, state: State) -> None:
    state.scars[state.tally.scars] = node
    state.tally.scars += 1


@inner
def sort_waiting(state: State, rng: Generator) -> None:
    """At random, the largest first, the farthest first or the nearest first."""
    rule, from_depot = below(11, rng), state.legs[len(state.near)]
    for k in range(state.tally.waiting):
        stop = state.waiting[k]
        if rule < 8:
            key = rng.random() if rule < 4 else -state.nodes[stop].demand
        else:
            key = -from_depot[stop] if rule < 10 else from_depot[stop]
        while k > 0 and state.keys[k - 1] > key:
            state.waiting[k], state.keys[k] = state.waiting[k - 1], state.keys[k - 1]
            k -= 1
        state.waiting[k], state.keys[k] = stop, key


@inner
def chosen_gap(stop: int, afar: bool, state: State, rng: Generator) -> int:
    """The node after which the stop adds least, or now and then the second best."""
    gap = cheapest_gap(stop, afar, state)
    if rng.random() > BLINK:
        return gap
    start, end = state.nodes[gap], state.nodes[state.nodes[gap].after]
    leg, start.leg_after, end.leg_before = start.leg_after, SHUT // 2, SHUT // 2
    gap = cheapest_gap(stop, afar, state)
    start.leg_after = end.leg_before = leg
    return gap


@inner
def cheapest_gap(stop: int, afar: bool, state: State) -> int:
    """It tries the gaps beside its neighbours, and the legs that may be long: the scars, and those of the depot."""
    tally, best = state.tally, 2**62
    for k in range(tally.scars):
        best = min(best, offer(stop, state.scars[k], False, state))
    for k in range(tally.touched):
        best = min(best, offer(stop, len(state.near) + state.touched[k], True, state))
    for k in range(min(CLOSE, state.near.shape[1])):
        best = min(best, offer(stop, state.near[stop, k], True, state))
    if tally.spare != NONE:
        best = min(best, offer(stop, len(state.near) + tally.spare, False, state))
    for trip in range(len(state.trips) if afar else 0):
        if state.trips[trip].load + state.nodes[stop].demand <= 1:
            best = min(best, offer(stop, len(state.near) + trip, True, state))
    return best & (2**GAP_BITS - 1)


@inner
def offer(stop: int, beside: int, or_before: bool, state: State) -> int:
    """What it would cost to put the stop after a node or, if that is allowed and cheaper, before it."""
    node = state.nodes[beside]
    price = state.legs[stop, beside] + int(
        state.tally.price * more_overload(node.trip, state.nodes[stop].demand, state)
    )
    after = (price + state.legs[stop, node.after] - node.leg_after) << GAP_BITS | beside
    before = (price + state.legs[stop, node.before] - node.leg_before) << GAP_BITS | node.before
    return min(after, before) if or_before else after
