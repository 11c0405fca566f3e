"""Small moves that make two near stops, u and v, follow each other: 2-opt, swapping tails, Or-opt and swapping strings.

Each is priced in a few steps, and made only if it is accepted. They reach what no short string can, as on long trips.
Every move cuts one leg at u, to `u2`, and one at v, to `v2`. A `way` is True along a trip, and False against it.
"""

from vlsupport.core.arrays import inner, outlined
from vlsupport.search.trips.links import more_overload, put_in, settle, take_out
from vlsupport.search.trips.state import State

MOST_GIVEN, MOST_TAKEN = 3, 2  # stops that u's trip passes to v's, and gets back


@inner
def try_moves(u: int, u_way: bool, v: int, v_way: bool, allowance: float, state: State) -> None:
    """Make the first of these moves that worsens the plan by less than the allowance."""
    (u2, u_leg), (v2, v_leg) = step(u, u_way, state), step(v, v_way, state)
    if u2 == v or v2 == u:
        return
    left = allowance - (state.legs[u, v] - u_leg - v_leg)
    if state.nodes[u].trip == state.nodes[v].trip:
        moved = u_way == v_way and state.legs[u2, v2] < left and reverse(u, v, u_way, state)
    else:
        moved = swap_tails(u, u_way, v, v_way, left, state)
    if moved or pass_string(u, u_way, v, v_way, left, state):
        settle(allowance, state)


@inner
def step(node: int, way: bool, state: State) -> tuple[int, int]:
    """The next node that way, and the leg to it."""
    here = state.nodes[node]
    return here.after if way else here.before, here.leg_after if way else here.leg_before


@inner
def price_of_passing(load: float, giver: int, taker: int, state: State) -> float:
    return state.tally.price * (more_overload(giver, -load, state) + more_overload(taker, load, state))


@outlined
def carry(stop: int, way: bool, count: int, anchor: int, side: bool, state: State) -> None:
    """Move `count` stops in a row, or all up to the depot, so that they lead away from the anchor on one side of it."""
    while count and stop < len(state.near):
        following = step(stop, way, state)[0]
        take_out(stop, state)
        put_in(stop, anchor if side else state.nodes[anchor].before, state)
        anchor, stop, count = stop, following, count - 1


@inner
def reverse(u: int, v: int, way: bool, state: State) -> bool:
    """2-opt: drive the stretch between the two cuts the other way."""
    apart = int(state.nodes[v].position) - int(state.nodes[u].position)
    first, last = (u, v) if (apart > 0) == way else (v, u)
    carry(last, not way, abs(apart) - 1, first, way, state)
    return True


@inner
def swap_tails(u: int, u_way: bool, v: int, v_way: bool, left: float, state: State) -> bool:
    """One trip drives to u and home by v's side of its cut. The other joins what lies beyond the cuts."""
    u2, v2, giver, taker = step(u, u_way, state)[0], step(v, v_way, state)[0], state.nodes[u].trip, state.nodes[v].trip
    passed = state.trips[giver].load - load_up_to(u, u_way, state) - load_up_to(v, v_way, state)
    if state.legs[u2, v2] + price_of_passing(passed, giver, taker, state) >= left:
        return False
    carry(v, not v_way, len(state.near), u, u_way, state)
    carry(u2, u_way, len(state.near), v2, not v_way, state)
    return True


@inner
def load_up_to(stop: int, way: bool, state: State) -> float:
    node = state.nodes[stop]
    return node.loaded if way else state.trips[node.trip].load - node.loaded + node.demand


@inner
def pass_string(u: int, u_way: bool, v: int, v_way: bool, left: float, state: State) -> bool:
    """A string from u to `end` goes into v's cut. From another trip, one from v2 to `last` may take its place."""
    legs, stops, giver, taker = state.legs, len(state.near), state.nodes[u].trip, state.nodes[v].trip
    u2, v2, end, given = step(u, u_way, state)[0], step(v, v_way, state)[0], u, 0.0
    for count in range(1, MOST_GIVEN + 1):
        if end >= stops or end == v or end == v2:  # noqa: SIM109  (numba has no `in` for mixed types)
            break
        beyond, end_leg = step(end, not u_way, state)
        given += state.nodes[end].demand if giver != taker else 0.0
        if legs[u2, beyond] + legs[end, v2] - end_leg + price_of_passing(given, giver, taker, state) < left:
            carry(u, not u_way, count, v, v_way, state)
            return True
        last, passed = v2, given
        for taken in range(1, MOST_TAKEN + 1 if giver != taker else 0):
            if last >= stops:
                break
            further, last_leg = step(last, v_way, state)
            passed -= state.nodes[last].demand
            price = legs[end, further] - end_leg - last_leg + price_of_passing(passed, giver, taker, state)
            if price < left:
                straight, turned = legs[u2, v2] + legs[beyond, last], legs[u2, last] + legs[beyond, v2]
                if price + min(straight, turned) < left:
                    carry(u, not u_way, count, v, v_way, state)
                    carry(v2, v_way, taken, u2 if straight < turned else beyond, (straight < turned) != u_way, state)
                    return True
            last = further
        end = beyond
    return False
