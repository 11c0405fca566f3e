"""Taking a stop out of its trip, putting it into another, and keeping or undoing such changes."""

from vlsupport.core.arrays import inner
from vlsupport.search.trips.state import NONE, State

SHUT = -(2**42)  # as the length of a leg: an insertion there would save so little that none is made


@inner
def join(a: int, b: int, state: State) -> int:
    start, end = state.nodes[a], state.nodes[b]
    start.after, end.before = b, a
    start.leg_after = end.leg_before = state.legs[a, b]
    return start.leg_after


@inner
def more_overload(trip: int, more_load: float, state: State) -> float:
    excess = state.trips[trip].load - 1
    return max(excess + more_load, 0.0) - max(excess, 0.0)


@inner
def rise(state: State) -> float:
    """How much worse the plan is than when it was last kept, with its overload at the present price."""
    tally = state.tally
    return tally.length - tally.old_length + tally.price * tally.more_overload


@inner
def take_out(stop: int, state: State) -> None:
    node = state.nodes[stop]
    note(stop, node.before, -1, state)
    state.tally.length += join(node.before, node.after, state) - node.leg_before - node.leg_after
    node.leg_before = node.leg_after = SHUT


@inner
def put_in(stop: int, after: int, state: State) -> None:
    gap = state.nodes[after]
    state.nodes[stop].trip, old = gap.trip, gap.leg_after
    note(stop, NONE, 1, state)
    state.tally.length += join(stop, gap.after, state) + join(after, stop, state) - old


@inner
def note(stop: int, came_after: int, sign: int, state: State) -> None:
    """Write down how to undo a move. Add the stop to its trip's totals, or with the sign −1 take it off."""
    tally, node = state.tally, state.nodes[stop]
    move, trip = state.moves[tally.moves], state.trips[node.trip]
    move.stop, move.came_after = stop, came_after
    tally.moves += 1
    if not trip.touched:
        trip.touched, trip.old_load, trip.old_size = True, trip.load, trip.size
        state.touched[tally.touched] = node.trip
        tally.touched += 1
    tally.more_overload += more_overload(node.trip, sign * node.demand, state)
    trip.load += sign * node.demand
    trip.size += sign


@inner
def settle(allowance: float, state: State) -> None:
    """Keep the changes if they make the plan worse by less than the allowance, and otherwise undo them."""
    tally, used = state.tally, state.tally.used
    for k in range(tally.touched):
        trip = state.trips[state.touched[k]]
        trip.touched = False
        used += int(trip.size > 0) - int(trip.old_size > 0)
    # With too few trips a plan is short and can never be mended, so the search stays away from there.
    if rise(state) < allowance and used >= tally.fewest:
        keep(used, state)
    else:
        undo(state)
    tally.length, tally.more_overload, tally.touched, tally.moves = tally.old_length, 0.0, 0, 0


@inner
def undo(state: State) -> None:
    for k in range(state.tally.moves - 1, -1, -1):
        move = state.moves[k]
        node = state.nodes[move.stop]
        if move.came_after == NONE:
            join(node.before, node.after, state)
        else:
            gap = state.nodes[move.came_after]
            node.trip = gap.trip
            join(move.stop, gap.after, state)
            join(move.came_after, move.stop, state)
    for k in range(state.tally.touched):
        trip = state.trips[state.touched[k]]
        trip.load, trip.size = trip.old_load, trip.old_size


@inner
def keep(used: int, state: State) -> None:
    tally = state.tally
    for k in range(tally.touched):
        load_afresh(state.touched[k], state)
    if used != tally.used or (tally.spare != NONE and state.trips[tally.spare].size):
        tally.spare = len(state.trips) - 1
        while tally.spare != NONE and state.trips[tally.spare].size:
            tally.spare -= 1
    tally.old_length, tally.used = tally.length, used
    if tally.length < tally.best_length and not tally.overloaded:
        tally.best_length = tally.length
        for k in range(len(state.nodes)):
            state.best_after[k] = state.nodes[k].after


@inner
def load_afresh(number: int, state: State) -> None:
    """Drive a trip to note how far along each stop is. That also clears the rounding that updates leave behind."""
    trip, node, load = state.trips[number], state.nodes[len(state.near) + number], 0.0
    for position in range(trip.size):
        node = state.nodes[node.after]
        load += node.demand
        node.position, node.loaded = position, load
    state.tally.overloaded += int(load > 1) - int(trip.old_load > 1)
    trip.load = load
