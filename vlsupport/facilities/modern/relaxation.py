"""A lower bound by Lagrangian relaxation.

Rule (3), that each customer is served once, is dropped. In its place customer j offers a reward to any site that
serves it. Each site then picks its customers alone, and the rewards rise or fall until the picks nearly fit together.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vlsupport.core.arrays import Floats, Ints, compiled, compiled_unless_tiny
from vlsupport.facilities.costs import Costs
from vlsupport.search.ascent import Ascent

__all__ = ["relaxations"]

MOST_CELLS, MOST_TABLE = 10_000, 1_000_000  # the width and size of the table in `cover`
PATIENCE, HALVINGS, MOST_STEPS = 15, 9, 1000


class Relaxation(NamedTuple):
    bound: float
    levels: Ints  # what the sites would build
    reward: Floats  # by customer
    loss: Floats  # by site and level: its costs less the rewards of the customers that it picks
    rent: Floats  # by site and level: what one more unit of capacity would earn


class Rewards(Ascent):
    """A customer's reward moves in proportion to its demand."""

    novelty, rounding_error = 0.3, 0.0  # the bound here only steers; the caller keeps the one that it reports

    def __init__(self, costs: Costs) -> None:
        first = costs.transport.min(axis=0) + costs.demand * costs.unit[:, 1].min()
        super().__init__(first, MOST_STEPS, PATIENCE, HALVINGS)
        self.demand = costs.demand

    def stride(self, value: float, excess: Floats, target: float) -> Floats:
        length = (self.direction**2 * self.demand).sum()
        self.settled = length < 1e-9 * self.demand.mean()
        aim = min(target, self.bound + 0.05 * target)
        size = 0.0 if self.settled else 0.3 * 0.5**self.halvings * (aim - value) / length
        return size * self.direction * self.demand


def relaxations(costs: Costs, ceiling: float) -> Iterator[Relaxation]:
    """The steps of the subgradient method. `ceiling` is the cost of some plan."""
    width = min(MOST_CELLS, max(MOST_TABLE // len(costs.fixed), 100))
    cells, needed = in_cells(costs, width)
    ascent = Rewards(costs)
    while not ascent.settled:
        reward = ascent.prices
        loss, rent = pick_customers(costs, reward)
        levels, total = cover(loss, cells, needed)
        yield Relaxation(reward.sum() + total, levels, reward, loss, rent)
        ascent.step(reward.sum() + total, 1 - times_served(costs, reward, rent, levels), ceiling)


@compiled
def pick_customers(costs: Costs, reward: Floats) -> tuple[Floats, Floats]:
    """Each site, at each level, fills up with the customers who pay most for a unit; the last may be taken in part."""
    loss, rent = costs.fixed.copy(), np.zeros(costs.fixed.shape)
    margin, demand = np.empty(len(reward)), np.empty(len(reward))
    for i in range(len(loss)):
        count = 0
        for j in range(len(reward)):
            if reward[j] > costs.transport[i, j]:
                margin[count], demand[count] = (reward[j] - costs.transport[i, j]) / costs.demand[j], costs.demand[j]
                count += 1
        order = np.argsort(margin[:count])[::-1]
        for k in range(1, loss.shape[1]):
            room = costs.capacity[i, k]
            for j in order:
                gain = max(margin[j] - costs.unit[i, k], 0.0)
                loss[i, k] -= gain * min(demand[j], room)
                room -= demand[j]
                if room < 0 or gain == 0:
                    rent[i, k] = gain
                    break
    return loss, rent


@compiled_unless_tiny
def times_served(costs: Costs, reward: Floats, rent: Floats, levels: Ints) -> Floats:
    """How often each customer is picked by the sites that are built."""
    served = np.zeros(len(reward))
    for i, k in enumerate(levels):
        if k:
            room, last = costs.capacity[i, k], np.empty(len(reward), np.int64)
            ties = 0
            for j in range(len(reward)):
                gain = (reward[j] - costs.transport[i, j]) / costs.demand[j] - costs.unit[i, k]
                if gain > rent[i, k]:
                    served[j] += 1
                    room -= costs.demand[j]
                elif gain == rent[i, k]:
                    last[ties] = j
                    ties += 1
            for j in last[:ties]:
                served[j] += min(max(room, 0.0) / costs.demand[j], 1.0)
                room -= costs.demand[j]
    return served


def in_cells(costs: Costs, width: int) -> tuple[Ints, int]:
    """The capacities and the total demand as whole numbers of cells, rounded so that no plan is ruled out."""
    total, slack = costs.demand.sum(), 1e-5
    cell = total / width
    if total >= 1 and np.allclose(costs.capacity, costs.capacity.round()):
        cell = np.ceil(cell)  # whole numbers lose less in the rounding
    cells = np.ceil(np.minimum(costs.capacity, total) / cell - slack).astype(np.int64)
    return cells, max(0, int(np.ceil(total / cell - slack * (len(cells) + 1))))


@compiled
def cover(loss: Floats, cells: Ints, needed: int) -> tuple[Ints, float]:
    """The levels of least total loss that hold the whole demand between them, by dynamic programming."""
    least = np.full((len(loss) + 1, needed + 1), np.inf)  # [i, c]: with the first i sites, for at least c cells
    least[0, 0] = 0
    for i in range(len(loss)):
        for k in range(loss.shape[1]):
            size, own = min(cells[i, k], needed), loss[i, k]
            before, alone, shared = least[i], least[i + 1, :size], least[i + 1, size:]
            for c in range(len(alone)):
                alone[c] = min(alone[c], before[0] + own)
            for c in range(len(shared)):
                shared[c] = min(shared[c], before[c] + own)
    levels, left = np.zeros(len(loss), np.int64), needed
    for i in range(len(loss) - 1, -1, -1):
        while least[i, max(left - cells[i, levels[i]], 0)] + loss[i, levels[i]] > least[i + 1, left]:
            levels[i] += 1
        left = max(left - cells[i, levels[i]], 0)
    return levels, least[-1, needed]
