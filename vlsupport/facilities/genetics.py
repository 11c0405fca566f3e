"""The steps of the paper's GA. An individual has a gene for each customer: the site that serves it, counted from 0."""

import math

import numpy as np
from numpy.random import Generator

from vlsupport.arrays import Floats, Ints, compiled
from vlsupport.facilities.costs import Costs, cheapest_size
from vlsupport.operators import scaling
from vlsupport.operators.crossover import exchange
from vlsupport.operators.draws import below
from vlsupport.operators.selection import roulette

BY_ROULETTE = 0.3  # of the population; the top 20% bring the parents up to one half
CROSSINGS = 6  # for each pair of parents
LITTER = 2 * CROSSINGS


def first_population(transport: Floats, size: int, seeded: float, rng: Generator) -> Ints:
    """Step 0. The share `seeded` favours near sites: each next nearest is half as likely. The rest choose blindly."""
    sites, customers = transport.shape
    population = rng.integers(sites, size=(size, customers))
    rank = (rng.geometric(0.5, (round(seeded * size), customers)) - 1) % sites
    population[: len(rank)] = np.take_along_axis(np.argsort(transport, axis=0, kind="stable"), rank, axis=0)
    return population


@compiled
def penalised_costs(population: Ints, costs: Costs, largest: Ints, mu1: float, mu2: float) -> tuple[Floats, Floats]:
    """Step 1, equations (7) and (8): each individual's POBJ, and its load beyond the largest sizes."""
    pobj, overload, load = np.empty(len(population)), np.zeros(len(population)), np.zeros(len(largest))
    for u in range(len(population)):
        total = 0.0
        for j in range(population.shape[1]):
            i = np.uint64(population[u, j])  # unsigned, which spares numba the test for a negative index
            total += costs.transport[i, j]
            load[i] += costs.demand[j]
        for i, k in enumerate(largest):
            excess = load[i] - costs.capacity[i, k]
            if excess > 0:
                total += costs.fixed[i, k] + costs.unit[i, k] * load[i] + excess * mu1 + mu2
                overload[u] += excess
            else:
                total += cheapest_size(costs, i, load[i])[1]
            load[i] = 0
        pobj[u] = total
    return pobj, overload


@compiled
def fitness(pobj: Floats) -> Floats:
    """Equations (9) and (10): the lower the cost, the higher the fitness, and the mean is 1."""
    pfit = 2 * pobj.max() - pobj
    return len(pfit) * pfit / pfit.sum() if pfit.sum() > 0 else np.ones(len(pfit))


@compiled
def select(pobj: Floats, copies: Ints, scal: float, beta: float, pressure: float, rng: Generator) -> Ints:
    """Step 3, on a population sorted from best to worst: the rows of the parents, in the order of their choosing."""
    weight = scaling.exponential(scaling.linear(fitness(pobj), scal), beta)
    parents, spins = np.empty((len(pobj) + 1) // 2, np.int64), round(BY_ROULETTE * len(pobj))
    spun = roulette(scaling.damp_copies(weight, copies, pressure), spins, rng)
    for k in range(len(parents)):
        parents[k] = spun[k] if k < spins else k - spins
    return parents


@compiled
def mates(parents: Ints) -> Ints:
    """Step 4: parents pair off in order, and the best also takes the next three. Each pair is listed six times."""
    pairs = len(parents) // 2
    rows = np.empty((pairs + 3) * LITTER, np.int64)
    for p in range(pairs + 3):
        for k in range(p * LITTER, (p + 1) * LITTER, 2):
            rows[k], rows[k + 1] = (parents[2 * p], parents[2 * p + 1]) if p < pairs else (0, 1 + p - pairs)
    return rows


@compiled
def one_or_two_point(population: Ints, rng: Generator) -> None:
    """Each pair of neighbouring rows swaps the genes after one random cut, or between two, as a coin decides."""
    genes = population.shape[1]
    for k in range(0, len(population) - 1, 2):
        cut, other = 1 + below(genes - 1, rng), genes
        if genes > 2 and rng.random() < 0.5:
            other = 1 + (cut + below(genes - 2, rng)) % (genes - 1)
        exchange(population[k], population[k + 1], min(cut, other), max(cut, other))


@compiled
def best_two(pobj: Floats) -> Ints:
    """The rows of the two cheapest children in each litter of twelve."""
    kept = np.empty(len(pobj) // CROSSINGS, np.int64)
    for litter in range(len(pobj) // LITTER):
        first, second = litter * LITTER, -1
        for u in range(first + 1, first + LITTER):
            if pobj[u] < pobj[first]:
                first, second = u, first
            elif second < 0 or pobj[u] < pobj[second]:
                second = u
        kept[2 * litter], kept[2 * litter + 1] = first, second
    return kept


@compiled
def survivors(population: Ints, pobj: Floats, parents: Ints, children: Ints, child_pobj: Floats) -> tuple[Ints, int]:
    """The parents and the best two of each litter, less the few worst that do not fit, and how many are shielded.

    The shielded come first: the best parent, and before it the best child if that is better still.
    """
    kept = best_two(child_pobj)
    ranked = np.argsort(np.concatenate((pobj[parents], child_pobj[kept])), kind="mergesort")
    if ranked[0] >= len(parents):
        place = np.argmax(ranked < len(parents))
        ranked[1], ranked[place] = ranked[place], ranked[1]
    following = np.empty_like(population)
    for u, k in enumerate(ranked[: len(population)]):
        individual = population[parents[k]] if k < len(parents) else children[kept[k - len(parents)]]
        for j in range(len(individual)):
            following[u, j] = individual[j]
    return following, 1 if ranked[0] < len(parents) else 2


@compiled
def random_reset(population: Ints, rate: float, sites: int, rng: Generator) -> None:
    """Step 5: each gene, with probability `rate`, gets a random site. One draw tells how many genes to pass over."""
    if rate == 0:
        return
    genes, at = population.shape[1], -1.0
    stride = -1 / math.log1p(-rate) if rate < 1 else 0.0
    while (at := at + 1 + np.floor(stride * rng.standard_exponential())) < population.size:
        population[int(at) // genes, int(at) % genes] = below(sites, rng)


@compiled
def diversity(population: Ints) -> float:
    """The share of all genes that differ from the first individual's."""
    differences = 0
    for u in range(len(population)):
        for j in range(population.shape[1]):
            differences += population[u, j] != population[0, j]
    return differences / population.size
