"""What `survey` and `one_tree` do, on the few edges that a spanning tree is likely to use."""

from typing import NamedTuple

import numpy as np

from vlsupport.core.arrays import Floats, Ints, compiled
from vlsupport.core.budget import Budget
from vlsupport.core.legs import Computed, Gauge
from vlsupport.core.nearest import Finder, triangulation
from vlsupport.search.ascent import MOMENTUM
from vlsupport.search.ruler import leg_between

NEAREST = 8  # edges at each stop, beside those of the triangulation
STEPS, FIRST_STEP, LAST_STEP = 200, 1.0, 0.01  # of the ascent, and their lengths as shares of a stop's short edges
PROMISING, OUTLYING = 5, 2  # a stop's neighbours: so many by the trees' ranking, and so many more that are far off
MOST_BOUNDED = 20_000  # stops: a true bound must look at every pair
SECONDS_A_PAIR = 5e-9


class Survey(NamedTuple):
    prices: Floats
    near: Ints  # for each stop, the stops worth driving to next, nearest first
    edges: Ints  # pairs of stops, the most promising first
    reach: Floats  # by stop: about its longest promising edge. It is long where one cluster faces another


def survey(legs: Computed, budget: Budget) -> Survey:
    n, stops = len(legs), np.arange(len(legs))
    near = Finder(legs, stops).nearest(stops, min(NEAREST + 1, n))[:, 1:]
    edges = np.vstack([np.column_stack([stops.repeat(near.shape[1]), near.ravel()]), triangulation(legs)])
    edges = np.column_stack(np.divmod(np.unique(edges.min(axis=1) * n + edges.max(axis=1)), n))
    length = legs[edges[:, 0], edges[:, 1]]
    length = length + 1e-6 * (np.median(length) or 1) * np.random.default_rng(0).random(len(edges))  # no ties
    prices = ascend(edges, length, legs[stops[:, None], near[:, :3]].mean(axis=1), budget)
    priced = length + prices[edges].sum(axis=1)
    alpha = kruskal(edges, priced, np.argsort(priced), n)[0]
    ranking = np.lexsort((priced, alpha))
    reach = np.zeros(n)
    np.maximum.at(reach, edges.ravel(), (length - 2 * alpha).repeat(2))
    return Survey(prices, neighbours(edges[ranking], priced[ranking], n, near.shape[1]), edges[ranking], reach)


def ascend(edges: Ints, length: Floats, spacing: Floats, budget: Budget) -> Floats:
    """Raise the price of stops that have many edges in the tree. Steps are shorter where stops lie closer."""
    n, (a, b) = len(spacing), edges.T.copy()
    prices, direction, done = np.zeros(n), np.zeros(n), 0
    while done < STEPS and not budget.over():
        priced = length + prices[a] + prices[b]
        excess = kruskal(edges, priced, np.argsort(priced), n)[1] - 2.0
        direction = MOMENTUM * direction + (1 - MOMENTUM) * excess
        progress, done = max(done / STEPS, budget.used()), done + 1
        prices += FIRST_STEP * (LAST_STEP / FIRST_STEP) ** progress * spacing * direction
    return prices


@compiled
def kruskal(edges: Ints, length: Floats, rising: Ints, n: int) -> tuple[Floats, Ints]:
    """The α of each edge, and each stop's number of edges in the shortest spanning tree.

    Each part that is joined hangs under a larger one. On the way up from two stops to where they meet, the last link
    is as long as the longest edge between them in the tree.
    """
    parent, link, size = np.arange(n), np.full(n, np.inf), np.ones(n, np.int64)
    alpha, degree = np.zeros(len(edges)), np.zeros(n, np.int64)
    for edge in rising:
        a, b, longest = edges[edge, 0], edges[edge, 1], 0.0
        while a != b and min(link[a], link[b]) < np.inf:
            a, b = (a, b) if link[a] < link[b] else (b, a)
            a, longest = parent[a], link[a]
        if a == b:
            alpha[edge] = length[edge] - longest
        else:
            a, b = (a, b) if size[a] < size[b] else (b, a)
            parent[a], link[a], size[b] = b, length[edge], size[a] + size[b]
            degree[edges[edge, 0]] += 1
            degree[edges[edge, 1]] += 1
    return alpha, degree


def neighbours(edges: Ints, length: Floats, n: int, fewest: int) -> Ints:
    """`edges` are the most promising first, and each stop has `fewest` or more. A stop's longest ones link clusters."""
    start, end, length = edges.ravel(), edges[:, ::-1].ravel(), length.repeat(2)
    by_promise = np.argsort(start, kind="stable")
    first = np.searchsorted(start[by_promise], np.arange(n))[:, None]
    rank = np.argsort(by_promise) - first[start, 0]
    by_use = np.lexsort((np.where(rank < PROMISING, -np.inf, -length), start))
    chosen = by_use[first + np.arange(min(PROMISING + OUTLYING, fewest))]
    return end[np.take_along_axis(chosen, np.argsort(length[chosen], axis=1, kind="stable"), axis=1)]


def lower_bound(legs: Computed, prices: Floats, budget: Budget) -> float | None:
    """A tree of the sparse graph proves nothing. This is the 1-tree among all edges, if there is time for it."""
    if len(legs) > MOST_BOUNDED or SECONDS_A_PAIR * legs.size / 2 > 0.05 * budget.seconds_left or budget.over():
        return None
    at_first = np.sort((legs[0] + prices[0] + prices)[1:])[:2]
    value = tree_length(legs.points[1:], legs.gauge, prices[1:]) + at_first.sum() - 2 * prices.sum()
    return float(value - 1e-9 * (abs(value) + np.abs(prices).sum()))


@compiled
def tree_length(points: Floats, gauge: Gauge, prices: Floats) -> float:
    """Of the shortest spanning tree, by Prim's algorithm."""
    waiting, link, total, newest = np.arange(len(points)), np.full(len(points), np.inf), 0.0, len(points) - 1
    for left in range(len(points) - 1, 0, -1):
        nearest, shortest = 0, np.inf
        for k in range(left):
            stop = waiting[k]
            link[k] = min(link[k], leg_between(newest, stop, points, gauge) + prices[newest] + prices[stop])
            if link[k] < shortest:
                nearest, shortest = k, link[k]
        total, newest = total + shortest, waiting[nearest]
        waiting[nearest], link[nearest] = waiting[left - 1], link[left - 1]
    return total
