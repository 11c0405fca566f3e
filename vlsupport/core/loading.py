"""Modules that load when they are first used: a solve needs one method, and the others bring slow libraries."""

import sys
from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any

Function = Callable[..., Any]


class Methods(Mapping[str, Function]):
    """A problem's methods. Each is the `solve` of the module of its name, wrapped in its guard if it has one."""

    def __init__(self, package: str, **guards: Callable[[Function], Function] | None) -> None:
        self.package, self.guards = package, guards

    def __getitem__(self, name: str) -> Function:
        guard, solve = self.guards[name], import_module(f"{self.package}.{name}").solve
        return guard(solve) if guard else solve

    def __iter__(self) -> Iterator[str]:
        return iter(self.guards)

    def __len__(self) -> int:
        return len(self.guards)


def on_demand(package: str, **homes: str) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """A package's `__getattr__` and `__dir__`, for its modules and for the names whose `homes` are given."""

    def find(name: str) -> Any:
        if name in homes:
            return getattr(import_module(f"{package}.{homes[name]}"), name)
        if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
            return import_module(f"{package}.{name}")
        raise AttributeError(f"module '{package}' has no attribute '{name}'")

    def names() -> list[str]:
        module = sys.modules[package]
        return sorted({*vars(module), *homes, *module.family.methods})

    return find, names
