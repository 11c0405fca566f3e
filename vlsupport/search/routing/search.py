"""The search as a whole: a first plan, then bursts of iterations between which the temperature falls."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import cycle
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from vlsupport.core.budget import Budget
from vlsupport.core.legs import SMALL
from vlsupport.search.routing.annealing import iterate, mean_legs, recount
from vlsupport.search.routing.building import build, mend
from vlsupport.search.routing.model import Model, Route
from vlsupport.search.routing.neighbours import find_neighbours
from vlsupport.search.routing.penalties import adjust_missing, set_prices
from vlsupport.search.routing.pool import recombine
from vlsupport.search.routing.state import DIRECT, State, empty_state

HOT, COLD = 0.8, 0.05  # the first temperature in mean legs, and the last in mean legs between stops
TOLERATED = 0.5  # the share of plans that may have a fault while it is hot; in the end none may
COOLING = 12  # times the places squared: the iterations of one cooling. A larger budget is better spent on several
POOL_STOPS = 200  # on larger problems, recombining takes too long
POOL_ITERATIONS = 1000  # for each stop: a shorter search does not recombine
POOL_SHARE = 0.12  # of the seconds
POLISH = 0.1  # of the budget: a given plan is first improved cold, since the heat would soon melt it
FIRST_OVERTIME = 0.1  # of the usual price of time; it rises as the temperature falls
MOST_ITERATIONS = 1_000_000
GRACE_SECONDS = 0.5  # however small the budget, the first plan may take this long


class First(NamedTuple):
    state: State
    leg: float  # a typical one


class Found(NamedTuple):
    cost: float
    routes: list[Route]

    @classmethod
    def of(cls, state: State) -> "Found | None":
        routes = best_routes(state)
        return None if routes is None else cls(state.tally.best_cost, routes)


def search(
    model: Model,
    rng: Generator,
    budget: Budget,
    pooling: bool = True,
    start: Sequence[Route] = (),
    most_iterations: int = MOST_ITERATIONS,
) -> list[Route] | None:
    """The best plan found that breaks no rule. An iteration is one ruin and recreate. `start` may have any faults.

    `most_iterations` limits only the default budget.
    """
    stops = len(model.stops) - 1
    if not stops:
        return []

    pooling = pooling and stops <= POOL_STOPS and not model.shared
    pooling = pooling and (budget.iterations or math.inf) >= POOL_ITERATIONS * stops
    if (first := first_plan(model, rng, budget, start, pooling)) is None:
        return None
    state, leg = first
    budget.default(iterations=default_iterations(most_iterations, model, state))
    leg = anneal(leg, 1 - POOL_SHARE * pooling, POLISH * bool(start), model, state, rng, budget)
    if pooling and state.tally.done >= POOL_ITERATIONS * stops and (better := recombine(leg, model, state, budget)):
        budget.record(int(state.tally.done), better[0])
        return better[1]
    return best_routes(state)


def search_stage(
    model: Model, start: Sequence[Route], stage: tuple[float, float], rng: Generator, budget: Budget
) -> Found | None:
    """A stretch of one cooling, which runs from 0 to 1. Returns a plan from near its end that breaks no rule."""
    if (first := first_plan(model, rng, budget, start)) is None:
        return None
    (state, leg), found = first, Found.of(first.state)
    leg = anneal(leg, 1, 0, model, state, rng, budget, stage)
    found = Found.of(state) or found
    if stage[1] < 1:  # while it is warm, the best plan is an old one
        state.tally.best_cost, state.tally.done = math.inf, 0
        set_prices(leg, 30, model, state)
        mend(leg, model, state, rng, lambda: budget.interrupted)
    return Found.of(state) or found


def first_plan(
    model: Model, rng: Generator, budget: Budget, start: Sequence[Route], pooling: bool = False
) -> First | None:
    """It may have faults. None if the time ran out before it had all the required stops."""
    give_up = partial(out_of_time, budget)
    if (neighbours := find_neighbours(model.legs, give_up, places=len(model.stops))) is None:
        return None
    state, leg = empty_state(model, *neighbours, pooling, rng), typical_distance(model)
    built = build(leg, model, state, rng, give_up, start)
    return First(state, leg) if built or state.tally.best_cost < math.inf else None


def out_of_time(budget: Budget) -> bool:
    return budget.over() and budget.elapsed > GRACE_SECONDS


def typical_distance(model: Model) -> float:
    """Above 0, and in the problem's unit of cost."""
    for values in (np.r_[model.legs[0], model.legs[:, 0]], model.legs[1], model.stops.prize):
        if len(usable := values[(values > 0) & np.isfinite(values)]):
            return float(np.median(usable))
    return 1.0


def usual_iterations(stops: int, most: int) -> int:
    return min(20_000 + 2000 * stops, most)


def default_iterations(most: int, model: Model, state: State) -> int:
    """Fewer where routes are long and each change means driving one again."""
    iterations = usual_iterations(size(model, state) - 1, most)
    return iterations * 50 // max(route_size(state), 50) if model.ordered else iterations


def size(model: Model, state: State) -> int:
    """The places, or the visits if stops have several."""
    return max(len(model.stops), int(state.tally["visited"]))


def route_size(state: State) -> int:
    return 1 + int(state.tally["visited"] // max(state.tally["used"], 1))


def anneal(
    leg: float,
    share: float,
    cold: float,
    model: Model,
    state: State,
    rng: Generator,
    budget: Budget,
    stage: tuple[float, float] | None = None,
) -> float:
    """Cool once or several times, in all the budget's iterations or a `share` of its seconds. Returns the mean leg.

    With a `stage`, it is only that stretch of one cooling.
    """
    tally, coolings, done = state.tally, 1, 0
    turn = cycle(range(math.ceil(len(model.stops) / SMALL)))  # a recount goes over all stops, so many stops have fewer
    set_prices(leg, 1, model, state)
    budget.record(0, tally["best_cost"])
    hot = HOT * max(1, tally["visited"] / (len(model.stops) - 1))  # a stop that changes its days moves all its visits
    while not budget.over(done) and (used := max(budget.used(done), budget.used() / share)) < 1:
        if 0 < used < 0.03:  # by now it shows how many iterations the budget will allow
            coolings = max(1, round(done / used / (COOLING * size(model, state) ** 2)))
        progress = 1.0 if used < cold else (used - cold) / (1 - cold) * coolings % 1
        progress = stage[0] + used * (stage[1] - stage[0]) if stage else progress
        state.prices["tolerated"] = TOLERATED * (1 - progress)
        if next(turn) == 0:
            adjust_missing(state)
            recount(model, state)
            mean_leg, between_stops = mean_legs(state)
            leg = mean_leg or leg
        temperature = (hot * leg) ** (1 - progress) * (COLD * (between_stops or leg)) ** progress
        if model.shared and tally["best_cost"] == math.inf:
            # Until the routes first fit their shifts, the price of overtime only climbs, and would freeze the search.
            ceiling = FIRST_OVERTIME * state.prices["first_time"] * HOT * leg / temperature
            state.prices["time"] = min(state.prices["time"], ceiling)
        iterate(burst(state, budget), temperature, leg, model, state, rng)
        budget.record(int(tally["best_at"]), tally["best_cost"])
        done = int(tally["done"])
    return leg


def burst(state: State, budget: Budget) -> int:
    """How many iterations to run next. It never hangs on the clock, so that a seed repeats."""
    count = min(1000, 1 + 200_000 // route_size(state))
    if budget.iterations:
        count = min(count, 1 + budget.iterations // 100, budget.iterations - state.tally["done"])
    return int(count)


def best_routes(state: State) -> list[Route] | None:
    if state.tally.best_cost == math.inf:
        return None
    after, via, place, routes = state.best.after.tolist(), state.best.via.tolist(), state.nodes.place.tolist(), []
    slots = zip(
        state.routes.depot.tolist(),
        state.best.vehicle[state.routes.depot].tolist(),
        state.routes.day.tolist(),
        strict=True,
    )
    for depot, vehicle, day in slots:
        stops, node = [], after[depot]
        while node != depot:
            stops += [place[node]] if via[node] == DIRECT else [place[node], via[node]]
            node = after[node]
        if stops:
            routes.append(Route(vehicle, stops, day))
    return routes
