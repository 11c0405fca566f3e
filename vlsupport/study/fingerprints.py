"""Digests that are the same in every process and change when the inputs or the code do."""

import dataclasses
import hashlib
import sysconfig
import types
from collections.abc import Iterator, Mapping
from functools import cache, partial
from typing import Any

import joblib
import numpy as np

from vlsupport import __version__
from vlsupport.datasets import DATA, PACKAGE

INSTALLED = (str(PACKAGE), sysconfig.get_path("stdlib"), sysconfig.get_path("purelib"))


@cache
def code_version() -> str:
    """The package's version, with a digest of its source and data so that an edited checkout counts as new."""
    files = sorted(PACKAGE.rglob("*.py")) + sorted(DATA.rglob("*.csv"))
    return f"{__version__}+{hashlib.sha256(b''.join(file.read_bytes() for file in files)).hexdigest()[:12]}"


def fingerprint(value: Any, within: tuple[int, ...] = ()) -> str:
    """A digest of a value. For a user's function it covers the code, and every variable that the code refers to."""
    if id(value) in within:  # a function that calls itself
        return "itself"
    inner = parts(getattr(value, "py_func", value))
    if inner is None:
        return str(joblib.hash(value))
    digests = [type(value).__name__, *(fingerprint(part, (*within, id(value))) for part in inner)]
    return hashlib.sha256(" ".join(digests).encode()).hexdigest()


def parts(value: Any) -> list[Any] | None:
    """What a value is made of, or None if it is plain data. Pickles will not do: those of functions vary."""
    match value:
        case types.FunctionType() if value.__code__.co_filename.startswith(INSTALLED) and not value.__closure__:
            return [value.__module__, value.__qualname__]
        case types.FunctionType():
            used = [value.__globals__[name] for name in names_in(value.__code__) if name in value.__globals__]
            enclosed = [cell.cell_contents for cell in value.__closure__ or ()]
            return [value.__code__, value.__defaults__, value.__kwdefaults__, enclosed, used]
        case types.CodeType():
            return [value.co_code, value.co_consts, value.co_names, value.co_varnames]
        case types.MethodType():
            return [value.__func__, value.__self__]
        case types.ModuleType():
            return [value.__name__]
        case partial():
            return [value.func, value.args, value.keywords]
        case type():
            return [
                value.__qualname__,
                *(item for item in vars(value).values() if isinstance(item, types.FunctionType)),
            ]
        case Mapping():
            return list(value.items())
        case list() | tuple():
            return list(value)
        case set() | frozenset():
            return sorted(map(fingerprint, value))
        case np.ndarray():
            return [value.shape, str(value.dtype), value.tolist() if value.dtype == object else value.tobytes()]
        case _ if dataclasses.is_dataclass(value):
            return [getattr(value, field.name) for field in dataclasses.fields(value)]
    return None


def names_in(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from names_in(constant)
