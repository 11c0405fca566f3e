"""The general search on several cores: each worker cools a district, or else each searches alone and the best wins."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Ints
from vlsupport.core.budget import Budget
from vlsupport.core.legs import Computed
from vlsupport.search.parts import Chart
from vlsupport.search.routing.building import mend
from vlsupport.search.routing.model import Model, Route, fewest_routes
from vlsupport.search.routing.search import Found, default_iterations, first_plan, out_of_time, search, search_stage
from vlsupport.search.ruler import taken_apart
from vlsupport.search.team import expected_iterations, portion, together

DISTRICT_STOPS, DISTRICT_ROUTES = 150, 4  # for each worker at least
STAGES, STAGE = 12, 150  # the cooling has at most so many stages, with new districts and so many iterations a stop
FEW_STAGES, LARGE = 3, 1500  # with fewer stages the borders do harm, unless each district has so many stops


def search_together(
    model: Model, rng: Generator, budget: Budget, workers: int, pooling: bool, start: Sequence[Route], most: int
) -> list[Route] | None:
    """The workers share the budget's iterations, and each has all its seconds."""
    if workers == 1:
        return search(model, rng, budget, pooling, start, most)
    if (first := first_plan(model, rng, budget, start)) is None:
        return None
    budget.default(iterations=default_iterations(most, model, first.state))
    stages = int(np.clip(expected_iterations(budget, workers) / len(model.stops) / STAGE, 1, STAGES))
    fewest_stops = DISTRICT_STOPS if stages >= FEW_STAGES else LARGE
    if len(model.stops) > fewest_stops * workers and divisible(model) and not start:
        mend(first.leg, model, first.state, rng, partial(out_of_time, budget))
        if (found := Found.of(first.state)) and len(found.routes) >= DISTRICT_ROUTES * workers:
            return cool_by_districts(found, stages, model, rng, budget, workers)
    budgets = [portion(budget, 1 / workers, 1) for _ in range(workers)]
    pairs = zip(rng.spawn(workers), budgets, strict=True)
    plans = together([partial(search, model, own_rng, own, pooling, start) for own_rng, own in pairs])
    for iteration, cost in sorted(entry for own in budgets for entry in own.history):
        budget.record(workers * iteration, cost)
    return plans[np.argmin([own.history[-1][1] if own.history else math.inf for own in budgets])]


def divisible(model: Model) -> bool:
    """A stop's visits on several days, or a truck's several trips, would tie districts together."""
    return not (model.rules or model.shared) and (isinstance(model.legs, Computed) or model.legs.max() < math.inf)


def cool_by_districts(
    found: Found, stages: int, model: Model, rng: Generator, budget: Budget, workers: int
) -> list[Route]:
    best = found
    budget.record(0, best.cost)
    for stage in range(stages):
        if budget.over():
            break
        jobs, share = [], budget.seconds_left / (budget.seconds or 1) / (stages - stage) if budget.seconds else 0
        districts = divide(found.routes, model, workers, rng)
        for district, own_rng in zip(districts, rng.spawn(len(districts)), strict=True):
            own = portion(budget, 1 / stages / len(districts), share)
            jobs.append(partial(cool_district, *district, (stage / stages, (stage + 1) / stages), model, own_rng, own))
        if all(parts := together(jobs)):
            routes = [route for part in parts if part for route in part.routes]
            found = Found(model.base_cost + math.fsum(part.cost for part in parts if part), routes)
        best = found if found.cost < best.cost else best
        budget.record((budget.iterations or 0) * (stage + 1) // stages, best.cost)
    return best.routes


def divide(routes: list[Route], model: Model, count: int, rng: Generator) -> list[tuple[list[Route], Ints, Ints]]:
    """For each district its routes, its places and its vehicles. Idle vehicles are dealt out in turn."""
    parts = Chart([np.array(route.stops) for route in routes], model.legs).split(count, rng)
    district = np.full(len(model.stops), -1)
    for k, part in enumerate(parts):
        district[[stop for r in part for stop in routes[r].stops]] = k
    visited, skipped = np.flatnonzero(district >= 0), np.flatnonzero(district < 0)[1:]
    landmarks = rng.choice(visited, min(len(visited), 200), replace=False)
    district[skipped] = district[landmarks[model.legs[np.ix_(skipped, landmarks)].argmin(axis=1)]]
    idle = rng.permutation(np.setdiff1d(np.arange(len(model.capacity)), [route.vehicle for route in routes]))
    districts = []
    for k, part in enumerate(parts):
        own = [routes[r] for r in part]
        vehicles = np.r_[[route.vehicle for route in own], idle[k :: len(parts)]]
        districts.append((own, np.r_[0, np.flatnonzero(district == k)], vehicles))
    return districts


def cool_district(
    routes: list[Route],
    places: Ints,
    vehicles: Ints,
    stage: tuple[float, float],
    model: Model,
    rng: Generator,
    budget: Budget,
) -> Found | None:
    """A stage of the cooling, on a problem that has only these places and vehicles."""
    legs = model.legs
    table, _ = taken_apart(
        Computed(legs.points[places], legs.gauge) if isinstance(legs, Computed) else legs[np.ix_(places, places)]
    )
    table.setflags(write=model.table.flags.writeable)  # or numba would compile it all again
    stops, capacity = model.stops[places], model.capacity[vehicles]
    fewest = min(fewest_routes(stops, capacity), len(routes))
    district = model._replace(
        table=table, stops=stops, capacity=capacity, fewest_routes=fewest, most_routes=len(vehicles), base_cost=0.0
    )
    start = [Route(k, np.searchsorted(places, route.stops).tolist()) for k, route in enumerate(routes)]
    if (found := search_stage(district, start, stage, rng, budget)) is None:
        return None
    return Found(found.cost, [Route(int(vehicles[one.vehicle]), places[one.stops].tolist()) for one in found.routes])
