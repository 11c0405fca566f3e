"""The search for plain trips: its bookkeeping against sums made afresh, and its plans against proved optima."""

import math
import signal
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from tests.search.towns import packaging_town, plane, refuse_town
from vlsupport import packaging, refuse
from vlsupport.core.budget import Budget
from vlsupport.refuse.modern import as_model
from vlsupport.search import choice
from vlsupport.search.parts import Chart
from vlsupport.search.routing.neighbours import find_neighbours
from vlsupport.search.trips import annealing, links, moves, search
from vlsupport.search.trips.savings import savings
from vlsupport.search.trips.state import NONE, empty_state, read_trips
from vlsupport.search.trips.town import as_town

pytestmark = pytest.mark.filterwarnings("ignore:.*zeros off its diagonal")


def plain(seed, stops, capacity=1.0, **settings):
    """Fractional loads, some of them 0; some stops at one address; and time to unload."""
    rng = np.random.default_rng(seed)
    spots = rng.integers(0, stops + 1, stops + 1) if seed % 2 else np.arange(stops + 1)
    matrix = plane(rng, stops + 1)[np.ix_(spots, spots)]
    demand = rng.choice([0, 0.1, 0.2, 0.3, 0.7], stops)
    return refuse_town(matrix, demand, rng.uniform(0, 9, stops + 1), capacity=capacity, **settings)


def first_plan(problem):
    town = as_town(as_model(problem))
    return town, savings(town, find_neighbours(town.legs)[0])


def laid_out(problem, price):
    town, trips = first_plan(problem)
    state, places = empty_state(trips, 2, town)
    annealing.lay_out(np.array([len(trip) for trip in trips]), state)
    state.tally.price = state.tally.least_price = state.tally.most_price = price * state.tally.length / len(trips)
    return town, state, places


@pytest.fixture
def no_general_search(monkeypatch):
    monkeypatch.setattr(choice, "search_together", lambda *_: pytest.fail("The general search was chosen."))


@pytest.mark.parametrize("seed", range(12))
def test_running_totals_equal_fresh_sums(seed):
    town, state, places = laid_out(plain(seed, 40, capacity=[1, 3, 99][seed % 3]), price=0.3)
    centres, heat = np.arange(4000) % 40, annealing.heat_by_stop(state)
    annealing.iterate(centres, 1.0, heat, 2.0, state, np.random.default_rng(seed))
    nodes, tally, trips = state.nodes, state.tally, read_trips(state.nodes.after, places, state)
    assert sorted(np.concatenate(trips)) == list(range(1, 41))
    assert (nodes.before[nodes.after] == np.arange(len(nodes))).all() and (nodes.trip[nodes.after] == nodes.trip).all()
    assert tally.length == state.legs[np.arange(len(nodes)), nodes.after].sum() == nodes.leg_before.sum()
    assert state.trips.load == pytest.approx(np.bincount(nodes.trip, nodes.demand))
    assert (tally.used, tally.overloaded) == (len(trips), (state.trips.load > 1).sum())
    assert tally.used == len(state.trips) if tally.spare == NONE else state.trips[tally.spare]["size"] == 0
    assert town.allows(read_trips(state.best_after, places, state))


def test_each_small_move_is_made_as_it_was_priced(monkeypatch):
    """As plain Python. A move that was priced too low would be undone, and one too high never made."""
    _, state, _ = laid_out(plain(0, 24, capacity=2), price=1)
    rng, rises = np.random.default_rng(0), []

    def weigh_and_undo(allowance, state):
        rises.append(links.rise(state))
        links.settle(-math.inf, state)

    monkeypatch.setattr(moves, "settle", weigh_and_undo)
    made = 0
    for _ in range(150):
        (u, v), (u_way, v_way) = rng.choice(24, 2, replace=False), (rng.random(2) < 0.5).tolist()
        allowance = 2.0**31
        while True:  # ask for ever better moves, so that each kind has its turn
            moves.try_moves(u, u_way, v, v_way, allowance + 0.5, state)
            if not rises:
                break
            rise, made = rises.pop(), made + 1
            assert rise < allowance + 0.5
            moves.try_moves(u, u_way, v, v_way, rise + 0.5, state)
            assert rises.pop() == pytest.approx(rise, abs=0.5)
            allowance = rise - 1
    assert made > 200


def test_savings_join_the_pairs_that_save_most():
    x = np.array([0, 10, 11, 12, -10, -11])
    _, trips = first_plan(refuse_town(abs(x[:, None] - x), [1] * 5, capacity=2))
    assert [trip.tolist() for trip in trips] == [[1], [2, 3], [4, 5]]


@pytest.mark.parametrize("seed", range(12))
def test_it_finds_the_proved_optimum(seed, no_general_search):
    problem = plain(seed, 1 + seed)
    result, proof = refuse.solve(problem, iterations=5000), refuse.solve(problem, "exact")
    assert proof.status == "optimal" and result.cost == pytest.approx(proof.cost)
    assert result.history["best"].iloc[-1] == pytest.approx(result.cost)


@pytest.mark.parametrize(
    ("settings", "is_plain"), [({}, True), ({"trucks": 2}, True), ({"max_trips": 30}, True), ({"shift": 900}, False)]
)
def test_only_a_problem_with_no_further_rule_is_plain(settings, is_plain):
    assert (as_town(as_model(plain(0, 30, **settings))) is not None) == is_plain


def test_one_way_legs_and_a_first_plan_with_too_many_trips_go_to_the_general_search():
    x = np.array([0.0, 10, 11, -10, -11])
    matrix = abs(x[:, None] - x)
    tight = refuse_town(matrix, [4, 4, 6, 6], capacity=10, max_trips=2)
    matrix[1, 2] += 1
    for problem in tight, refuse_town(matrix, [1] * 4, capacity=2):
        assert choice.first_trips(as_town(as_model(problem)), (), Budget()) is None
        assert refuse.solve(problem, iterations=2000).cost == refuse.solve(problem, "exact").cost


@pytest.mark.parametrize("workers", [1, 2])
def test_max_trips_holds_although_more_trips_would_be_shorter(workers, no_general_search):
    matrix = np.full((7, 7), 9.0)
    matrix[0] = matrix[:, 0] = 1
    today = {"trips": [[f"p{k}" for k in range(1, 7)]], "trucks": [[0]]}
    problem = refuse_town(matrix, [1] * 6, capacity=6, max_trips=3)
    assert len(refuse.solve(problem, iterations=999, start=today, workers=workers).plan["trips"]) == 3


def test_packaging_with_equal_vans_and_only_deliveries_is_plain_too(no_general_search):
    rng = np.random.default_rng(0)
    matrix, load = plane(rng, 21), rng.integers(1, 9, 21)
    vans = packaging.solve(packaging_town(matrix, [20] * 20, delivery=load, pickup=0, prize=0), iterations=3000)
    assert vans.cost == pytest.approx(refuse.solve(refuse_town(matrix, load[1:], capacity=20), iterations=3000).cost)


@pytest.mark.parametrize("matrix", [np.zeros((9, 9)), np.ones((9, 9)), 1e14 * plane(np.random.default_rng(0), 9) / 150])
def test_odd_legs_give_a_plan(matrix, no_general_search):
    assert refuse.solve(refuse_town(matrix, [0, 1] * 4, capacity=1), iterations=500).plan


def test_a_seed_repeats_in_any_unit_and_more_iterations_help(no_general_search):
    problem = plain(0, 80, capacity=2)
    first, again, other = (refuse.solve(problem, seed=seed, iterations=3000) for seed in (1, 1, 2))
    scaled = replace(problem, travel=problem.travel * 2.0**-30, service=problem.service * 2.0**-30)
    assert first.plan == again.plan == refuse.solve(scaled, seed=1, iterations=3000).plan != other.plan
    assert first.history["iteration"].max() <= 3000
    assert refuse.solve(problem, seed=1, iterations=100_000).cost < first.cost < first.history["best"].iloc[0]


def test_a_given_plan_is_the_first_and_is_improved(no_general_search):
    problem = plain(0, 60)
    today = {"trips": [[stop] for stop in problem.places.ids[1:]], "trucks": [list(range(60))]}
    result = refuse.solve(problem, iterations=2000, start=today)
    assert result.history["best"].iloc[0] == pytest.approx(result.start.cost) and result.cost < 0.7 * result.start.cost


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_returns_the_best_plan_so_far(monkeypatch, workers):
    over, asked = Budget.over, iter(range(10**9))

    def interrupt_after_a_while(budget, done=0):
        if next(asked) == 20:
            signal.raise_signal(signal.SIGINT)
        return over(budget, done)

    monkeypatch.setattr(Budget, "over", interrupt_after_a_while)
    result = refuse.solve(plain(0, 60), iterations=10**9, workers=workers)
    assert result.interrupted and result.cost == pytest.approx(result.history["best"].iloc[-1])


def test_a_city_is_cooled_in_parts_that_cover_it(monkeypatch, no_general_search):
    x, y = np.random.default_rng(0).uniform(0, 1000, (2, 2501))
    stops = pd.DataFrame({"x": x, "y": y, "kind": ["depot"] + ["stop"] * 2500, "demand": [0] + [1] * 2500})
    problem, sizes = refuse.read(stops.assign(id=stops.index), capacity=12), []

    def noting_the_size(trips, *rest):
        sizes.append(sum(map(len, trips)))
        return annealing.anneal(trips, *rest)

    monkeypatch.setattr(search, "anneal", noting_the_size)
    result = refuse.solve(problem, iterations=50_000)
    assert sum(sizes[:3]) == 2500 and max(sizes) < 1000
    assert result.cost < result.history["best"].iloc[0] and "matrix" not in vars(problem.legs)


def test_parts_are_trips_that_lie_together():
    x = np.r_[0, 100 + np.arange(16.0), -100 - np.arange(16.0)]
    chart, rng = Chart(list(np.arange(1, 33).reshape(16, 2)), abs(x[:, None] - x)), np.random.default_rng(0)
    sides = [list(range(8)), list(range(8, 16))]
    for _ in range(10):
        assert sorted(sorted(part) for part in chart.split(2, rng)) == sides
        first = chart.around(16, [], rng)
        assert sorted([sorted(first), sorted(chart.around(16, [first], rng))]) == sides
