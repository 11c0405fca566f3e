"""Problems with coordinates and no matrix: the same legs, the same proofs, and no matrix on the whole road."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from tests.search.cities import PACKAGES, city
from vlsupport import refuse, tsp
from vlsupport.core import legs, network
from vlsupport.core.errors import InputError
from vlsupport.core.legs import Computed, Gauge
from vlsupport.io import limits
from vlsupport.io.distances.choice import ROUNDINGS
from vlsupport.packaging.skipping import OVERLOOKED, reasons
from vlsupport.refuse.rota import MOST_LEVELLED, share
from vlsupport.search.routing.neighbours import find_neighbours
from vlsupport.search.ruler import leg_between
from vlsupport.study.fingerprints import fingerprint

pytestmark = pytest.mark.filterwarnings("ignore:The columns x and y look like degrees")


@pytest.fixture
def both(monkeypatch):
    """Read a problem twice: with a matrix, and as if it were large."""

    def read(how):
        with_matrix = how()
        with monkeypatch.context() as patch:
            patch.setattr(legs, "SMALL", 0)
            return with_matrix, how()

    return read


def stops_at(xy, columns="xy"):
    kinds = ["depot"] + ["stop"] * (len(xy) - 1)
    return pd.DataFrame(xy, columns=list(columns)).assign(id=range(len(xy)), kind=kinds, demand=[0] + [1] * len(xy[1:]))


def assert_alike(matrix, computed):
    some = np.array([3, 0, 7, 3])
    for key in (2, 5), 0, (slice(None), 0), (some, some[::-1]), np.ix_(some, some[:2]), (slice(2, 6), some), (1, some):
        assert np.array_equal(computed[key], matrix[key])
    assert np.array_equal(computed.matrix, matrix)
    assert [leg_between(3, k, computed.points, computed.gauge) for k in range(9)] == pytest.approx(matrix[3, :9], 1e-12)


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("columns", ["xy", ("lat", "lon")])
def test_computed_legs_are_the_matrix(both, columns, rounding):
    stops = stops_at(np.random.default_rng(0).uniform(-80, 80, (30, 2)), columns)
    small, large = both(lambda: refuse.read(stops, capacity=5, speed=0.7, rounding=rounding))
    assert_alike(small.legs, large.legs)


@pytest.mark.parametrize(
    ("kind", "formula"),
    [
        ("EUC_2D", lambda xy: np.floor(cdist(xy, xy) + 0.5)),
        ("CEIL_2D", lambda xy: np.ceil(cdist(xy, xy))),
        ("MAN_2D", lambda xy: cdist(xy, xy, "cityblock")),
        ("ATT", lambda xy: np.ceil(np.sqrt(cdist(xy, xy, "sqeuclidean") / 10))),
    ],
)
def test_a_benchmarks_metric_needs_no_matrix(both, tmp_path, kind, formula):
    xy, path = np.random.default_rng(0).integers(0, 500, (30, 2)), tmp_path / "town.tsp"
    nodes = "".join(f"{k} {x} {y}\n" for k, (x, y) in enumerate(xy, 1))
    path.write_text(f"TYPE: TSP\nDIMENSION: 30\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{nodes}")
    small, large = both(lambda: tsp.read(path))
    assert np.array_equal(small.legs, formula(xy))
    assert_alike(small.legs, large.legs)


def test_the_limits_on_both_sides(monkeypatch):
    assert isinstance(tsp.example(legs.SMALL).legs, np.ndarray)
    size = legs.SMALL + 1
    monkeypatch.setattr(limits, "MOST_PLACES", size)
    monkeypatch.setattr(legs, "MOST_IN_MATRIX", size - 1)
    problem = tsp.example(size)
    with pytest.raises(InputError, match="2,001 places and the limit for a matrix is 2,000"):
        tsp.solve(problem, "paper")
    monkeypatch.setattr(legs, "MOST_IN_MATRIX", size)
    assert problem.distance.shape == (size, size)
    with pytest.raises(InputError, match="2,002 places, but the limit is 2,001"):
        tsp.example(size + 1)


@pytest.mark.parametrize("name", PACKAGES)
def test_the_matrix_is_still_an_attribute_and_is_built_only_when_asked_for(both, name):
    small, large = both(lambda: city(name, 40))
    attribute, digest, size = "travel" if name == "refuse" else "distance", fingerprint(large), len(pickle.dumps(large))
    assert replace(large, places=large.places).legs is large.legs and "matrix" not in vars(large.legs)
    matrix = getattr(large, attribute)
    assert np.array_equal(matrix, getattr(small, attribute)) and not matrix.flags.writeable
    assert (fingerprint(large), len(pickle.dumps(large))) == (digest, size)
    assert np.array_equal(pickle.loads(pickle.dumps(large)).legs[3], matrix[3])
    assert np.array_equal(replace(large, **{attribute: 2 * matrix}).legs, 2 * matrix)
    assert digest != fingerprint(replace(large, legs=large.legs / 2))


@pytest.mark.parametrize("metric", [legs.PLANE, legs.GLOBE, legs.MANHATTAN])
def test_the_tree_finds_the_nearest_stops_also_where_many_share_a_spot(metric):
    xy = np.random.default_rng(0).integers(0, 12, (300, 2)).astype(float)
    xy[100:200] = xy[0]
    computed = Computed(legs.points_of(xy, metric), Gauge(metric))
    by_tree, by_rows = (find_neighbours(one, count=20, places=290)[0] for one in (computed, computed.matrix))
    rows = np.arange(290)[:, None]
    assert computed[rows, by_tree] == pytest.approx(computed[rows, by_rows])
    assert ((by_tree != rows) & (by_tree > 0) & (by_tree < 290)).all()
    assert network.cheapest_exits(computed) == pytest.approx(network.cheapest_exits(computed.matrix))


@pytest.mark.parametrize("rounding", [legs.EXACT, legs.NEAREST, legs.UP, legs.DOWN])
@pytest.mark.parametrize("spacing", [0.4, 1.4, 9.4])
def test_no_detour_beats_the_shortest_way_that_a_proof_counts_on(monkeypatch, rounding, spacing):
    computed = Computed(spacing * np.indices((30, 2)).reshape(2, -1).T, Gauge(legs.PLANE, rounding, speed=3.0))
    shortest = network.shortest_from(computed.matrix)
    assert network.shortest_from(computed) == pytest.approx(shortest)
    monkeypatch.setattr(network, "MOST_IN_MATRIX", 10)
    bound = network.shortest_from(computed)
    assert (bound <= shortest + 1e-9).all() and (spacing < 9 or (bound >= 0.85 * shortest).all())


@pytest.mark.parametrize("name", ["refuse", "packaging", "rounds"])
def test_the_search_takes_the_same_steps_on_either(both, name, monkeypatch):
    small, large = both(lambda: city(name, 60))
    monkeypatch.setattr("vlsupport.search.routing.building.Computed", type(None))  # the same first plan
    assert PACKAGES[name].solve(small, iterations=500).plan == PACKAGES[name].solve(large, iterations=500).plan


def test_reasons_for_skipping_say_that_they_looked_only_nearby(both):
    small, large = both(lambda: city("packaging", 300))
    plan = PACKAGES["packaging"].solve(small, iterations=1000).plan
    everywhere, nearby = reasons(small, plan), reasons(large, plan)
    said = {stop: why if why == OVERLOOKED else f"{why} on the routes nearby" for stop, why in everywhere.items()}
    assert len(set(said.values())) > 1 and np.mean([nearby[stop] == said[stop] for stop in said]) > 0.8


@pytest.mark.parametrize(("shift", "trucks"), [(480, None), (480, 900), (math.inf, 7), (math.inf, None)])
def test_thousands_of_trips_are_shared_evenly_among_few_trucks(shift, trucks):
    times = np.random.default_rng(0).uniform(30, 200, MOST_LEVELLED + 1)
    rota = share(times, shift, trucks)
    work = np.array([times[trips].sum() for trips in rota])
    assert sorted(np.concatenate(rota)) == list(range(len(times))) and work.max() <= shift * (1 + 1e-9)
    assert len(rota) == trucks if trucks else len(rota) <= 1 + 1.03 * times.sum() / shift
    assert work.std() < 0.05 * work.mean()
    assert share(times, 480, 400) is None


@pytest.mark.slow
@pytest.mark.parametrize("name", PACKAGES)
def test_no_matrix_is_built_from_reading_to_saving(name, monkeypatch, tmp_path):
    monkeypatch.setattr(legs, "MOST_IN_MATRIX", 0)
    package, problem = PACKAGES[name], city(name, legs.SMALL + 1)
    result = package.solve(problem, iterations=3000)
    assert result.cost == pytest.approx(result.history["best"].iloc[-1]) and result.save(tmp_path)
    assert package.solve(problem, "exact", iterations=100, seconds=3).bound <= result.cost
    if name != "tsp":
        assert package.solve(problem, iterations=1000, start=tmp_path).cost < result.cost
