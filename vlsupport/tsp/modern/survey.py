"""Before the search: a lower bound, and from its prices the few legs at each stop that are worth trying."""

from collections.abc import Callable
from functools import partial

import numpy as np

from vlsupport.core.arrays import Floats, Ints, compiled_unless_tiny
from vlsupport.core.budget import Budget
from vlsupport.search.ascent import Ascent
from vlsupport.tsp.modern.moves import Legs
from vlsupport.tsp.modern.one_tree import alpha, one_tree, spanning_tree

PROMISING, OUTLYING = 5, 4  # a stop's neighbours: so many by the bound's ranking, and so many more in other directions


def survey(distance: Ints, target: int, budget: Budget) -> tuple[float, Legs]:
    """`target` is some tour's length. The legs carry the prices, which change all tours alike but favour good legs."""
    symmetric = np.array_equal(distance, distance.T)
    edge = distance if symmetric else np.minimum(distance, distance.T)
    trees = raise_bound(one_tree, edge, target, budget.part(0.2))
    pairs = None if symmetric else raise_bound(successors, distance, target, budget.part(0.1))
    if pairs and pairs.bound > trees.bound:  # the two directions differ too much for a tree, which ignores them
        priced = distance + pairs.best_prices.astype(np.int64)
        return pairs.bound, Legs(priced, neighbours(priced, lambda stop: priced[stop] * 1.0, budget), symmetric)
    prices = trees.best_prices
    priced = distance + prices.astype(np.int64)
    priced += prices.astype(np.int64)[:, None]
    ranking = partial(alpha, edge, prices, *spanning_tree(edge, prices))
    return trees.bound, Legs(priced, neighbours(priced, ranking, budget), symmetric)


def raise_bound(
    relax: Callable[[Ints, Floats], tuple[float, Floats]], distance: Ints, target: int, budget: Budget
) -> Ascent:
    n = len(distance)
    ascent = Ascent(np.zeros(n), steps=min(10 * n, 1000, 1 + 300_000_000 // n**2))  # a step takes n² operations
    while True:
        ascent.step(*relax(distance, ascent.prices), target)
        if ascent.settled or budget.over():
            return ascent


@compiled_unless_tiny
def successors(distance: Ints, prices: Floats) -> tuple[float, Floats]:
    """The assignment bound: each stop picks its cheapest successor. Also, how many times too often each is picked."""
    value, excess = 0.0, np.full(len(distance), -1.0)
    for stop in range(len(distance)):
        picked, cheapest = stop, np.inf
        for other in range(len(distance)):
            if other != stop and distance[stop, other] + prices[other] < cheapest:
                picked, cheapest = other, distance[stop, other] + prices[other]
        value += cheapest - prices[stop]
        excess[picked] += 1
    return value, excess


def neighbours(distance: Ints, ranking: Callable[[int], Floats], budget: Budget) -> Ints:
    """For each stop, the few that are worth driving to next, nearest first."""
    n = len(distance)
    near = np.zeros((n, min(n - 1, PROMISING + OUTLYING)), np.int64)
    for stop in range(n):
        if budget.over():  # then the search will not start either
            break
        _choose(near[stop], stop, ranking(stop), distance)
    return near


@compiled_unless_tiny
def _choose(near: Ints, stop: int, rank: Floats, distance: Ints) -> None:
    """Take the stops of lowest rank, and then the nearest that lie behind none of those taken: they link clusters."""
    behind, legs = np.zeros(len(rank)), distance[stop]
    rank[stop] = np.inf  # as for every stop that is taken
    for k in range(len(near)):
        best, lowest = stop, (np.inf, 0)
        for other in range(len(rank)):
            score = (rank[other] if k < PROMISING else behind[other], legs[other])
            if rank[other] < np.inf and score < lowest:
                best, lowest = other, score
        for other in range(len(rank)):
            behind[other] += distance[best, other] < legs[other]
        rank[best], place = np.inf, k
        while place > 0 and legs[near[place - 1]] > legs[best]:
            near[place], place = near[place - 1], place - 1
        near[place] = best
