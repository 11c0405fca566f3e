"""A stored run is used again only while nothing that it depends on has changed."""

import os
import subprocess
import sys
import threading
import types

import numpy as np
import pytest

from vlsupport import InputError, refuse
from vlsupport.study.fingerprints import fingerprint

# Each defines `run`, with VALUE somewhere in what it uses.
SOURCES = {
    "its code": "def run(): return VALUE",
    "a default": "def run(k=VALUE): return k",
    "a global": "k = VALUE\ndef run(): return [k for _ in range(2)]",
    "a closure": "run = (lambda k: lambda: k)(VALUE)",
    "a class attribute": "class A: k = VALUE\ndef run(): return A.k",
    "a static method": "class A:\n @staticmethod\n def f(): return VALUE\ndef run(): return A.f()",
    "a class method": "class A:\n @classmethod\n def f(cls): return VALUE\ndef run(): return A.f()",
    "a property": "class A:\n @property\n def k(self): return VALUE\na = A()\ndef run(): return a.k",
    "an inherited method": "class A:\n def f(self): return VALUE\nclass B(A): pass\ndef run(): return B().f()",
    "a callable object": "class A:\n def __call__(self): return VALUE\nrun = A()",
    "a sibling method": "class A:\n def f(self): return VALUE\n def g(self): return self.f()\nrun = A().g",
    "an object's state": "class A: pass\na = A()\na.k = VALUE\ndef run(): return a.k",
    "an object's slot": "class A: __slots__ = ('k',)\na = A()\na.k = VALUE\ndef run(): return a.k",
    "a dataclass's method": "@dataclass\nclass A:\n def f(self): return VALUE\na = A()\ndef run(): return a.f()",
    "an enum": "class A(Enum): K = VALUE\ndef run(): return A.K.value",
    "a named tuple": "class A(NamedTuple):\n k: int\n def f(self): return VALUE\na = A(0)\ndef run(): return a.f()",
    "a cached helper": "@lru_cache\ndef f(): return VALUE\ndef run(): return f()",
    "a compiled helper": "@njit\ndef f(): return VALUE\ndef run(): return f()",
    "a module's function": "mine.f = lambda: VALUE\ndef run(): return mine.f()",
}
IMPORTS = """from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from typing import NamedTuple
from numba import njit
"""


@pytest.fixture
def key_of(monkeypatch):
    def key_of(source):
        script, mine = types.ModuleType("script"), types.ModuleType("mine")
        script.__file__, mine.__file__, script.mine = "script.py", "mine.py", mine
        monkeypatch.setitem(sys.modules, "script", script)
        exec(IMPORTS + source, vars(script))
        return fingerprint(script.run)

    return key_of


@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_the_key_follows_all_that_a_function_uses(source, key_of):
    one, again, other = (key_of(source.replace("VALUE", value)) for value in "112")
    assert one == again != other


def test_the_key_follows_an_operation_as_well_as_a_value(key_of):
    assert key_of("def run(x): return x + 1") != key_of("def run(x): return x - 1")


def test_the_key_ignores_what_a_function_does_not_use(key_of):
    source = "def run(result): return result.cost\ncost = unused = "
    assert key_of(source + "1") == key_of(source + "2")


def test_equal_inputs_have_one_key():
    used = refuse.example()
    refuse.solve(used, "paper", iterations=1)
    assert fingerprint(used) == fingerprint(refuse.example()) != fingerprint(refuse.example(2000))
    assert fingerprint(np.int64(3)) == fingerprint(3) != fingerprint(4)


@pytest.mark.slow
def test_the_key_is_the_same_in_another_process():
    script = """from vlsupport import refuse
from vlsupport.study.fingerprints import fingerprint
class Study:
    methods = {"paper", "modern", "exact"}
    def run(self, method): return method in {"paper", "modern"} and refuse.solve(refuse.example(), method)
print(fingerprint([refuse.solve, refuse.example(), Study().run]))"""
    keys = {
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in "12"
    }
    assert len(keys) == 1


def test_what_has_no_digest_is_named():
    lock = threading.Lock()
    with pytest.raises(InputError, match=r"lock.*has none"):
        fingerprint(lambda: lock)
