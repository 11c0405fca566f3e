"""The compiled loop: ruin, recreate, and keep the change or undo it."""

import math

from numpy.random import Generator

from vlsupport.core.arrays import Ints, compiled, inner
from vlsupport.search.routing.extending import compiled_by_rules, extensible
from vlsupport.search.routing.fleet import trade_at_random, trade_to_mend
from vlsupport.search.routing.model import Model
from vlsupport.search.routing.penalties import adjust_prices, late, objective, overloaded
from vlsupport.search.routing.pool import collect
from vlsupport.search.routing.recreate import drop_unprofitable, insert_waiting, recreate
from vlsupport.search.routing.routes import join, keep, measure, move, undo
from vlsupport.search.routing.ruin import ruin
from vlsupport.search.routing.state import OUT, State

TRADE = 0.2  # the share of iterations that try another vehicle
BOLD, BOLDNESS = 0.3, 6.0  # the share that let optional stops in at a loss, and the mean loss allowed, in legs
HASTY = 0.9  # the share that give up once past the threshold: adding a stop seldom makes a plan cheaper again


@compiled_by_rules
def iterate(count: int, temperature: float, leg: float, model: Model, state: State, rng: Generator) -> None:
    """A plan that is worse by Δ is kept with the probability exp(−Δ / temperature). `leg` is the mean leg."""
    tally = state.tally
    for _ in range(count):
        threshold = objective(state) + temperature * rng.standard_exponential()
        # With too few routes a plan is cheap and can never be mended, so the search stays away from there.
        fewest_routes = min(model.fewest_routes, tally.used)
        finished = change(threshold, leg, model, state, rng)
        tally.done += 1
        if finished:
            remember_if_best(state)
        # Even a rejected or half-done plan may have a route that the optimum needs.
        collect(objective(state) + (0 if finished else leg * tally.waiting), model, state)
        if finished and objective(state) < threshold and tally.used >= fewest_routes:
            keep(state)
        else:
            undo(model, state)
        adjust_prices(state)


@extensible
def change(threshold: float, leg: float, model: Model, state: State, rng: Generator) -> bool:
    """Ruin and recreate once. Returns False if it gave up half way, with no hope of ending below the threshold."""
    allowance = BOLDNESS * leg * rng.standard_exponential() if rng.random() < BOLD and model.optional else 0.0
    ruin(model, state, rng)
    if model.trading and state.tally.touched and rng.random() < TRADE:
        trade_at_random(model, state, rng)
    hasty = rng.random() < HASTY and not (allowance or model.trading or state.tally.missing)
    finished = recreate(allowance, threshold if hasty else math.inf, model, state, rng)
    if allowance:
        drop_unprofitable(model, state)
    if model.trading:
        trade_to_mend(model, state)
    return finished


@compiled
def lay_out(route: int, stops: Ints, vias: Ints, model: Model, state: State) -> None:
    """Fill an empty route with these nodes. `recount` must follow."""
    last = state.routes[route].depot
    for k in range(len(stops)):
        state.nodes[stops[k]].via = vias[k]
        move(stops[k], last, model, state)
        last = stops[k]
    keep(state)


@compiled_by_rules
def add_waiting(allowance: float, complete: bool, model: Model, state: State, rng: Generator) -> None:
    """Build on the first plan, which is `complete` once it has all the required stops."""
    insert_waiting(0, allowance, math.inf, model, state, rng)
    keep(state)
    if complete:
        remember_if_best(state)


@inner
def remember_if_best(state: State) -> None:
    tally = state.tally
    better = tally.cost + 1e-12 * abs(tally.cost) < tally.best_cost  # by more than rounding
    if better and not (overloaded(state) or late(state) or tally.missing):
        tally.best_cost, tally.best_at = tally.cost, tally.done
        while tally.first_stale != OUT:
            node, best = state.nodes[tally.first_stale], state.best[tally.first_stale]
            best.after, best.via, node.stale, tally.first_stale = node.after, node.via, False, best.next_stale
            if not node.place:
                best.vehicle = state.routes[node.route].vehicle


@compiled_by_rules
def recount(model: Model, state: State) -> None:
    """Add everything up afresh, at the present prices and free of the rounding that updates leave behind."""
    tally = state.tally
    tally.cost, tally.overload, tally.lateness = model.base_cost, 0.0, 0.0
    state.work.fill(0)
    for route in state.routes:
        route.length, route.capacity = model.route_cost, model.capacity[route.vehicle]
        route.service = route.pickup = route.delivery = route.prize = route.fee = 0.0
        route.duration = route.overload = route.lateness = 0.0
        k = state.nodes[route.depot].after
        route.length += join(route.depot, k, model, state)
        while k != route.depot:
            stop = state.nodes[k]
            route.length += join(k, stop.after, model, state)
            route.service += stop.service
            route.pickup += stop.pickup
            route.delivery += stop.delivery
            route.prize += stop.prize
            k = stop.after
        tally.cost += route.length - route.prize
        measure(route, model, state)


@compiled
def mean_legs(state: State) -> tuple[float, float]:
    """The plan's mean leg, and its mean leg between two stops; 0 where it has none."""
    total, between, legs, legs_between = 0.0, 0.0, 0, 0
    for node in state.nodes:
        if node.route >= 0 and state.routes[node.route].size and not node.missing:
            total, legs = total + node.leg, legs + 1
            if node.place and state.nodes[node.after].place:
                between, legs_between = between + node.leg, legs_between + 1
    return total / max(legs, 1), between / max(legs_between, 1)
