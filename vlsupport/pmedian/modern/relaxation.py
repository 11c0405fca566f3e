"""A Lagrangian lower bound: drop the rule that each customer is served exactly once, and put a price on it.

A site then earns what each customer's price exceeds its cost by, and the best plan opens the sites that earn most.
With good prices its cost is close below the optimum, and its sites are a fine place to start a search.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Bools, Floats, Ints, compiled_unless_tiny
from vlsupport.core.budget import Budget
from vlsupport.pmedian.modern.cover import Cover
from vlsupport.search.ascent import Ascent

STEPS = 1000
STEPS_A_PROPOSAL = 20


class Rules(NamedTuple):
    kept: Bools  # by site: it must be open
    fewest: int  # open sites, the kept ones included
    most: int

    def random_sites(self, rng: Generator) -> Ints:
        """The kept sites, and as many others as the rules allow for."""
        return np.lexsort((rng.random(len(self.kept)), ~self.kept))[: rng.integers(self.fewest, self.most + 1)]


def new_ascent(cover: Cover, budget: Budget) -> Ascent:
    """Prices that start from what each customer costs now. A very small budget gets a rougher bound."""
    prices = cover.cost[np.arange(len(cover.first)), cover.first].astype(float)
    return Ascent(prices, min(STEPS, budget.iterations or STEPS))


def propose(ascent: Ascent, cover: Cover, rules: Rules, opening: Floats, target: int, budget: Budget) -> Bools:
    """Raise the bound for a few steps, and say which sites then open. `opening` is what each costs to open."""
    for _ in range(STEPS_A_PROPOSAL):
        value, shortfall, chosen = relax(cover, ascent.prices, rules, opening)
        ascent.step(value, shortfall, target)
        if ascent.settled or budget.over():
            break
    return chosen


def relax(cover: Cover, prices: Floats, rules: Rules, opening: Floats) -> tuple[float, Floats, Bools]:
    """The bound at these prices, by how much each customer is served less than once, and the sites that open."""
    net = opening - _earnings(cover, prices)
    count = np.clip(((net < 0) | rules.kept).sum(), rules.fewest, rules.most)
    chosen = np.zeros(len(net), bool)
    chosen[np.argsort(np.where(rules.kept, -np.inf, net), kind="stable")[:count]] = True
    return prices.sum() + net[chosen].sum(), _shortfall(cover, prices, chosen), chosen


@compiled_unless_tiny
def _earnings(cover: Cover, prices: Floats) -> Floats:
    earned = np.zeros(len(cover.row) - 1)
    for customer, price in enumerate(prices):
        for place in range(len(earned)):
            if cover.cost[customer, place] >= price:
                break
            earned[cover.choices[customer, place]] += price - cover.cost[customer, place]
    return earned


@compiled_unless_tiny
def _shortfall(cover: Cover, prices: Floats, chosen: Bools) -> Floats:
    shortfall = np.ones(len(prices))
    for customer, price in enumerate(prices):
        served = 0
        for place in range(len(chosen)):
            if cover.cost[customer, place] >= price:
                break
            served += chosen[cover.choices[customer, place]]
        shortfall[customer] -= served
    return shortfall
