"""numba's disk cache, made to notice a change in any source file that a compiled function can reach.

Left to itself, numba looks only at the function's own file. After an edit or an upgrade, a caller whose file is
unchanged would keep its old callee.
"""

import hashlib
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba

# Before a version is added, run tests/test_compiling.py with it. Any other works too, and takes longer to compile.
SHORTCUTS = numba.__version__.startswith(("0.68.",))
if SHORTCUTS:
    from vlsupport.core.shortcuts import Cache, Kernel
else:
    from numba.core.caching import FunctionCache as Cache  # type: ignore[assignment]

ROOT = Path(__file__).parents[2]
IMPORT = re.compile(r"^ *from (vlsupport[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
DECORATOR = re.compile(r"^ *@(compiled|inlined|inner|outlined|exten|overload|intrinsic)", re.MULTILINE)
PLUMBING = "vlsupport.io", "vlsupport.drawing", "vlsupport.export", "vlsupport.study", "vlsupport.result"


def jit(
    function: Callable[..., Any],
    also: Sequence[str] = (),
    inline: bool = False,
    patience: float = 0.0,
    vectors: bool = True,
) -> Any:
    """numba's `njit`, with the cache. Other threads may run while the function does."""
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    if SHORTCUTS:
        dispatcher: Any = Kernel(function, targetoptions={"nopython": True, "nogil": True, "forceinline": inline})
        dispatcher.patience, dispatcher.vectors = patience, vectors
    else:
        dispatcher = numba.njit(nogil=True, inline="always" if inline else "never")(function)
    with suppress(RuntimeError):  # numba found nowhere to write its cache
        dispatcher._cache = disk = Cache(function)
        if file_of(function.__module__):
            disk._cache_file._source_stamp = "".join(map(digest, [function.__module__, *also]))
    return dispatcher


def jit_beside(function: Callable[..., Any], label: str, also: Sequence[str]) -> Any:
    """A second compilation with its own cache, which depends on `also`: modules that the function never imports."""
    twin = FunctionType(function.__code__, function.__globals__)
    twin.__qualname__ = f"{function.__name__}_{label}"
    return jit(twin, also)


@cache
def digest(module: str) -> str:
    return hashlib.sha256("".join(map(source_of, sorted(relevant(module)))).encode()).hexdigest()


def relevant(module: str) -> set[str]:
    """What is `reachable`, less the plumbing that neither holds compiled code nor is imported by a file that does."""
    found = reachable(module)
    holders = {module, *filter(holds_compiled_code, found)}
    return holders.union(*map(imported_by, holders), (one for one in found if not one.startswith(PLUMBING)))


@cache
def holds_compiled_code(module: str) -> bool:
    return bool(DECORATOR.search(source_of(module)))


def reachable(module: str) -> set[str]:
    """A module of the package, those that it imports, those that they import, and so on."""
    found, waiting = set(), {module}
    while waiting:
        found.add(module := waiting.pop())
        waiting |= imported_by(module) - found
    return found


@cache
def imported_by(module: str) -> set[str]:
    return {
        f"{origin}.{name}" if file_of(f"{origin}.{name}") else origin
        for origin, names in IMPORT.findall(source_of(module))
        for name in re.findall(r"\w+", re.sub(r"#.*| as \w+", "", names))
    }


@cache
def source_of(module: str) -> str:
    file = file_of(module)
    return file.read_text(encoding="utf-8") if file else ""


@cache
def file_of(module: str) -> Path | None:
    if module.partition(".")[0] != "vlsupport" or not module.islower():  # on Windows, `Model` would find model.py
        return None
    place = ROOT.joinpath(*module.split("."))
    return next((file for file in (place / "__init__.py", place.with_suffix(".py")) if file.is_file()), None)
