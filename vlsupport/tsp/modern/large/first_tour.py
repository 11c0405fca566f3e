"""The tour that the search starts from."""

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Ints
from vlsupport.core.budget import Budget
from vlsupport.core.legs import Computed
from vlsupport.core.nearest import Finder
from vlsupport.search.cooling import bursts
from vlsupport.tsp.modern.large import district
from vlsupport.tsp.modern.moves import Legs, nearest_neighbour_order
from vlsupport.tsp.modern.survey import neighbours
from vlsupport.tsp.modern.tour import calls, full_agenda, length, new_tour

ENDS = 6  # of other paths, that a loose end tries in one pass
GAP = 8  # times a usual stop's reach: a promising edge that is so long joins two clusters
SAMPLE, SAMPLE_KICKS, SAMPLE_WARMTH, BURST = 1800, 300_000, 1.5, 1000


def first_order(town: district.Town, edges: Ints, rng: Generator, budget: Budget) -> Ints:
    """Districts seldom change the order of clusters. So where there are any, a tour of a sample settles it."""
    legs, stops = town.legs, np.arange(len(town.legs))
    if len(legs) <= SAMPLE or town.reach.max() < GAP * np.median(town.reach):
        return greedy_order(legs, edges)
    kicks = min(SAMPLE_KICKS, 1 + budget.iterations // 5) if budget.iterations else SAMPLE_KICKS
    path = tour_of_sample(town, rng, budget.part(0.2, kicks))
    rank = np.zeros(len(legs), np.int64)
    rank[path] = np.arange(len(path))
    beside = rank[Finder(legs, path).nearest(stops, 1)[:, 0]]  # each stop goes with the nearest of the sample
    return np.lexsort((legs[stops, path[beside - 1]] - legs[stops, path[(beside + 1) % len(path)]], beside))


def tour_of_sample(town: district.Town, rng: Generator, budget: Budget) -> Ints:
    """A third of the sample are the stops at which clusters face each other."""
    facing = np.argsort(-town.reach, kind="stable")[: SAMPLE // 3]
    sample = rng.permutation(np.union1d(facing, rng.choice(len(town.legs), SAMPLE - len(facing), replace=False)))
    m, legs = len(sample), town.legs
    distance = district.priced_matrix(legs.points[sample], legs.gauge, town.scale, np.zeros(m, np.int64))[:m, :m].copy()
    roads = Legs(distance, neighbours(distance, lambda stop: distance[stop] * 1.0, Budget()), True)
    order = nearest_neighbour_order(distance, np.arange(m))
    tour, spare, agenda = new_tour(order, m), new_tour(order, m), full_agenda(m)
    warmth = SAMPLE_WARMTH * length(tour, distance) / m
    for burst in bursts(budget, SAMPLE_KICKS, BURST):
        district.shake(tour, spare, roads, agenda, burst.iterations, burst.heat * warmth, rng)
    return sample[calls(tour)]


def greedy_order(legs: Computed, edges: Ints) -> Ints:
    """Take each of the `edges` in turn, unless it gives a stop three legs or closes a loop.

    The paths that are left are joined likewise, by their nearest ends.
    """
    n = len(legs)
    links: list[list[int]] = [[] for _ in range(n)]
    other_end = list(range(n))  # of the path that ends at a stop
    while True:
        for a, b in edges.tolist():
            if len(links[a]) < 2 and len(links[b]) < 2 and other_end[a] != b:
                links[a].append(b)
                links[b].append(a)
                first, last = other_end[a], other_end[b]
                other_end[first], other_end[last] = last, first
        loose = np.array([stop for stop in range(n) if len(links[stop]) < 2])
        if sum(map(len, links)) == 2 * (n - 1):
            return along(links, int(loose[0]))
        near = Finder(legs, loose).nearest(loose, min(ENDS + 1, len(loose)))[:, 1:]
        edges = np.column_stack([loose.repeat(near.shape[1]), near.ravel()])
        edges = edges[np.argsort(legs[edges[:, 0], edges[:, 1]], kind="stable")]


def along(links: list[list[int]], end: int) -> Ints:
    order = [end, links[end][0]]
    while len(order) < len(links):
        order.append(sum(links[order[-1]]) - order[-2])
    return np.array(order)
