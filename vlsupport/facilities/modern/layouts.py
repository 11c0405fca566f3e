"""A layout is a level for each site. Here layouts are proposed, and rated without assigning customers in earnest."""

import numpy as np
from numpy.random import Generator

from vlsupport.core.arrays import Floats, Ints, compiled, compiled_unless_tiny
from vlsupport.core.loops import nonzero
from vlsupport.facilities.costs import Costs
from vlsupport.operators.draws import below

MOST_CHANGES, TRIES = 4, 300
MOST_STEPS, PATIENCE, SMALLEST_STEP = 100, 4, 0.02


def spare(costs: Costs, levels: Ints) -> float:
    """The capacity that is built, less the demand."""
    return costs.capacity[np.arange(len(levels)), levels].sum() - costs.demand.sum()


def enlarged(costs: Costs, levels: Ints, loss: Floats) -> Ints:
    """The layout made to hold the whole demand, by the enlargements that add least loss for each missing unit."""
    levels, sites = levels.copy(), np.arange(len(levels))
    while (missing := -spare(costs, levels)) > 0:
        gained = np.minimum(costs.capacity - costs.capacity[sites, levels][:, None], missing)
        added = loss - loss[sites, levels][:, None]
        price = np.divide(added, gained, out=np.full(loss.shape, np.inf), where=gained > 0)
        if np.isinf(price.min()):
            break
        i, k = np.unravel_index(price.argmin(), price.shape)
        levels[i] = k
    return levels


@compiled
def neighbour(levels: Ints, capacity: Floats, slack: float, loss: Floats, allowance: float, rng: Generator) -> Ints:
    """A layout that differs at a few sites, gives up at most `slack` capacity, and adds less than `allowance` loss.

    It is `levels` again if none turns up.
    """
    built, other = nonzero(levels), levels.copy()
    changed = np.empty(MOST_CHANGES, np.int64)
    changes = 1 + below(MOST_CHANGES, rng)
    for _ in range(TRIES):
        room, added = slack, 0.0
        for c in range(changes):
            # Short of room, try any site; with room to spare, try one that is built.
            i = below(len(levels), rng) if room < 0 or rng.random() < 0.2 else built[below(len(built), rng)]
            k = (other[i] + 1 + below(loss.shape[1] - 1, rng)) % loss.shape[1]
            if loss[i, k] < np.inf:
                room += capacity[i, k] - capacity[i, other[i]]
                added += loss[i, k] - loss[i, other[i]]
                other[i] = k
            changed[c] = i
        if room >= 0 and added < allowance:
            break
        for i in changed[:changes]:
            other[i] = levels[i]
    return other


@compiled_unless_tiny
def rate(costs: Costs, levels: Ints, rents: Floats, cutoff: float) -> tuple[float, Floats]:
    """A lower bound on the cost of a layout, and the rent at each built site that gives it. It gives up at `cutoff`.

    Capacities are dropped, and each site charges a rent for a unit instead. Rents rise where customers crowd in.
    """
    built = nonzero(levels)
    capacity, unit, rent, fixed = np.empty(len(built)), np.empty(len(built)), np.empty(len(built)), 0.0
    for s, i in enumerate(built):
        capacity[s], unit[s], rent[s] = costs.capacity[i, levels[i]], costs.unit[i, levels[i]], rents[i, levels[i]]
        fixed += costs.fixed[i, levels[i]]
    best, best_rent, direction, step, stalled = -np.inf, rent.copy(), np.zeros(len(built)), 1.0, 0
    price = np.empty(len(built))
    for _ in range(MOST_STEPS):
        lowest = np.inf
        for s in range(len(built)):
            lowest = min(lowest, rent[s])
        for s in range(len(built)):
            rent[s] -= lowest  # only differences steer customers, and the bound is best with the lowest at 0
            price[s] = unit[s] + rent[s]
        paid, load = choose_sites(costs.transport, costs.demand, built, price)
        bound, length = fixed + paid, 0.0
        for s in range(len(built)):
            bound -= rent[s] * capacity[s]
            direction[s] = 0.4 * direction[s] + load[s] - capacity[s]
            if rent[s] == 0 and direction[s] < 0:
                direction[s] = 0
            length += direction[s] * direction[s]
        stalled += 1
        if bound > best:
            best, best_rent, stalled = bound, rent.copy(), 0
        elif stalled == PATIENCE:
            step, stalled = step / 2, 0
        if best >= cutoff or length == 0 or step < SMALLEST_STEP:
            break
        aim = min(1.002 * cutoff, 1.01 * best)
        for s in range(len(built)):
            rent[s] = max(0.0, rent[s] + step * (aim - bound) / length * direction[s])
    return best, best_rent


@compiled
def choose_sites(transport: Floats, demand: Floats, built: Ints, price: Floats) -> tuple[float, Floats]:
    """Each customer takes the cheapest built site, at `price` a unit. Returns what all pay, and each site's load."""
    least, choice = np.full(len(demand), np.inf), np.zeros(len(demand), np.int64)
    for s in range(len(built)):
        row, charge = transport[built[s]], price[s]
        for j in range(len(demand)):
            cost, so_far, chosen = row[j] + charge * demand[j], least[j], choice[j]
            choice[j] = s if cost < so_far else chosen
            least[j] = min(so_far, cost)
    paid, load = 0.0, np.zeros(len(built))
    for j in range(len(demand)):
        paid += least[j]
        load[choice[j]] += demand[j]
    return paid, load
