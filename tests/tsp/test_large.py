import numpy as np
import pandas as pd
import pytest

from vlsupport import tsp
from vlsupport.core import legs
from vlsupport.tsp.modern import one_tree
from vlsupport.tsp.modern.large import sparse

pytestmark = pytest.mark.filterwarnings("ignore:The columns x and y look like degrees")

RNG = np.random.default_rng(0)
TOWNS = {
    "one spot": np.zeros((9, 2)),
    "three spots": RNG.uniform(0, 50, (3, 2)).repeat(3, axis=0),
    "four spots": RNG.uniform(0, 50, (4, 2)).repeat(2, axis=0),
    "a line": np.outer(RNG.permutation(30), [1.0, 2.0]),
    "a grid": np.indices((6, 6)).reshape(2, -1).T * 3.0,
    "clusters": RNG.uniform(0, 80, (4, 2)).repeat(12, axis=0) + RNG.normal(0, 1, (48, 2)),
}


def read(xy, columns="xy", **settings):
    return tsp.read(pd.DataFrame(xy, columns=list(columns)).assign(id=range(len(xy))), **settings)


@pytest.mark.slow
@pytest.mark.parametrize(("columns", "rounding"), [("xy", "none"), ("xy", "nearest"), (("lat", "lon"), "none")])
@pytest.mark.parametrize("town", TOWNS)
def test_awkward_towns_get_a_good_tour_and_a_true_bound(monkeypatch, town, columns, rounding):
    optimum = tsp.solve(read(TOWNS[town], columns, rounding=rounding), "exact").cost
    monkeypatch.setattr(legs, "SMALL", 0)
    result = tsp.solve(read(TOWNS[town], columns, rounding=rounding), iterations=5000)
    assert result.cost <= 1.005 * optimum and (result.bound or 0) <= optimum * (1 + 1e-7)


@pytest.mark.slow
def test_districts_come_near_the_bound_and_a_seed_repeats():
    problem = tsp.example(2100)
    first, again = (tsp.solve(problem, iterations=20_000) for _ in range(2))
    assert first.plan == again.plan and first.bound < first.cost < 1.02 * first.bound


def test_sparse_alphas_are_those_of_the_full_matrix():
    length, prices = np.random.default_rng(0).integers(1, 10**9, (20, 20)), np.zeros(20)
    length, edges = length + length.T, np.column_stack(np.triu_indices(20, 1))
    tree, lengths = one_tree.spanning_tree(length, prices), length[tuple(edges.T)] * 1.0
    full = np.array([one_tree.alpha(length, prices, *tree, stop) for stop in range(20)])
    assert np.array_equal(sparse.kruskal(edges, lengths, lengths.argsort(), 20)[0], full[tuple(edges.T)])
