"""The paper's GA again, on Python lists: a check on the compiled one, and the peer for its speed."""

import math
import random
from collections import Counter


class PlainGA:
    def __init__(self, problem, mu1, mu2):
        order = sorted(range(len(problem.demand)), key=lambda j: -problem.demand[j])
        self.demand = problem.demand[order].tolist()
        self.transport = (problem.rate * problem.distance * problem.demand).T[order].tolist()
        tables = problem.capacity.tolist(), problem.fixed_cost.tolist(), problem.unit_cost.tolist()
        self.sizes = [sorted(zip(*site, strict=True)) for site in zip(*tables, strict=True)]
        self.mu1, self.mu2, self.evaluations = mu1, mu2, 0

    def pobj(self, genes):
        self.evaluations += 1
        total, loads = 0.0, [0.0] * len(self.sizes)
        for site, demand, transport in zip(genes, self.demand, self.transport, strict=True):
            total += transport[site]
            loads[site] += demand
        for load, sizes in zip(loads, self.sizes, strict=True):
            a, f, g = sizes[-1]
            if load > a:
                total += f + g * load + (load - a) * self.mu1 + self.mu2
            elif load:
                total += min([f + g * load for a, f, g in sizes if load <= a])
        return total

    def select(self, ranked):
        size, copies = len(ranked), Counter(genes for _, genes in ranked)
        pfit = [2 * ranked[-1][0] - cost for cost, _ in ranked]
        mean = sum(pfit) / size
        lead = pfit[0] - mean or 1
        weights = [
            math.exp((fit - mean) / lead) * (1 + 0.5 * (copies[genes] - 1)) / copies[genes]
            for fit, (_, genes) in zip(pfit, ranked, strict=True)
        ]
        spins = round(0.3 * size)
        return self.random.choices(ranked, weights, k=spins) + ranked[: (size + 1) // 2 - spins]

    def best_children(self, a, b):
        children = []
        for _ in range(6):
            cuts = self.random.sample(range(1, len(a)), 2)
            start, stop = (cuts[0], len(a)) if self.random.random() < 0.5 else sorted(cuts)
            children += [a[:start] + b[start:stop] + a[stop:], b[:start] + a[start:stop] + b[stop:]]
        return sorted((self.pobj(child), child) for child in children)[:2]

    def mutated(self, genes):
        rate, draw, sites = 2 / len(genes), self.random.random, len(self.sizes)
        return tuple([int(draw() * sites) if draw() < rate else gene for gene in genes])

    def near_site(self, transport):
        rank = 0
        while self.random.random() < 0.5:
            rank += 1
        return sorted(range(len(transport)), key=transport.__getitem__)[rank % len(transport)]

    def run(self, size, generations, seed):
        """The least POBJ in the last generation."""
        self.random = random.Random(seed)
        population = [
            tuple(self.near_site(row) if u < 0.2 * size else self.random.randrange(len(row)) for row in self.transport)
            for u in range(size)
        ]
        for generation in range(generations + 1):
            ranked = sorted((self.pobj(genes), genes) for genes in population)
            if generation == generations or 2 * population.count(ranked[0][1]) > size:
                break
            parents = self.select(ranked)
            pairs = [*zip(parents[::2], parents[1::2], strict=False), *((ranked[0], other) for other in ranked[1:4])]
            pool = sorted(parents + [child for a, b in pairs for child in self.best_children(a[1], b[1])])
            pool.remove(ranked[0])
            shielded = [pool.pop(0), ranked[0]] if pool[0][0] < ranked[0][0] else [ranked[0]]
            population = [genes for _, genes in shielded]
            population += [self.mutated(genes) for _, genes in pool[: size - len(shielded)]]
        return ranked[0][0]
