"""The compiled loop: ruin, recreate, and keep the change or undo it."""

import math

from numpy.random import Generator

from vlsupport.arrays import compiled
from vlsupport.routing.fleet import trade_at_random, trade_to_mend
from vlsupport.routing.model import Model, inner
from vlsupport.routing.recreate import drop_unprofitable, recreate, sort_waiting
from vlsupport.routing.routes import join, keep, measure, objective, undo
from vlsupport.routing.ruin import ruin
from vlsupport.routing.state import State


@compiled
def iterate(count: int, temperature: float, leg: float, model: Model, state: State, rng: Generator) -> None:
    """A plan that is worse by Δ is kept with the probability exp(−Δ / temperature). `leg` is a typical distance."""
    tally, tuning = state.tally, state.tuning
    for _ in range(count):
        threshold = objective(state) - temperature * math.log(1 - rng.random())
        ruin(model, state, rng)
        if model.trading and tally.touched and rng.random() < 0.2:
            trade_at_random(model, state, rng)
        sort_waiting(model, state, rng)
        allowance = -tuning.boldness * leg * math.log(1 - rng.random()) if rng.random() < tuning.bold else 0.0
        # Adding a stop seldom makes a plan cheaper, so most iterations give up as soon as they pass the threshold.
        hasty = rng.random() < tuning.hasty and not (allowance or model.trading or tally.missing)
        finished = recreate(allowance, threshold if hasty else math.inf, model, state, rng)
        if allowance:
            drop_unprofitable(model, state)
        if model.trading:
            trade_to_mend(model, state)
        tally.done += 1
        if finished:
            remember_if_best(state)
        if finished and objective(state) < threshold:
            keep(state)
        else:
            undo(model, state)
        tally.overloaded += overloaded(state)
        tally.late += late(state)
        tally.cut += tally.missing > 0


@compiled
def add_waiting(allowance: float, model: Model, state: State, rng: Generator) -> None:
    """Build on the first plan."""
    recreate(allowance, math.inf, model, state, rng)
    keep(state)


@inner
def overloaded(state: State) -> bool:
    return state.tally.overload > state.prices.load_step / 2  # any fault is a whole step; less is rounding


@inner
def late(state: State) -> bool:
    return state.tally.lateness > state.prices.time_step / 2


@compiled
def remember_first(state: State) -> None:
    remember_if_best(state)


@inner
def remember_if_best(state: State) -> None:
    tally = state.tally
    if tally.cost + 1e-12 * abs(tally.cost) < tally.best_cost and not (
        overloaded(state) or late(state) or tally.missing
    ):
        tally.best_cost, tally.best_at = tally.cost, tally.done
        for k in range(len(state.nodes)):
            state.best_after[k] = state.nodes[k].after
        for r in range(len(state.routes)):
            state.best_vehicle[r] = state.routes[r].vehicle


@compiled
def recount(model: Model, state: State) -> tuple[float, float]:
    """Add everything up afresh, at the present prices and free of the rounding that updates leave behind.

    Returns the mean leg, and the mean leg between two stops; 0 if there is none.
    """
    tally = state.tally
    tally.cost, tally.overload, tally.lateness = model.base_cost, 0.0, 0.0
    state.work[:] = 0
    total, between, legs, legs_between = 0.0, 0.0, 0, 0
    for route in state.routes:
        route.length, route.capacity = model.route_cost, model.capacity[route.vehicle]
        route.service = route.pickup = route.delivery = route.duration = route.overload = route.lateness = 0.0
        k = route.depot
        for _ in range(route.size + 1):
            node = state.nodes[k]
            route.length += join(k, node.after, model, state)
            if node.place:
                route.service += node.service
                route.pickup += node.pickup
                route.delivery += node.delivery
                tally.cost -= node.prize
            if route.size and not node.missing:
                total, legs = total + node.leg, legs + 1
                if node.place and node.after != route.depot:
                    between, legs_between = between + node.leg, legs_between + 1
            k = node.after
        tally.cost += route.length
        measure(route, model, state)
    return total / max(legs, 1), between / max(legs_between, 1)
