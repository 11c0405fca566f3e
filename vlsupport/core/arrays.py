"""Short names for the array types, and the decorator that compiles hot loops."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from vlsupport.core.compiling import jit

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

Function = TypeVar("Function", bound=Callable[..., Any])
INNER: Any = {"_nrt": False, "forceinline": True, "error_model": "numpy"}
PATIENCE = 0.1  # seconds as plain Python, after which a function has shown that it is worth compiling


def compiled(function: Function) -> Function:
    """Turn a function into machine code with numba, and keep that code on disk where a folder is writable."""
    return cast(Function, jit(function))


def compiled_unless_tiny(function: Function) -> Function:
    """Like `compiled`, for a short step that a tiny problem runs as plain Python in less time than compiling takes.

    It must give the very same either way. So it may not sort, sum an array, or take a logarithm: NumPy's differ.
    """
    return cast(Function, jit(function, patience=PATIENCE))


def compiled_without_vectors(function: Function) -> Function:
    """Like `compiled`, for short loops over scattered memory, which vector instructions only slow down."""
    return cast(Function, jit(function, vectors=False))


def inlined(function: Function) -> Function:
    """Like `compiled`, but pasted into each caller: for tiny functions where the call would cost more than the work."""
    return cast(Function, jit(function, inline=True))


def inner(function: Function) -> Function:
    """For helpers of compiled code that make no arrays. Called from Python, they stay ordinary functions.

    numba then need not count references to their arguments, which would be most of their work.
    """
    return cast(Function, register_jitable(**INNER)(function))


def outlined(function: Function) -> Function:
    """Like `inner`, but not pasted into each caller: for a long helper that several call. It compiles sooner."""
    return cast(Function, register_jitable(**INNER | {"forceinline": False})(function))


class ReadOnly:
    """For frozen dataclasses: their arrays are frozen too, so that a validated problem stays valid."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)
