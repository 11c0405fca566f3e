"""Stops a notebook on an unknown or ill-typed parameter, which papermill lets through with a warning at most."""

import ast
from collections.abc import Collection, Mapping
from typing import Any

from vlsupport.errors import InputError, unknown
from vlsupport.options import KINDS, is_kind

SCALES = ("full", "quick")


def check_parameters(**choices: Collection[Any]) -> None:
    """Call this in the cell after the parameters. Keywords list the values that a parameter may take."""
    from IPython import get_ipython

    shell = get_ipython()
    if shell is None:
        raise RuntimeError("check_parameters works only inside a notebook.")
    if not any(shell.user_ns["In"]):  # nbval keeps no history of cells, and it passes no parameters either
        return None
    given: list[str] = []
    for source in reversed(shell.user_ns["In"]):
        if declared := declared_in(source):
            values = {name: shell.user_ns[name] for name in (*declared, *given)}
            return validate(declared, values, choices)
        if source.startswith("# Parameters\n"):  # the cell that papermill injects
            given += [ast.unparse(line.targets[0]) for line in ast.parse(source).body if isinstance(line, ast.Assign)]
    raise InputError("Run the cell of parameters first.")


def declared_in(source: str) -> dict[str, str]:
    """The name and type of each parameter, if this is the parameters cell: the one that declares `output_dir`."""
    if "output_dir:" not in source:
        return {}
    lines = [line for line in ast.parse(source).body if isinstance(line, ast.AnnAssign)]
    return {ast.unparse(line.target): ast.unparse(line.annotation) for line in lines}


def validate(declared: Mapping[str, str], values: Mapping[str, Any], choices: Mapping[str, Collection[Any]]) -> None:
    choices = {"scale": SCALES, **choices}
    faults = []
    for name, value in values.items():
        if name not in declared:
            faults.append(unknown("parameter", name, declared))
        elif not fits(value, declared[name]):
            faults.append(f"The parameter '{name}' must be {describe(declared[name])}, not {value!r}.")
        elif name in choices and value not in choices[name]:
            faults.append(unknown(name, value, map(str, choices[name])))
    if faults:
        raise InputError(*faults)


def fits(value: Any, annotation: str) -> bool:
    if annotation.startswith("list["):
        return isinstance(value, list) and bool(value) and all(fits(item, annotation[5:-1]) for item in value)
    return is_kind(value, annotation)


def describe(annotation: str) -> str:
    if annotation.startswith("list["):
        return f"a list, each item {describe(annotation[5:-1])} (papermill takes lists with -y, not -p)"
    return KINDS[annotation][1]
