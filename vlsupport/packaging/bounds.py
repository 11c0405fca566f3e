"""Lower bounds that need no search."""

import numpy as np

from vlsupport.core.checking import TOLERANCE
from vlsupport.core.network import cheapest_exits, round_trips
from vlsupport.packaging.problem import Problem


def fewest_routes(problem: Problem) -> int:
    """How many vehicles the required loads need, if the largest go first and loads could be cut up."""
    load = max(problem.pickup[problem.required].sum(), problem.delivery[problem.required].sum())
    room = np.sort(np.repeat(problem.capacity, problem.count))[::-1].cumsum() * (1 + TOLERANCE)
    return int((room < load).sum()) + 1 if problem.required.any() else 0


def simple_bound(problem: Problem) -> float:
    """Each visited place is left by some arc, which costs at least as much as its cheapest."""
    cheapest = cheapest_exits(problem.legs)
    net, routes = (cheapest - problem.prize)[1:], fewest_routes(problem)
    return float(np.where(problem.required[1:], net, net.clip(max=0)).sum() + (routes * cheapest[0] if routes else 0))


def radial_bound(problem: Problem) -> float:
    """A route is as long as a round trip to any of its stops, so each unit of load pays its share of such a trip."""
    p, required, largest = problem, problem.required, problem.capacity.max()
    round_trip = round_trips(p.legs)[required]
    return max(round_trip @ p.pickup[required], round_trip @ p.delivery[required]) / largest - p.prize.sum()
