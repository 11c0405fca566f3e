"""Which search a routing problem gets: the quick one for plain trips where that will do, and else the general one."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from vlsupport.core.budget import Budget
from vlsupport.core.options import require_whole
from vlsupport.search.routing.model import Model, Route
from vlsupport.search.routing.neighbours import find_neighbours
from vlsupport.search.routing.search import MOST_ITERATIONS, out_of_time, usual_iterations
from vlsupport.search.routing.workers import search_together
from vlsupport.search.trips.savings import PARTNERS, savings
from vlsupport.search.trips.search import Search
from vlsupport.search.trips.town import Town, Trips, as_town

LONGEST_TRIP = 750  # stops: a part has a few whole trips, and holds a matrix of them


def find_routes(
    model: Model,
    rng: Generator,
    budget: Budget,
    workers: int = 1,
    pooling: bool = True,
    start: Sequence[Route] = (),
    most_iterations: int = MOST_ITERATIONS,
) -> list[Route] | None:
    """The best plan found that breaks no rule. `start` may have any faults. `most_iterations` limits the default."""
    require_whole(1, workers=workers)
    if len(model.stops) == 1:
        return []
    town = as_town(model)
    if town is None or (trips := first_trips(town, start, budget)) is None:
        return search_together(model, rng, budget, workers, pooling, start, most_iterations)
    budget.default(iterations=usual_iterations(len(model.stops) - 1, most_iterations))
    trips = Search(town, trips, rng, budget, workers).run(polish=bool(start))
    return [Route(vehicle, trip.tolist()) for vehicle, trip in enumerate(trips)]


def first_trips(town: Town, start: Sequence[Route], budget: Budget) -> Trips | None:
    """None where the general search must do: for legs that are not symmetric, and for a first plan with a fault."""
    neighbours = find_neighbours(town.legs, lambda: out_of_time(budget), PARTNERS)
    if neighbours is None or not neighbours[1]:
        return None
    trips = [np.array(route.stops) for route in start if route.stops] or savings(town, neighbours[0])
    return trips if town.allows(trips) and max(map(len, trips)) <= LONGEST_TRIP else None
