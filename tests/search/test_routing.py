"""The search's bookkeeping, against sums made afresh, and its promises to the user."""

import signal
from dataclasses import replace

import numba
import numpy as np
import pytest

from tests.search.towns import awkward_packaging, awkward_refuse, packaging_town, plane, refuse_town
from vlsupport import packaging, refuse
from vlsupport.core.budget import Budget
from vlsupport.packaging import modern as packaging_modern
from vlsupport.refuse import modern as refuse_modern
from vlsupport.search.routing import annealing, insertion, penalties, pool, recreate, routes, ruin
from vlsupport.search.routing.building import build
from vlsupport.search.routing.model import records
from vlsupport.search.routing.neighbours import find_neighbours
from vlsupport.search.routing.search import typical_distance
from vlsupport.search.routing.state import OUT, POOLED, empty_state


def searched(seed):
    """An awkward problem in the midst of a hot search, with faults of every kind."""
    if seed % 3:
        model = packaging_modern.as_model(awkward_packaging(seed, 25))
    else:
        model = refuse_modern.as_model(awkward_refuse(seed, 25))
    rng, leg = np.random.default_rng(seed), typical_distance(model)
    state = empty_state(model, *find_neighbours(model.legs, lambda: False), True, rng)
    build(leg, model, state, rng, lambda: False)
    penalties.set_prices(leg, 0.3, model, state)
    annealing.recount(model, state)
    annealing.iterate(300, leg, leg, model, state, rng)
    return model, state, rng, 1e-9 * leg


@pytest.mark.parametrize("seed", range(20))
def test_running_totals_equal_fresh_sums(seed):
    model, state, _, rounding = searched(seed)
    running = penalties.objective(state)
    annealing.recount(model, state)
    assert running == pytest.approx(penalties.objective(state), abs=rounding)
    visited = state.nodes[state.nodes.route != OUT]
    assert state.tally.missing == np.isinf(model.legs[visited.place, state.nodes.place[visited.after]]).sum()
    assert set(state.ranked[: state.tally.used]) == set(np.flatnonzero(state.routes["size"]))


@numba.njit
def pricing_errors(model, state, rng):
    """After a ruin, put a stop into each gap in turn: by how much does the objective miss the price quoted?"""
    ruin.ruin(model, state, rng)
    routes.keep(state)
    stop, errors = state.nodes[state.waiting[0]], []
    for gap, node in enumerate(state.nodes):
        if node.route != OUT:
            before = penalties.objective(state)
            price = insertion.insertion_price(stop, node, state.routes[node.route], model, state) - stop.prize
            recreate.insert(stop, gap, model, state)
            errors.append(penalties.objective(state) - before - price)
            routes.undo(model, state)
            errors.append(penalties.objective(state) - before)
    return np.array(errors)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_an_insertion_adds_its_price_and_undoing_takes_it_off(seed):
    model, state, rng, rounding = searched(seed)
    assert abs(pricing_errors(model, state, rng)).max() <= rounding


def solve(problem, **options):
    return (refuse if isinstance(problem, refuse.Problem) else packaging).solve(problem, **options)


@pytest.fixture(scope="module")
def town():
    rng = np.random.default_rng(0)
    opens = np.r_[0, rng.uniform(0, 500, 60)]
    columns = {name: rng.uniform(0, 9, 61) for name in ("pickup", "delivery", "service")}
    columns |= {"earliest": opens, "latest": opens + np.r_[900, [150] * 60], "prize": rng.uniform(0, 30, 61)}
    return packaging_town(plane(rng, 61), [30, 40, 60] * 3, rng.choice(["required", "optional"], 61), **columns)


def test_a_seed_repeats_and_more_iterations_help(town):
    first, again, other = (solve(town, seed=seed, iterations=300) for seed in (1, 1, 2))
    assert first.plan == again.plan != other.plan
    assert first.history["iteration"].max() <= 300
    assert solve(town, seed=1, iterations=10_000).cost < first.cost < first.history["best"].iloc[0]


@pytest.mark.parametrize("factor", [2.0**-20, 2.0**20])
def test_units_make_no_difference(town, factor):
    """Powers of two, so that not even the rounding differs."""
    costs = {name: factor * getattr(town, name) for name in ("distance", "prize")}
    times = {name: getattr(town, name) / factor for name in ("earliest", "latest", "service")}
    loads = {name: 64 * getattr(town, name) for name in ("pickup", "delivery", "capacity")}
    scaled = replace(town, speed=factor**2, **costs, **times, **loads)
    assert solve(scaled, iterations=1000).plan == solve(town, iterations=1000).plan


def test_ctrl_c_returns_the_best_plan_so_far(town, monkeypatch):
    record = Budget.record

    def interrupt_after_a_while(budget, iteration, cost):
        record(budget, iteration, cost)
        if iteration and not budget.interrupted:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Budget, "record", interrupt_after_a_while)
    result = solve(town, iterations=10**9)
    assert (result.interrupted, result.status) == (True, "feasible")
    assert result.cost == pytest.approx(result.history["best"].iloc[-1])


def test_recombining_finds_what_annealing_missed():
    problem = refuse.example(2200)
    alone, combined = (
        np.array([solve(problem, seed=seed, iterations=30_000, recombine=flag).cost for seed in range(3)])
        for flag in (False, True)
    )
    assert (combined <= alone).all()
    assert (combined < alone).any()


def test_routes_that_want_the_same_slot_both_stay_in_the_pool():
    slots = records(10 + pool.PROBES, POOLED)
    for mark in (3, 13):
        entry = slots[pool.slot_for(mark, slots)]
        entry.mark, entry.stops = mark, 1
    assert [slots[pool.slot_for(mark, slots)].mark for mark in (3, 13, 23)] == [3, 13, 0]


def test_neighbours_are_near_in_either_direction_and_ties_go_by_position():
    distance = np.random.default_rng(0).integers(1, 50, (300, 300)).astype(float)
    near, symmetric = find_neighbours(distance, lambda: False)
    apart = np.minimum(distance, distance.T) + np.diag([np.inf] * 300)
    assert np.array_equal(near[1:], 1 + np.argsort(apart[1:, 1:], kind="stable")[:, :100])
    assert not symmetric
    assert find_neighbours(distance + distance.T, lambda: False)[1]


def test_the_matrix_is_not_copied():
    problem = refuse_town(np.ones((3, 3)), [1, 1], capacity=2)
    assert refuse_modern.as_model(problem).legs is problem.travel
