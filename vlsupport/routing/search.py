"""The search as a whole: a first plan, then bursts of iterations between which temperature and prices are set."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from vlsupport.budget import Budget
from vlsupport.routing.annealing import add_waiting, iterate, recount, remember_first
from vlsupport.routing.model import Model
from vlsupport.routing.neighbours import find_neighbours
from vlsupport.routing.state import State, Tuning, empty_state

TUNING = Tuning()
GRACE_SECONDS = 0.5  # however small the budget, the first plan may take this long
STOPS_AT_ONCE = 100


class Route(NamedTuple):
    vehicle: int
    stops: list[int]


def search(model: Model, rng: Generator, budget: Budget) -> list[Route] | None:
    """The best plan found that breaks no rule. An iteration is one ruin and recreate."""
    stops = len(model.stops) - 1
    budget.default(iterations=min(200_000 + 2000 * stops, 3_000_000))
    if not stops:
        return []

    def give_up() -> bool:
        return budget.over() and budget.elapsed > GRACE_SECONDS

    neighbours = find_neighbours(model.distance, give_up)
    if neighbours is None:
        return None
    state = empty_state(model, *neighbours, TUNING)
    if build(model, state, rng, give_up):
        anneal(model, state, rng, budget)
    return best_routes(state)


def build(model: Model, state: State, rng: Generator, give_up: Callable[[], bool]) -> bool:
    """Insert every stop, with faults so dear that they are a last resort."""
    leg = typical_distance(model)
    set_prices(model, state, leg, 1000)
    recount(model, state)
    if not model.stops.required[1:].any():
        remember_first(state)
    order = 1 + rng.permutation(len(model.stops) - 1)
    order = order[np.argsort(~model.stops.required[order], kind="stable")]
    for first in range(0, len(order), STOPS_AT_ONCE):
        if give_up():
            return False
        stops = order[first : first + STOPS_AT_ONCE]
        state.waiting[: len(stops)], state.tally.waiting = stops, len(stops)
        add_waiting(state.tuning.y * leg, model, state, rng)
    remember_first(state)
    set_prices(model, state, leg, 1)
    return True


def typical_distance(model: Model) -> float:
    """Above 0, and in the problem's unit of cost."""
    for values in (np.r_[model.distance[0], model.distance[:, 0]], model.distance[1], model.stops.prize):
        if len(usable := values[(values > 0) & np.isfinite(values)]):
            return float(np.median(usable))
    return 1.0


def set_prices(model: Model, state: State, leg: float, factor: float) -> None:
    """One stop's load too much, or one leg's time too late, costs `factor` legs."""
    prices = state.prices
    load = np.maximum(model.stops.pickup, model.stops.delivery)[1:].mean() or 1.0
    time = model.pace * leg
    prices.load, prices.load_step = factor * leg / load, state.tuning.step * load
    prices.time, prices.time_step = 10 * factor * leg / time, state.tuning.step * time / 10
    prices.missing = 4 * factor * leg


def anneal(model: Model, state: State, rng: Generator, budget: Budget) -> None:
    tally, tuning = state.tally, state.tuning
    start = {name: state.prices[name] for name in ("load", "time", "missing")}
    leg = between = typical_distance(model)
    budget.record(0, tally.best_cost)
    while not budget.over(done := int(tally["done"])):
        mean_leg, mean_between = recount(model, state)
        leg = mean_leg or leg
        between = mean_between or leg
        progress = budget.used(done)
        temperature = (tuning.hot * leg) ** (1 - progress) * (tuning.cold * between) ** progress
        count = burst(state, budget)
        iterate(count, temperature, leg, model, state, rng)
        adjust_prices(state, count, start)
        budget.record(int(tally["best_at"]), tally["best_cost"])


def burst(state: State, budget: Budget) -> int:
    """How many iterations to run next. It never hangs on the clock, so that a seed repeats."""
    tally = state.tally
    count = min(1000, 1 + 200_000 * (tally["used"] + 1) // (tally["visited"] + 1))  # long routes are slow
    if budget.iterations:
        count = min(count, 1 + budget.iterations // 200, budget.iterations - tally["done"])
    return int(count)


def adjust_prices(state: State, count: int, start: dict[str, float]) -> None:
    """Make a fault dearer if too many of the last `count` plans had it, and otherwise cheaper."""
    for price, counter in (("load", "overloaded"), ("time", "late"), ("missing", "cut")):
        share = state.tally[counter] / count
        factor = 1.3 if share == 1 else 1.1 if share > state.tuning.faulty else 0.9
        state.prices[price] = min(max(factor * state.prices[price], 1e-2 * start[price]), 1e4 * start[price])
        state.tally[counter] = 0


def best_routes(state: State) -> list[Route] | None:
    if state.tally.best_cost == np.inf:
        return None
    after, routes = state.best_after.tolist(), []
    for depot, vehicle in zip(state.routes.depot.tolist(), state.best_vehicle.tolist(), strict=True):
        stops, stop = [], after[depot]
        while stop != depot:
            stops.append(stop)
            stop = after[stop]
        if stops:
            routes.append(Route(vehicle, stops))
    return sorted(routes)
