"""Which vehicle drives which route. It matters when vehicles differ in size, or share their shifts among routes."""

from numpy.random import Generator

from vlsupport.core.arrays import inner
from vlsupport.core.legs import SMALL
from vlsupport.operators.draws import below
from vlsupport.search.routing.model import Model, Record
from vlsupport.search.routing.penalties import fault
from vlsupport.search.routing.routes import hand_over, measure, more_overtime, rerank, touch
from vlsupport.search.routing.state import State

SAMPLE = 100  # of a large problem's routes or vehicles, to look at


@inner
def some_of(first: int, end: int, model: Model, state: State) -> range:
    """All numbers from `first` to before `end`. In a large problem only a sample, which changes with the plan."""
    step = 1 if len(model.stops) <= SMALL else 1 + (end - first) // SAMPLE
    return range(first + (state.tally.done + state.tally.visited) % step, end, step)


@inner
def best_spare(model: Model, state: State) -> None:
    """See that the first empty route has the idlest or the largest vehicle."""
    spare = state.routes[state.ranked[state.tally.used]]
    if model.shared:
        for vehicle in some_of(0, len(state.work), model, state):
            if state.work[vehicle] < state.work[spare.vehicle]:
                spare.vehicle = vehicle
        return
    largest = state.tally.used
    for k in some_of(largest + 1, model.most_routes, model, state):
        if state.routes[state.ranked[k]].capacity > state.routes[state.ranked[largest]].capacity:
            largest = k
    rerank(state.routes[state.ranked[largest]], state)


@inner
def trade(a: int, b: int, model: Model, state: State) -> None:
    """Routes a and b swap their vehicles."""
    for r, vehicle in ((a, state.routes[b].vehicle), (b, state.routes[a].vehicle)):
        touch(r, state)
        hand_over(state.routes[r], vehicle, model, state)
        measure(state.routes[r], model, state)


@inner
def trade_at_random(model: Model, state: State, rng: Generator) -> None:
    """Give a ruined route another vehicle, so that it is rebuilt to another size."""
    among = state.tally.used if state.tally.used and rng.random() < 0.5 else model.most_routes
    trade(state.touched[below(state.tally.touched, rng)], state.ranked[below(among, rng)], model, state)


@inner
def trade_to_mend(model: Model, state: State) -> None:
    """Each changed route that is too much for its vehicle makes the best trade, if one helps."""
    for k in range(state.tally.touched):
        route = state.routes[state.touched[k]]
        if not (state.work[route.vehicle] > model.shift if model.shared else route.overload > 0):
            continue
        if state.tally.used < model.most_routes:
            best_spare(model, state)
        least, partner = 0.0, state.touched[k]
        for j in some_of(0, min(state.tally.used + 1, model.most_routes), model, state):
            change = fault_change(route, state.routes[state.ranked[j]], model, state)
            if change < least:
                least, partner = change, state.ranked[j]
        if least < 0:
            trade(state.touched[k], partner, model, state)


@inner
def fault_change(a: Record, b: Record, model: Model, state: State) -> float:
    """What a trade would add to the overtime of shared vehicles, or else to the overload."""
    if a.vehicle == b.vehicle:
        return 0.0
    if model.shared:
        passed = a.duration - b.duration
        return more_overtime(a.vehicle, -passed, model, state) + more_overtime(b.vehicle, passed, model, state)
    step = state.prices.load_step
    return fault(a.peak - b.capacity, step) + fault(b.peak - a.capacity, step) - a.overload - b.overload
