"""Where a round unloads, and at which tips."""

import math

from vlsupport.core.arrays import inner
from vlsupport.search.routing.model import Model, Record, distance
from vlsupport.search.routing.penalties import objective, priced
from vlsupport.search.routing.routes import divert, measure, take_back
from vlsupport.search.routing.state import DIRECT, OUT, State


@inner
def way(start: int, via: int, end: int, model: Model, state: State) -> float:
    if via == DIRECT:
        return priced(distance(start, end, model), state)
    return priced(distance(start, via, model) + distance(via, end, model), state)


@inner
def best_tip(start: int, end: int, leave: float, model: Model, state: State) -> int:
    """The tip that lies most nearly on the way, counting the price of finding it closed."""
    least, best = math.inf, model.rules.tips[0]
    for k in range(len(model.rules.tips)):
        tip = model.rules.tips[k]
        price = way(start, tip, end, model, state)
        if price < least:
            site, arrive = model.rules.sites[tip], leave + model.pace * distance(start, tip, model)
            price += state.prices.time * max(arrive - site.latest, 0.0)
            if price < least:
                least, best = price, tip
    return best


@inner
def choose_tip(stop: int, model: Model, state: State) -> None:
    node = state.nodes[stop]
    tip = best_tip(node.place, state.nodes[node.after].place, node.leave, model, state)
    if tip != node.via:
        divert(stop, tip, model, state)


@inner
def hand_on_tips(model: Model, state: State) -> None:
    """After a ruin, the stop before each gap unloads at the best tip, if it or a removed stop unloaded before."""
    for k in range(state.tally.moves):
        note = state.moves[k]
        heir = note.came_after
        while state.nodes[heir].route == OUT:  # removed in its turn
            heir = state.nodes[heir].before
        removed_tip = note.via != DIRECT and state.nodes[note.stop].route == OUT
        if state.nodes[heir].place and (removed_tip or state.nodes[heir].via != DIRECT):
            choose_tip(heir, model, state)


@inner
def end_with_tip(route: Record, model: Model, state: State) -> None:
    last = state.nodes[route.depot].before
    if route.size and state.nodes[last].via == DIRECT:
        choose_tip(last, model, state)


@inner
def replace_tips(route: Record, model: Model, state: State) -> None:
    """Unload where the detours add up to least, for this order of stops. Kept unless the clock makes it worse."""
    find_least_detours(route, model, state)
    before, kept = objective(state), state.tally.moves
    stop = emptied = state.nodes[route.depot].before
    while stop != route.depot:
        node, via = state.nodes[stop], DIRECT
        if stop == emptied:
            via, emptied = node.best_tip, node.last_emptied
        if via != node.via:
            divert(stop, via, model, state)
        stop = node.before
    if state.tally.moves > kept:
        measure(route, model, state)
        if objective(state) > before:
            take_back(kept, model, state)
            measure(route, model, state)


@inner
def find_least_detours(route: Record, model: Model, state: State) -> None:
    """A dynamic programme: for each stop, the least detours that leave the truck empty after it."""
    node = state.nodes[route.depot]
    node.detours = 0.0
    for _ in range(route.size):
        node = state.nodes[node.after]
        least, load, earlier = math.inf, node.pickup, node.before
        while True:  # over the stops after which the trip before may have ended
            if state.nodes[earlier].detours < least:
                least, node.last_emptied = state.nodes[earlier].detours, earlier
            load += state.nodes[earlier].pickup
            if earlier == route.depot or load > route.capacity:
                break
            earlier = state.nodes[earlier].before
        following = state.nodes[node.after].place
        node.best_tip = tip = best_tip(node.place, following, node.leave, model, state)
        node.detours = least + way(node.place, tip, following, model, state)
        node.detours -= way(node.place, DIRECT, following, model, state)
