import numpy as np
import pytest

from tests.search.towns import assert_finds_the_optimum, awkward_refuse, plane, refuse_town
from vlsupport import refuse
from vlsupport.refuse.plan import trip_time


@pytest.mark.parametrize(
    ("settings", "optimum"),
    [({"capacity": 1800}, 2071), ({"capacity": 2200}, 1766), ({"trucks": 5, "shift": 450}, 2071)],
)
@pytest.mark.slow
def test_the_default_method_finds_the_papers_optimum(settings, optimum):
    result = refuse.solve(refuse.example(**settings))
    assert (result.method, result.cost) == ("modern", optimum)


@pytest.mark.parametrize("seed", [*range(16), *(pytest.param(s, marks=pytest.mark.slow) for s in range(16, 48))])
def test_it_equals_the_proved_optimum_of_awkward_towns(seed):
    assert_finds_the_optimum(refuse, awkward_refuse(seed, 6), 5000)


@pytest.mark.parametrize(
    ("settings", "trips"),
    [({"capacity": 0.3}, 1), ({"capacity": 0.2999999}, 2), ({"shift": 6.3}, 1), ({"shift": 6.2999999}, 2)],
)
def test_limits_hold_on_both_sides_of_their_boundary(settings, trips):
    problem = refuse_town(np.full((3, 3), 1.9), [0.1, 0.2], [0.3, 0.1, 0.2], **{"capacity": 1, **settings})
    assert len(refuse.solve(problem, iterations=2000).plan["trips"]) == trips


def test_unloading_time_makes_one_long_trip_better_than_two_short_ones():
    matrix = [[0, 1, 1], [1, 0, 5], [1, 5, 0]]
    quick, slow = (refuse.solve(refuse_town(matrix, [1, 1], [t, 0, 0], capacity=2), iterations=200) for t in (2, 4))
    assert (quick.cost, len(quick.plan["trips"]), slow.cost, len(slow.plan["trips"])) == (8, 2, 11, 1)


def test_it_steers_towards_trips_that_pack_into_the_shifts():
    """The best trips take 7 each and no two fit a shift of 12, so one pair must be parted."""
    matrix = np.full((7, 7), 6.0)
    matrix[0] = matrix[:, 0] = 2
    for a in (1, 3, 5):
        matrix[a, a + 1] = matrix[a + 1, a] = 3
    assert refuse.solve(refuse_town(matrix, [1] * 6, capacity=2, shift=12), iterations=2000).cost == 21
    problem = refuse_town(matrix, [1] * 6, capacity=2, shift=12, trucks=2)
    plan = refuse.solve(problem, iterations=2000).plan
    assert [sorted(trip_time(problem, plan["trips"][k]) for k in truck) for truck in plan["trucks"]] == [[4, 7]] * 2


def test_many_trips_pack_into_shifts_with_two_percent_to_spare():
    rng = np.random.default_rng(0)
    town = plane(rng, 61), rng.integers(1, 10, 60), 10
    shift = 1.02 * refuse.solve(refuse_town(*town, capacity=20), iterations=20_000).cost / 6
    assert (
        len(refuse.solve(refuse_town(*town, capacity=20, shift=shift, trucks=6), iterations=60_000).plan["trucks"]) == 6
    )


def test_trips_are_filled_to_the_brim_when_there_may_be_no_more():
    rng = np.random.default_rng(0)
    demand = np.concatenate([np.diff([0, *np.sort(rng.choice(99, 4, replace=False) + 1), 100]) for _ in range(6)])
    problem = refuse_town(plane(rng, 31), demand, capacity=100, max_trips=6)
    assert refuse.solve(problem, iterations=1).status == "not_found"
    assert len(refuse.solve(problem, iterations=30_000).plan["trips"]) == 6


def test_it_finds_the_way_round_a_town_with_few_roads():
    rng = np.random.default_rng(0)
    ring = np.r_[0, 1 + rng.permutation(24)]
    matrix = np.where(rng.random((25, 25)) < 0.06, 1.0, np.nan)
    matrix[ring, np.roll(ring, -1)] = 7.5
    assert refuse.solve(refuse_town(matrix, [1] * 24, capacity=24), iterations=30_000).cost <= 25 * 7.5


def test_stops_that_all_lie_at_the_depot_cost_nothing():
    assert refuse.solve(refuse_town(np.zeros((6, 6)), [1] * 5, capacity=2), iterations=500).cost == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "rounding", "optimum"), [("A-n32-k5", "nearest", 784), ("CMT6", "none", 555.43 + 500)]
)
def test_published_optima(benchmarks, name, rounding, optimum):
    """CMT6 limits a trip's length, and its published value leaves out 500 of service."""
    result = refuse.solve(refuse.read(benchmarks / "cvrp" / f"{name}.vrp", rounding=rounding))
    assert result.cost == pytest.approx(optimum, abs=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(("capacity", "trucks", "shift"), [(1800, 5, 420), (2200, 4, 448)])
def test_shifts_that_must_be_over_98_percent_full_are_still_filled(capacity, trucks, shift):
    problem = refuse.example(capacity, trucks=trucks, shift=shift)
    assert [refuse.solve(problem, seed=seed).status for seed in range(4)] == ["feasible"] * 4
