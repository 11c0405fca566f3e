"""Crossover for sets of sites: merge two parents, then drop sites greedily (Alp, Erkut and Drezner, 2003).

`cost[j, k]` is the finite cost of serving customer k from site j. With `keep_shared`, a site that both parents have is
never dropped.
"""

import numpy as np

from vlsupport.arrays import Bools, Floats, Ints, compiled, inlined


@compiled
def merge(a: Ints, b: Ints, sites: int, keep_shared: bool) -> tuple[Ints, Bools]:
    """The genes of both parents in rising order, and for each site whether it is safe from being dropped."""
    parents = np.zeros(sites, np.int64)
    for k in range(len(a)):
        parents[a[k]] += 1
        parents[b[k]] += 1
    return np.flatnonzero(parents), parents > (1 if keep_shared else 2)


@compiled
def cheapest_drop(genes: Ints, loss: Floats, safe: Bools) -> int:
    """The gene that is missed least; of equals, the first."""
    chosen = -1
    for j in genes:
        if not safe[j] and (chosen < 0 or loss[j] < loss[chosen]):
            chosen = j
    return chosen


@compiled
def without(genes: Ints, gone: int) -> Ints:
    return genes[genes != gone]


@compiled
def service(genes: Ints, cost: Floats) -> Floats:
    """What each customer costs, when served from the nearest of these sites."""
    least = cost[genes[0]].copy()
    for j in genes[1:]:
        for k in range(len(least)):
            least[k] = min(least[k], cost[j, k])
    return least


@compiled
def cubic_crossover(a: Ints, b: Ints, cost: Floats, keep_shared: bool) -> Ints:
    """As printed: before each drop, price the child afresh without each of its genes."""
    genes, safe = merge(a, b, len(cost), keep_shared)
    loss = np.zeros(len(cost))
    while len(genes) > len(a):
        now = service(genes, cost)
        for j in genes:
            if not safe[j]:
                loss[j] = (service(without(genes, j), cost) - now).sum()
        genes = without(genes, cheapest_drop(genes, loss, safe))
    return genes


@inlined
def offer(nearest: Ints, price: Floats, k: int, j: int, cost: float) -> None:
    """Put site j into customer k's list of two, if it belongs there."""
    if cost < price[k, 0]:
        nearest[k, 1], price[k, 1] = nearest[k, 0], price[k, 0]
        nearest[k, 0], price[k, 0] = j, cost
    elif cost < price[k, 1]:
        nearest[k, 1], price[k, 1] = j, cost


@compiled
def two_nearest(genes: Ints, cost: Floats) -> tuple[Ints, Floats]:
    """For each customer the nearest and the second-nearest of these sites, and what each costs."""
    customers = cost.shape[1]
    nearest, price = np.zeros((customers, 2), np.int64), np.full((customers, 2), np.inf)
    for j in genes:
        for k in range(customers):
            offer(nearest, price, k, j, cost[j, k])
    return nearest, price


@compiled
def losses(nearest: Ints, price: Floats, sites: int) -> Floats:
    """What dropping each site would cost: its customers move to their second-nearest."""
    loss = np.zeros(sites)
    for k in range(len(nearest)):
        loss[nearest[k, 0]] += price[k, 1] - price[k, 0]
    return loss


@compiled
def drop(genes: Ints, gone: int, nearest: Ints, price: Floats, cost: Floats) -> Ints:
    """The other genes. Only the customers who had `gone` in their lists need to look again."""
    genes = without(genes, gone)
    for k in range(len(nearest)):
        if nearest[k, 0] == gone or nearest[k, 1] == gone:
            price[k, 0] = price[k, 1] = np.inf
            for j in genes:
                offer(nearest, price, k, j, cost[j, k])
    return genes


@compiled
def listed_crossover(a: Ints, b: Ints, cost: Floats, keep_shared: bool) -> Ints:
    """The same child as `cubic_crossover`, from lists of each customer's two nearest sites."""
    genes, safe = merge(a, b, len(cost), keep_shared)
    nearest, price = two_nearest(genes, cost)
    while len(genes) > len(a):
        gone = cheapest_drop(genes, losses(nearest, price, len(cost)), safe)
        genes = drop(genes, gone, nearest, price, cost)
    return genes
