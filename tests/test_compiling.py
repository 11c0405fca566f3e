import gc
import json
import os
import shutil
import subprocess
import sys

import numba
import numpy as np
import pytest

from vlsupport.core import compiling, shortcuts
from vlsupport.core.arrays import compiled, compiled_unless_tiny, inlined, inner, outlined
from vlsupport.core.datasets import HOME, PACKAGE
from vlsupport.core.loops import nonzero, sum_of
from vlsupport.operators.draws import shuffle
from vlsupport.pmedian.modern.relaxation import Rules

HEAD = "from vlsupport.core.arrays import compiled\n"
PROBE = "from vlsupport.caller import twice; print(twice(), len(twice.stats.cache_hits))"


@pytest.mark.slow
def test_a_caller_is_compiled_again_when_only_its_callee_changes(tmp_path):
    package = shutil.copytree(PACKAGE, tmp_path / "vlsupport", ignore=shutil.ignore_patterns("__pycache__"))
    caller = "from vlsupport.callee import number\n@compiled\ndef twice():\n    return 2 * number()\n"
    (package / "caller.py").write_text(HEAD + caller)

    def result_and_hits(number):
        (package / "callee.py").write_text(f"{HEAD}@compiled\ndef number():\n    return {number}\n")
        return subprocess.check_output([sys.executable, "-B", "-c", PROBE], cwd=tmp_path, text=True).split()

    assert [result_and_hits(number) for number in (1, 1, 5)] == [["2", "0"], ["2", "1"], ["10", "0"]]


def test_the_readers_and_the_drawing_are_no_reason_to_compile_again():
    relevant = compiling.relevant("vlsupport.recycling.modern.annealing")
    assert {"vlsupport.recycling.flows.paths", "vlsupport.operators.draws", "vlsupport.core.shortcuts"} <= relevant
    assert "vlsupport.io.reader" in compiling.reachable("vlsupport.recycling.modern.annealing") - relevant


def test_the_shortcuts_have_been_tried_on_the_locked_numba():
    assert f"numba=={numba.__version__}\n" not in (HOME / "requirements.lock").read_text() or compiling.SHORTCUTS


@pytest.mark.slow
def test_another_numba_compiles_without_the_shortcuts(tmp_path):
    probe = """
import sys, numba, numpy as np
numba.__version__ = "99.0.0"
from vlsupport.operators.draws import shuffle
shuffle(items := np.arange(6), np.random.default_rng(0))
print(items.tolist(), "vlsupport.core.shortcuts" in sys.modules)
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", probe], env=environment, text=True)
    shuffle(items := np.arange(6), np.random.default_rng(0))
    assert printed == f"{items.tolist()} False\n"


@pytest.fixture
def no_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))


@inlined
def share(part, whole):
    return part / whole


@compiled
def chosen(rules, other):
    if not rules.most:
        other = other.copy()
    return rules.kept if rules.most else other


@inner
def step_back(place):
    return place - 1


@outlined
def before(values, place):
    return values[step_back(place)]


def test_borrowed_arrays_are_neither_freed_nor_kept(no_cache):
    @compiled
    def both(rules, other):
        return chosen(rules, other), chosen(Rules(np.ones(2), 0, 1), other), other

    values, other = np.arange(3.0), np.zeros(2)
    for most in (1, 0):
        counts = sys.getrefcount(values), sys.getrefcount(other)
        made = both(Rules(values, 0, most), other)
        assert [array.tolist() for array in made] == [[0, 1, 2] if most else [0, 0], [1, 1], [0, 0]]
        del made
        assert (sys.getrefcount(values), sys.getrefcount(other)) == counts
    assert chosen.signatures == []  # it was only a helper


def test_helpers_keep_their_errors_their_printing_and_their_narrow_numbers(no_cache, capsys):
    @compiled
    def tell(value):
        print("value", value)

    @compiled
    def run(values, places, whole):
        tell(before(values, places[0]))
        return share(1, whole)

    assert run(np.arange(5), np.zeros(1, np.uint32), 4) == 0.25
    assert capsys.readouterr().out == "value 4\n"
    with pytest.raises(ZeroDivisionError):
        run(np.arange(5), np.zeros(1, np.uint32), 0)


def test_a_users_own_code_is_compiled_as_ever_also_after_a_failure(no_cache):
    with pytest.raises(numba.TypingError):
        compiled(lambda: nonzero("no array") + object())()
    assert gc.isenabled()
    users = numba.njit(lambda values: sum_of(values) + len(nonzero(values)))
    assert users(np.array([0, 1.5, 2])) == 5.5
    assert not isinstance(users.overloads[users.signatures[0]].library, shortcuts.Library)


def doubled(values):
    return 2 * sum_of(values)


def test_a_step_is_compiled_once_its_arguments_are_large_or_it_is_called_often(no_cache):
    tiny, large = np.ones(shortcuts.TINY), np.ones(shortcuts.TINY + 1)
    for_size, for_time = compiled_unless_tiny(doubled), compiled_unless_tiny(doubled)
    assert (for_size(tiny), for_time(tiny)) == (2 * len(tiny), 2 * len(tiny))
    assert for_size.signatures == for_time.signatures == []
    assert for_size(large) == 2 * len(large) and for_size.signatures
    for_time.patience = 1e-9
    assert for_time(tiny) == for_time(tiny) and for_time.signatures
    later = compiled_unless_tiny(doubled)  # as in the next process
    assert later(tiny) == 2 * len(tiny) and later.stats.cache_hits


TINY_SOLVES = """
import importlib, json
from vlsupport.recycling.paper.standin import random_region
def solves():
    for name, size in {
        "pmedian": lambda k: {"p": 2 + k, "customers": 14, "seed": k},
        "parking": lambda k: {"p": [None, 3, 5][k], "lots": 8, "customers": 10, "seed": k},
        "facilities": lambda k: {"customers": 8, "sites": 4, "instance": k},
        "recycling": lambda k: random_region(9, 5, 2, k),
        "tsp": lambda k: {"stops": 12, "seed": k},
    }.items():
        package = importlib.import_module(f"vlsupport.{name}")
        for k in range(3):
            problem = package.read(size(k)) if name == "recycling" else package.example(**size(k))
            result = package.solve(problem, iterations=4, seed=k)
            yield [result.cost, result.bound, result.plan, result.history.to_numpy().tolist()]
"""


@pytest.mark.slow
def test_tiny_problems_give_the_same_as_plain_python_and_compiled(monkeypatch):
    script = TINY_SOLVES + "print(json.dumps(list(solves())))"
    printed = subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"NUMBA_DISABLE_JIT": "1"})
    monkeypatch.setattr(shortcuts, "TINY", 0)
    exec(TINY_SOLVES, scope := {})
    assert json.loads(printed) == list(scope["solves"]())
