"""The plainest routing problem, and how to tell it among the general ones."""

import math
from dataclasses import dataclass

import numpy as np

from vlsupport.core.arrays import Floats, Ints
from vlsupport.core.legs import Computed, Legs
from vlsupport.search.routing.model import Model

Trips = list[Ints]  # each has the places of its stops, in order


@dataclass(frozen=True)
class Town:
    """Place 0 is the depot."""

    legs: Legs
    demand: Floats  # in truckloads, so a trip may carry 1
    trip_cost: float
    base_cost: float  # of every plan
    most_trips: int

    def cost(self, trips: Trips) -> float:
        """Without the `base_cost`."""
        path = np.concatenate([stops for trip in trips for stops in ([0], trip)] + [[0]])
        return math.fsum(self.legs[path[:-1], path[1:]].tolist()) + self.trip_cost * len(trips)

    def allows(self, trips: Trips) -> bool:
        visited = np.sort(np.concatenate(trips))
        if len(trips) > self.most_trips or not np.array_equal(visited, np.arange(1, len(self.demand))):
            return False
        return all(self.demand[trip].sum() <= 1 for trip in trips)


def as_town(model: Model) -> Town | None:
    """None if the model has any further rule or a missing connection. Whether its legs are symmetric is not asked."""
    if model.rules or model.optional or model.ordered or model.trading or model.shift < math.inf:
        return None
    if not (isinstance(model.legs, Computed) or model.legs.max() < math.inf) or not model.capacity.any():
        return None
    demand = (model.stops.pickup + model.stops.delivery) / model.capacity[0]
    base_cost = model.base_cost - math.fsum(model.stops.prize[1:])
    return Town(model.legs, np.r_[0, demand[1:]], model.route_cost, base_cost, model.most_routes)
