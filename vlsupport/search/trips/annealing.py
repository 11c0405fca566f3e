"""Simulated annealing of one part. A truck may be overloaded on the way, at a price that rises while many are."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Floats, Ints, compiled, compiled_without_vectors, inner
from vlsupport.core.budget import Budget
from vlsupport.operators.draws import below
from vlsupport.search.trips.links import put_in, settle
from vlsupport.search.trips.moves import try_moves
from vlsupport.search.trips.state import LONGEST_LEG, NO_PLAN, State, empty_state, read_trips
from vlsupport.search.trips.strings import ruin_and_recreate
from vlsupport.search.trips.town import Town, Trips

MOVES, REACH = 10, 20  # small moves in an iteration, each with one of so many neighbours
COLD = 0.04  # the last temperature of a large part, in mean legs between stops
COLD_OF_100 = 0.085  # and of 100 stops: a small part meets its best plan while it is still warm
SPARSENESS = 0.7  # where stops lie x times as far apart as usual, it is x to this power as hot
TOLERATED, STRICT_FROM = 0.07, 0.6  # the share of trips that may be overloaded at first, and when that has fallen to 0
FEW = 0.3  # overloaded trips that are tolerated even then, on average
RATE = 0.035  # how fast the price changes, while each stop is the centre once
FIRST_PRICE, LEAST_PRICE = 2.0, 0.7  # of a truckload too much: in mean trips, and in returns to the farthest stop
MENDING = 200  # short bursts at most, to be rid of the last overloads
BURST = 1000  # iterations


class Stage(NamedTuple):
    """A stretch of a cooling, which runs from 0 at the temperature `hot` to 1."""

    hot: float
    start: float = 0.0
    end: float = 1.0
    price: float = FIRST_PRICE
    forget_until: float = 0.0  # a plan from before then is the best only if none follows


class Cooled(NamedTuple):
    """Neither plan has an overload."""

    best: Trips
    last: Trips
    price: float
    iterations: int


def anneal(
    trips: Trips,
    spares: int,
    stage: Stage,
    budget: Budget,
    progress: Callable[[int], float],
    town: Town,
    rng: Generator,
) -> Cooled:
    """`progress` tells from the iterations done how much of the stage is over."""
    if sum(map(len, trips)) < 2 or not town.cost(trips):
        return Cooled(trips, trips, stage.price, 0)
    state, places = empty_state(trips, spares, town)
    lay_out(np.array([len(trip) for trip in trips]), state)
    tally, stops, heat = state.tally, len(state.near), heat_by_stop(state)
    mean_trip = tally["length"] / max(state.nodes.demand.sum(), 1)
    tally.least_price, tally.most_price = LEAST_PRICE * 2 * state.legs[stops].max(), 1000.0 * LONGEST_LEG
    tally.price = stage.price * mean_trip
    cold = min(max(COLD_OF_100 * math.sqrt(100 / max(stops, 100)), COLD), stage.hot)
    done, temperature = 0, cold
    while (used := progress(done)) < 1:
        cooled = stage.start + used * (stage.end - stage.start)
        temperature = stage.hot * (cold / stage.hot) ** cooled
        tolerated = max(TOLERATED * (1 - cooled / STRICT_FROM) * tally["used"], FEW)
        if cooled < stage.forget_until:
            tally["best_length"] = NO_PLAN
        count = burst(done, budget)
        iterate(np.arange(done, done + count) % stops, temperature, heat, tolerated, state, rng)
        done += count
    price = tally["price"] / mean_trip
    mend(temperature, heat, state, rng)
    best = read_trips(state.best_after, places, state)
    return Cooled(best, best if tally.overloaded else read_trips(state.nodes.after, places, state), price, done)


def burst(done: int, budget: Budget) -> int:
    """How many iterations to run next. It never hangs on the clock, so that a seed repeats."""
    return min(BURST, 1 + budget.iterations // 20, budget.iterations - done) if budget.iterations else BURST


def heat_by_stop(state: State) -> Floats:
    """The mean leg between two stops, but more where they are sparse and less where they are dense."""
    stops = np.arange(len(state.near))
    inside = state.nodes.after[stops] < len(stops)
    spacing = state.legs[stops, state.near[:, :10][:, -1]] + 1.0
    leg = state.nodes.leg_after[stops][inside].mean() if inside.any() else 0.0
    return (leg or spacing.mean()) * (spacing / spacing.mean()) ** SPARSENESS


def mend(temperature: float, heat: Floats, state: State, rng: Generator) -> None:
    """Search around the overloaded trips, at an ever higher price. These iterations are not the budget's."""
    for _ in range(MENDING):
        if not state.tally["overloaded"]:
            return
        state.tally["price"] *= 1.1
        aboard = np.flatnonzero(state.trips.load[state.nodes.trip[: len(state.near)]] > 1)
        iterate(rng.choice(aboard, 10 * state.tally["overloaded"]), temperature, heat, FEW, state, rng)


@compiled
def lay_out(sizes: Ints, state: State) -> None:
    """Fill the first trips with so many stops each, in the order of their numbers."""
    stop = 0
    for trip in range(len(sizes)):
        for _ in range(sizes[trip]):
            put_in(stop, state.nodes[len(state.near) + trip].before, state)
            stop += 1
    settle(math.inf, state)


@compiled_without_vectors
def iterate(centres: Ints, temperature: float, heat: Floats, tolerated: float, state: State, rng: Generator) -> None:
    """A plan that is worse by Δ is kept with the probability exp(−Δ / (temperature × heat))."""
    width = state.near.shape[1]
    for centre in centres:
        warmth = temperature * heat[centre]
        ruin_and_recreate(centre, -warmth * math.log(1 - rng.random()), state, rng)
        allowance = -warmth * math.log(1 - rng.random())
        for k in range(min(MOVES, width)):
            u, ways = state.near[centre, k], below(4, rng)
            v = state.near[u, int(rng.random() * rng.random() * min(REACH, width))]  # mostly one of the nearest
            try_moves(u, ways % 2 == 0, v, ways < 2, allowance, state)
        adjust_price(tolerated, state)


@inner
def adjust_price(tolerated: float, state: State) -> None:
    tally = state.tally
    push = min((tally.overloaded - tolerated) / max(tolerated, 1.0), 1.0)
    tally.price = min(max(tally.price * (1 + RATE * push / len(state.near)), tally.least_price), tally.most_price)
