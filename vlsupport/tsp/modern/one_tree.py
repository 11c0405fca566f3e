"""Held and Karp's lower bound, and the legs that it marks as promising (Helsgaun's α-nearness).

A 1-tree is a spanning tree plus a second edge at one leaf. Every tour is one, so the cheapest 1-tree is a lower bound.
A price on each stop, added to its edges, changes all tours alike but steers the 1-tree towards two edges at every stop.
"""

import numpy as np

from vlsupport.core.arrays import Floats, Ints, compiled_unless_tiny


@compiled_unless_tiny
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


@compiled_unless_tiny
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


@compiled_unless_tiny
def alpha(edge: Ints, prices: Floats, order: Ints, parent: Ints, link: Floats, stop: int) -> Floats:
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
