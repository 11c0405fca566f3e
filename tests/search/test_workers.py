"""Several cores for one routing solve."""

import json
import threading

import pytest
from typer.testing import CliRunner

from tests.search.cities import PACKAGES, city
from tests.search.test_trips import plain
from vlsupport import InputError, refuse
from vlsupport.commands.cli import app
from vlsupport.core.datasets import DATA
from vlsupport.search.team import together

# Small ones get rivals, and large ones parts or districts; but `rounds` always gets rivals.
CASES = [("plain", 40), ("plain", 320), ("refuse", 40), ("refuse", 320), ("packaging", 320), ("rounds", 40)]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "stops"), CASES)
def test_a_seed_iterations_and_workers_give_one_result_as_good_as_one_workers(name, stops):
    package, problem = (refuse, plain(0, stops, capacity=3)) if name == "plain" else (PACKAGES[name], city(name, stops))
    iterations, workers = 480 * stops, 2 if stops > 100 else 3
    alone = package.solve(problem, iterations=iterations // workers)
    first, again = (package.solve(problem, iterations=iterations, workers=workers) for _ in range(2))
    assert first.plan == again.plan and first.history.equals(again.history)
    assert (
        first.cost == pytest.approx(first.history["best"].iloc[-1]) and first.history["iteration"].max() <= iterations
    )
    assert first.cost < alone.cost + 0.02 * abs(alone.cost)
    assert first.options["workers"] == workers


@pytest.mark.parametrize(("name", "stops"), CASES)
def test_workers_keep_to_a_budget_of_seconds_or_of_few_iterations(name, stops):
    package, problem = (refuse, plain(0, stops)) if name == "plain" else (PACKAGES[name], city(name, stops))
    for budget in {"seconds": 0.1}, {"iterations": 2000}:
        assert package.solve(problem, workers=2, **budget).status == "feasible"


def test_jobs_run_at_once_and_answer_in_order():
    both_here = threading.Barrier(2, timeout=60)
    assert together([lambda k=k: (both_here.wait(), k)[1] for k in range(2)]) == [0, 1]


@pytest.mark.parametrize("workers", [0, -1, 1.5, "2"])
def test_workers_must_be_a_count(workers):
    with pytest.raises(InputError, match="workers must be"):
        refuse.solve(refuse.example(), workers=workers)


def test_the_flag_is_the_option_and_other_problems_refuse_it():
    folder, flags = DATA / "examples", ["--workers", "2", "--iterations", "200", "--json"]
    printed = CliRunner().invoke(app, ["solve", "refuse", str(folder / "refuse"), *flags]).stdout
    assert json.loads(printed)["plan"] == refuse.solve(refuse.read(folder / "refuse"), workers=2, iterations=200).plan
    refused = CliRunner().invoke(app, ["solve", "parking", str(folder / "parking"), *flags]).exception
    assert isinstance(refused, InputError) and "parking by modern uses one core" in str(refused)
