"""`exact` against brute force, and `modern` against `exact`."""

import math

import numpy as np
import pytest

from tests.rounds.cases import brute_force, line, random_week
from vlsupport import rounds
from vlsupport.core.budget import Budget
from vlsupport.core.datasets import DATA, HOME
from vlsupport.rounds.exact import branching
from vlsupport.rounds.modern.week import as_model
from vlsupport.search.routing import annealing, penalties
from vlsupport.search.routing.building import build
from vlsupport.search.routing.neighbours import find_neighbours
from vlsupport.search.routing.state import empty_state

pytestmark = pytest.mark.filterwarnings("ignore::vlsupport.io.InputWarning")


@pytest.mark.parametrize("seed", range(40))
def test_exact_against_brute_force(seed):
    problem = random_week(seed)
    optimum, result = brute_force(problem), rounds.solve(problem, "exact")
    expected = ("infeasible", None) if optimum == math.inf else ("optimal", pytest.approx(optimum))
    assert (result.status, result.cost) == expected


def can_be_found(problem, plan):
    """`modern` calls at a tip only straight after a stop."""
    tips = set(problem.places.names(problem.tips))
    firsts = [one["stops"][0] for one in plan["rounds"]]
    pairs = [pair for one in plan["rounds"] for pair in zip(one["stops"], one["stops"][1:], strict=False)]
    return not tips & set(firsts) and not any(tips >= set(pair) for pair in pairs)


@pytest.mark.slow
def test_modern_reaches_the_optimum_of_small_weeks():
    compared = 0
    for seed in range(60):
        problem = random_week(seed, stops=6)
        proof, found = rounds.solve(problem, "exact"), rounds.solve(problem, iterations=20_000)
        assert found.cost is None or found.cost >= proof.cost
        if proof.plan and can_be_found(problem, proof.plan):
            compared += 1
            assert found.cost == pytest.approx(proof.cost), seed
    assert compared >= 25


@pytest.mark.parametrize("seed", range(10))
def test_running_totals_equal_fresh_sums(seed):
    model, rng = as_model(random_week(seed, stops=70 if seed % 2 else 12)), np.random.default_rng(seed)
    n = len(model.stops)
    state = empty_state(model, *find_neighbours(model.legs[:n, :n], lambda: False), False, rng)
    build(5.0, model, state, rng, lambda: False)
    penalties.set_prices(5.0, 0.3, model, state)
    annealing.recount(model, state)
    annealing.iterate(300, 5.0, 5.0, model, state, rng)
    running = penalties.objective(state)
    annealing.recount(model, state)
    assert running == pytest.approx(penalties.objective(state))


@pytest.mark.parametrize("method", ["modern", "exact"])
def test_a_separate_tip(method):
    result = rounds.solve(rounds.read(HOME / "tests/io/inputs/separate_tip"), method, iterations=500)
    assert result.cost == 36
    assert result.plan == {"rounds": [{"day": 1, "vehicle": "truck", "stops": ["a", "tip", "b", "tip"], "break": None}]}


@pytest.mark.parametrize("method", ["modern", "exact"])
def test_a_far_tip_serves_when_the_near_one_is_shut_or_slow(method):
    for near in ({"latest": 3}, {"service": 50}):
        places = ("yard", "depot", 0, {"latest": 40}), ("a", "stop", 5), ("near", "tip", 4, near), ("far", "tip", 9)
        assert rounds.solve(line(*places), method, iterations=500).plan["rounds"][0]["stops"] == ["a", "far"]


@pytest.mark.parametrize("method", ["modern", "exact"])
def test_with_no_stop_there_is_no_round(method):
    result = rounds.solve(line(("yard", "depot", 0), ("tip", "tip", 1)), method)
    assert (result.plan, result.cost, len(result.to_frame())) == ({"rounds": []}, 0, 0)


@pytest.mark.slow
def test_the_examples_are_proved_and_modern_matches_them():
    for problem in (rounds.example(), rounds.read(DATA / "examples" / "rounds")):
        proof = rounds.solve(problem, "exact")
        assert proof.status == "optimal"
        assert rounds.solve(problem).cost == pytest.approx(proof.cost)


def test_a_seed_repeats_on_a_city():
    city = rounds.example(150)
    first, again, other = (rounds.solve(city, seed=seed, iterations=300) for seed in (1, 1, 2))
    assert first.plan == again.plan != other.plan


def test_a_proof_that_is_cut_short_claims_nothing(monkeypatch):
    assert rounds.solve(rounds.example(30), "exact", iterations=200).status == "feasible"
    spent = Budget(seconds=1e-9)
    monkeypatch.setattr(rounds.exact, "Branching", lambda problem, cost, _: branching.Branching(problem, cost, spent))
    assert rounds.solve(rounds.example(6), "exact", iterations=200).status == "feasible"


def test_the_benchmarks_are_read_as_they_stand(benchmarks):
    week = rounds.read(benchmarks / "waste_pvrpif/Milano_020_4_0.geojson")
    assert (week.stop_count, len(week.tips), week.days, week.latest[0], week.visits.sum()) == (20, 2, 4, 149, 41)
    assert 562 <= rounds.solve(week, iterations=30_000).cost <= 565  # 562 is proved
    day = rounds.read(benchmarks / "waste_kim/102_stop.txt")
    assert (day.stop_count, day.max_stops, day.day_capacity[0], day.show_time(day.latest[0])) == (99, 500, 400, "15:00")
    assert day.distance[0, day.tips[0]] == pytest.approx((14096 + 1291) / 5280)
    assert (day.speed, day.break_length, day.break_earliest, day.break_latest) == (pytest.approx(2 / 3), 60, 660, 720)


def test_a_search_that_finds_no_plan_says_what_to_try():
    ends = [(name, "stop", x, {"service": 5}) for name, x in (("east", 10), ("west", -10))]
    problem = line(("yard", "depot", 0, {"latest": 40}), *ends, vehicles=[{"id": "truck", "capacity": 9, "count": 1}])
    result = rounds.solve(problem, iterations=200)
    assert result.status == "not_found"
    assert "count allows 1 round a day, and service alone takes 25% of the time" in result.reason
