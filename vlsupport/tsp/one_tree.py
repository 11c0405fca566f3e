"""Held and Karp's lower bound, and the legs that it marks as promising (Helsgaun's α-nearness).

A 1-tree is a spanning tree plus a second edge at one leaf. Every tour is one, so the cheapest 1-tree is a lower bound.
A price on each stop, added to its edges, changes all tours alike but steers the 1-tree towards two edges at every stop.
"""

import numpy as np

from vlsupport.arrays import Floats, Ints, compiled
from vlsupport.budget import Budget
from vlsupport.iterated.ascent import Ascent

PROMISING, NEAREST = 5, 3  # a stop's neighbours: so many by the 1-tree, and so many more by plain distance


def held_karp(edge: Ints, target: int, budget: Budget, steps: int) -> Ascent:
    """The bound and the prices after at most `steps` steps. `edge` is symmetric; `target` is some tour's length."""
    ascent = Ascent(np.zeros(len(edge)), steps)
    while True:
        ascent.step(*one_tree(edge, ascent.prices), target)
        if ascent.settled or budget.over():
            return ascent


@compiled
def spanning_tree(edge: Ints, prices: Floats) -> tuple[Ints, Ints, Floats]:
    """Prim's algorithm: the stops in the order that they join, and by stop its parent and the edge to that."""
    n = len(edge)
    order, parent, link = np.arange(n), np.zeros(n, np.int64), np.full(n, np.inf)
    link[0] = 0.0
    for joined in range(1, n):
        newest, nearest, shortest = order[joined - 1], joined, np.inf
        for k in range(joined, n):
            stop = order[k]
            priced = edge[newest, stop] + prices[newest] + prices[stop]
            if priced < link[stop]:
                link[stop], parent[stop] = priced, newest
            if link[stop] < shortest:
                nearest, shortest = k, link[stop]
        order[joined], order[nearest] = order[nearest], order[joined]
    return order, parent, link


@compiled
def one_tree(edge: Ints, prices: Floats) -> tuple[float, Floats]:
    """The bound at these prices, and how many edges more than two each stop has. It needs three stops."""
    order, parent, link = spanning_tree(edge, prices)
    leaf, other, second = order[-1], 0, np.inf
    value, excess = 0.0, np.full(len(edge), -2.0)
    for stop in range(len(edge)):
        priced = edge[leaf, stop] + prices[leaf] + prices[stop]
        if stop != leaf and stop != parent[leaf] and priced < second:
            other, second = stop, priced
        value += link[stop] - 2 * prices[stop]
        excess[stop] += 1
        excess[parent[stop] if stop else leaf] += 1  # stop 0, the root, stands in for the leaf's second edge
    excess[0] -= 1
    excess[other] += 1
    return value + second, excess


def neighbours(distance: Ints, edge: Ints, prices: Floats, budget: Budget) -> Ints:
    """For each stop, the few that are worth driving to next, nearest first."""
    n, tree = len(edge), spanning_tree(edge, prices)
    near = np.zeros((n, min(n - 1, PROMISING + NEAREST)), np.int64)
    for stop in range(n):
        if budget.over():  # the search will not start, so any stop will do
            near[stop] = (stop + 1) % n
        else:
            _choose(near[stop], stop, _alpha(stop, edge, prices, *tree), distance[stop])
    return near


@compiled
def _alpha(stop: int, edge: Ints, prices: Floats, order: Ints, parent: Ints, link: Floats) -> Floats:
    """How much dearer the tree gets if it must use each edge at `stop`, in place of the longest on the way there."""
    longest = np.full(len(edge), np.nan)
    longest[stop], child = -np.inf, stop
    while child != 0:  # up to the root
        longest[parent[child]], child = max(longest[child], link[child]), parent[child]
    for other in order:  # and down again
        if np.isnan(longest[other]):
            longest[other] = max(longest[parent[other]], link[other])
    for other in range(len(edge)):
        longest[other] = edge[stop, other] + prices[stop] + prices[other] - longest[other]
    return longest


@compiled
def _choose(near: Ints, stop: int, alpha: Floats, distance: Ints) -> None:
    """Fill `near`, in order of distance. A stop that is taken gets an infinite α, as `stop` itself has."""
    for k in range(len(near)):
        best, lowest = stop, (np.inf, 0)
        for other in range(len(alpha)):
            score = (alpha[other] if k < PROMISING else 0.0, distance[other])
            if alpha[other] < np.inf and score < lowest:
                best, lowest = other, score
        alpha[best], place = np.inf, k
        while place > 0 and distance[near[place - 1]] > distance[best]:
            near[place], place = near[place - 1], place - 1
        near[place] = best
