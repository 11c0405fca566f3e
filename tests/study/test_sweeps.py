import json
import os
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest

from vlsupport import InputError, refuse, study
from vlsupport.study.notebook_sweeps import tables_of

STORED = Path(__file__).parent / "results_version_1"


def ga_sweep(**where):
    towns = {"small": refuse.example(1800), "large": refuse.example(2200)}
    return study.sweep(refuse.solve, problem=towns, method=["paper"], iterations=[5], seed=range(4), **where)


def logged(log, dies_at=None, fails_at=None, always_dies=False):
    """A run that notes each of its starts, and may fail or kill its own worker."""

    def run(seed):
        with open(log, "a") as file:
            print(seed, file=file)
        if seed == dies_at and (always_dies or Path(log).read_text().split().count(str(seed)) == 1):
            os.kill(os.getpid(), signal.SIGKILL)
        if seed == fails_at:
            raise ZeroDivisionError("no luck")
        return seed**2

    return run


def starts(log):
    return Counter(map(int, log.read_text().split()))


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    raise TimeoutError


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A real `dask scheduler` and two `dask worker` processes on the loopback address."""
    distributed = pytest.importorskip("distributed")
    folder = tmp_path_factory.mktemp("dask")
    file = folder / "scheduler.json"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", file]
    roles = [["scheduler", "--port", "0"], *[["worker", "--nthreads", "1", "--no-nanny"]] * 2]
    processes = [subprocess.Popen([sys.executable, "-m", "dask", *role, *common], cwd=folder) for role in roles]
    try:
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture
def lesson(tmp_path):
    """A small notebook that sweeps, saves a table, and notes which processes did the work."""
    parameters = 'base: int = 1\noutput_dir: str = ""\nscheduler: str = ""'
    body = """import sys
from vlsupport import study
study.check_parameters()
study.use_scheduler(scheduler)
powers = study.sweep(lambda k: {"power": base**k, "dask": "distributed" in sys.modules}, k=[2, 3], workers=1)
study.Report("lesson", output_dir).table("powers", powers)"""
    cells = [nbformat.v4.new_code_cell(parameters, metadata={"tags": ["parameters"]}), nbformat.v4.new_code_cell(body)]
    kernel = {"name": "absent", "display_name": "absent", "language": "python"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), tmp_path / "lesson.ipynb")
    return tmp_path / "lesson.ipynb"


def test_the_table_is_tidy_and_in_the_order_of_the_grid():
    table = study.sweep(lambda a, b: {"sum": a + b}, a={"one": 1, "two": 2}, b=[10, 20], workers=1)
    assert table.to_dict("list") == {"a": ["one", "one", "two", "two"], "b": [10, 20, 10, 20], "sum": [11, 21, 12, 22]}


def test_a_lone_value_is_refused():
    with pytest.raises(InputError, match=r"method=\['paper'\]"):
        study.sweep(print, method="paper")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"seed": []}, "at least one value for seed"),
        ({"seed": [1], "workers": 0}, "workers must be"),
        ({"seed": [1], "results": __file__}, "cannot be the results folder"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        study.sweep(lambda seed: seed, **arguments)


def test_neither_an_axis_nor_a_returned_column_nor_an_index_is_lost():
    rows = pd.DataFrame({"seconds": [1.5]}, pd.Index(["x"], name="stop"))
    table = study.sweep(lambda seconds: rows, seconds=[1], workers=1)
    assert table.to_dict("records") == [{"seconds": 1, "stop": "x", "seconds returned": 1.5}]


@pytest.mark.parametrize("returned", [{"when": object()}, {(1, 2): 3}])
def test_what_cannot_be_stored_stops_the_sweep_at_once(returned, tmp_path):
    made = []
    with pytest.raises(InputError, match="A results folder holds"):
        study.sweep(lambda seed: made.append(seed) or returned, seed=range(5), workers=1, results=tmp_path)
    assert made == [0]


def test_the_runs_of_an_edited_function_can_be_told_apart(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    study.sweep(lambda seed: seed, seed=[10, 2], workers=1, results="~/runs")
    study.sweep(lambda seed: -seed, seed=[10, 2], workers=1, results="~/runs")
    with pytest.warns(RuntimeWarning, match="several runs of"):
        table = study.load_results(tmp_path / "runs")
    assert sorted(table.groupby("code_version")["cost"].agg(list)) == [[-2, -10], [2, 10]]


def test_a_failure_stops_a_sweep_that_keeps_nothing(tmp_path):
    with pytest.raises(ZeroDivisionError):
        study.sweep(logged(tmp_path / "log", fails_at=1), seed=range(3), workers=1)


def test_a_failure_is_reported_and_only_it_is_tried_again(tmp_path):
    run = logged(str(tmp_path / "log"), fails_at=1)
    for _ in range(2):
        with pytest.warns(RuntimeWarning, match="'seed': 1.*no luck"):
            table = study.sweep(run, seed=range(3), workers=1, results=tmp_path / "results")
        assert table["cost"].dropna().tolist() == [0, 4]
        assert table["error"].dropna().to_dict() == {1: "ZeroDivisionError: no luck"}
    assert starts(tmp_path / "log") == {0: 1, 1: 2, 2: 1}


def test_stored_runs_give_the_same_table_and_a_damaged_one_is_made_again(tmp_path):
    fresh = ga_sweep(workers=1, results=tmp_path)
    next(tmp_path.iterdir()).write_text('{"form')
    pd.testing.assert_frame_equal(ga_sweep(workers=1, results=tmp_path), fresh)
    pd.testing.assert_frame_equal(ga_sweep(workers=1), fresh)
    assert sorted(study.load_results(tmp_path)["cost"]) == sorted(fresh["cost"])


def test_new_package_code_makes_new_runs(tmp_path, monkeypatch):
    run = logged(str(tmp_path / "log"))
    study.sweep(run, seed=[1], workers=1, results=tmp_path)
    monkeypatch.setattr("vlsupport.study.sweeps.code_version", lambda: "9.9")
    study.sweep(run, seed=[1], workers=1, results=tmp_path)
    assert starts(tmp_path / "log") == {1: 2}


def test_results_in_format_version_1_still_open():
    assert study.load_results(STORED).to_dict("records") == [
        {"town": "small", "seed": 0, "status": "feasible", "cost": 2227.0, "bound": None, "code_version": "0.1.0+0"}
    ]


@pytest.mark.slow
def test_a_killed_sweep_resumes_with_nothing_lost_and_nothing_run_twice(tmp_path):
    script = """import os, time
from vlsupport import study
def run(seed):
    while seed >= 6 and not os.path.exists("go"):
        time.sleep(0.01)
    with open("log", "a") as file:
        print(seed, file=file)
    return seed**2
print(study.sweep(run, seed=range(12), workers=2, results="results")["cost"].tolist())"""
    first = subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, start_new_session=True)
    try:
        wait_until(lambda: len(list(tmp_path.glob("results/run-*.json"))) == 6)
    finally:
        os.killpg(first.pid, signal.SIGKILL)
        first.wait()
    (tmp_path / "go").touch()
    resumed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path)
    assert json.loads(resumed) == [seed**2 for seed in range(12)]
    assert starts(tmp_path / "log") == dict.fromkeys(range(12), 1)


@pytest.mark.slow
def test_a_killed_local_worker_loses_nothing(tmp_path):
    table = study.sweep(logged(str(tmp_path / "log"), dies_at=3), seed=range(8), workers=2, results=tmp_path)
    assert table["cost"].tolist() == [seed**2 for seed in range(8)]
    assert starts(tmp_path / "log")[3] == 2


@pytest.mark.slow
def test_a_run_that_always_kills_its_worker_fails_alone(tmp_path):
    run = logged(str(tmp_path / "log"), dies_at=1, always_dies=True)
    with pytest.warns(RuntimeWarning, match="'seed': 1"):
        table = study.sweep(run, seed=range(3), workers=2, results=tmp_path)
    assert table["cost"].dropna().tolist() == [0, 4]


@pytest.mark.slow
def test_a_notebook_is_swept_over_a_grid(lesson):
    table = study.sweep_notebook(lesson, "powers", base=[2, 3])
    assert table[["base", "k", "power"]].values.tolist() == [[2, 2, 4], [2, 3, 8], [3, 2, 9], [3, 3, 27]]
    assert not table["dask"].any()
    with pytest.raises(InputError, match="The nearest is 'base'"):
        study.sweep_notebook(lesson, bass=[2])


@pytest.mark.slow
def test_an_ordinary_papermill_notebook_is_swept_in_its_own_folder(tmp_path):
    parameters = '%matplotlib inline\nrate = 1\nlimit: float | None = None\noutput_dir = ""'
    body = """from pathlib import Path
for name in "ab":
    Path(output_dir, name).mkdir()
    Path(output_dir, name, "t.csv").write_text(f"rate\\n{rate * int(Path('factor.txt').read_text())}")"""
    cells = [nbformat.v4.new_code_cell(parameters, metadata={"tags": ["parameters"]}), nbformat.v4.new_code_cell(body)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path := tmp_path / "own.ipynb")
    (tmp_path / "factor.txt").write_text("7")
    table = study.sweep_notebook(path, tables="a/t", rate=np.arange(3, 4), limit=[None])
    assert table[["rate", "rate returned"]].values.tolist() == [[3, 21]]
    with pytest.raises(InputError, match="'a/t', 'b/t'"):
        study.sweep_notebook(path, "t", rate=[1])


@pytest.mark.slow
def test_results_are_identical_serially_on_cores_and_on_dask(cluster, tmp_path):
    serial = ga_sweep(workers=1)
    assert serial["cost"].nunique() == len(serial)
    pd.testing.assert_frame_equal(ga_sweep(workers=2), serial, check_exact=True)
    pd.testing.assert_frame_equal(ga_sweep(scheduler=cluster, results=tmp_path), serial, check_exact=True)
    assert len(study.load_results(tmp_path)) == len(serial)


@pytest.mark.slow
def test_a_notebook_parameter_sends_its_sweeps_to_dask(cluster, lesson):
    assert tables_of(lesson.read_text(), ["powers"], {"scheduler": cluster})["dask"].all()


@pytest.mark.slow
def test_dask_survives_a_killed_worker_and_a_failing_run(cluster, tmp_path):  # last, since it halves the cluster
    run = logged(str(tmp_path / "log"), dies_at=3, fails_at=5)
    with pytest.warns(RuntimeWarning, match="no luck"):
        table = study.sweep(run, seed=range(8), scheduler=cluster, results=tmp_path)
    assert table["cost"].dropna().tolist() == [seed**2 for seed in range(8) if seed != 5]
    assert starts(tmp_path / "log")[3] == 2
