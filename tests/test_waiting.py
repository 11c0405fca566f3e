"""What a solve loads, what it says of compiling, and compiling ahead."""

import importlib
import pickle
import pydoc
import subprocess
import sys
from dataclasses import replace
from types import ModuleType

import numba
import pytest
from numba import cloudpickle

from vlsupport import PROBLEMS, recycling, tsp
from vlsupport.commands import init
from vlsupport.commands.cli import main
from vlsupport.commands.compile import EXAMPLES, GROUPS
from vlsupport.core.budget import Budget
from vlsupport.core.datasets import DATA
from vlsupport.core.progress import COMPILING
from vlsupport.solving import Outcome

SLOW_TO_LOAD = {"matplotlib", "folium", "networkx", "highspy", "openpyxl", "vrplib", "scipy.sparse", "scipy.linalg"}
SOLVE = """
import sys
from vlsupport.commands.cli import main
try:
    main(sys.argv[1:])
finally:
    print(*sys.modules)
"""


def exit_code(*arguments):
    with pytest.raises(SystemExit) as end:
        main(list(map(str, arguments)))
    return end.value.code


@pytest.mark.slow
@pytest.mark.parametrize("name", PROBLEMS)
def test_after_compile_a_solve_compiles_nothing_and_loads_only_what_it_uses(name, capsys):
    assert exit_code("compile", name) == 0
    assert f"s: {name}." in capsys.readouterr().err
    command = [sys.executable, "-c", SOLVE, "solve", name, DATA / "examples" / name, "--iterations", "50"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert COMPILING not in run.stderr
    loaded = set(run.stdout.splitlines()[-1].split())
    for_roads = {"scipy.sparse", "scipy.linalg"} if (DATA / "examples" / name / "roads.csv").exists() else set()
    assert loaded & SLOW_TO_LOAD <= for_roads
    assert [module for module in loaded if module.endswith((".paper", ".exact")) and "vlsupport" in module] == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_of_compile_reach_the_search(name):
    package = importlib.import_module(f"vlsupport.{name}")
    assert package.family.obstacles(package.example(**EXAMPLES[name])) == []


def test_compile_leaves_out_no_problem():
    assert sorted(name for group in GROUPS for name in group) == sorted(PROBLEMS)


def test_compile_refuses_an_unknown_problem(capsys):
    assert exit_code("compile", "tps") == 2
    assert "The nearest is 'tsp'" in capsys.readouterr().err


@pytest.mark.parametrize(("flags", "times"), [([], 1), (["--no-compile"], 0)])
def test_init_compiles_unless_told_not_to(flags, times, tmp_path, monkeypatch):
    calls = []
    monkeypatch.delenv("VLSUPPORT_COMPILE")
    monkeypatch.setattr(init, "compile_ahead", lambda: calls.append((tmp_path / "notebooks").is_dir()))
    assert exit_code("init", tmp_path, *flags) == 0
    assert calls == [True] * times


def test_compiling_is_told_once_and_never_in_a_notebook(capsys, monkeypatch):
    def told(*kernels, progress=True):
        def method(*_):
            for kernel in kernels:
                kernel()
            return Outcome()

        replace(tsp.family, methods={"modern": method}).solve(tsp.example(5), progress=progress)
        out, err = capsys.readouterr()
        assert out == ""
        return err.count(COMPILING)

    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    kernels = [numba.njit(lambda: 1) for _ in range(4)]
    assert [told(*kernels[:2]), told(*kernels[:2]), told(kernels[2], progress=False)] == [1, 0, 0]
    monkeypatch.setitem(sys.modules, "ipykernel", ModuleType("ipykernel"))
    assert told(kernels[3]) == 0


def test_modules_and_names_load_when_they_are_asked_for():
    probe = "from vlsupport import refuse; print(refuse.paper.ga.__name__)"
    assert subprocess.check_output([sys.executable, "-c", probe], text=True).strip() == "vlsupport.refuse.paper.ga"
    assert {"example", "paper", "exact", "solve"} <= set(dir(recycling))
    assert "example(fixed_cost" in pydoc.render_doc(recycling, renderer=pydoc.plaintext)
    assert not hasattr(tsp, "papers") and not hasattr(importlib.import_module("vlsupport.rounds"), "paper")


def test_methods_can_be_sent_to_another_process():
    methods = pickle.loads(cloudpickle.dumps(tsp.family.methods))
    assert list(methods) == ["modern", "exact", "paper"] and "best" not in methods
    assert methods["paper"] is tsp.paper.solve and methods["exact"].__wrapped__ is tsp.exact.solve


def test_loading_is_not_the_searchs_to_pay(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("vlsupport.core.budget.perf_counter", lambda: now[0])
    budget = Budget(seconds=5)
    with budget.paused():
        now[0] += 60
    now[0] += 1
    assert budget.seconds_left == 4
