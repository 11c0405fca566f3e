"""Run a notebook for every combination of its parameters.

The notebook libraries take two seconds to load, which each worker of every other sweep would pay. So they are imported
only where they are used.
"""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from vlsupport.errors import InputError, unknown
from vlsupport.study.parameters import validate
from vlsupport.study.sweeps import labelled, sweep


def sweep_notebook(
    notebook: str | os.PathLike[str],
    tables: str | Sequence[str] = "claims",
    /,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    results: str | os.PathLike[str] | None = None,
    keep_going: bool | None = None,
    **grid: Iterable[Any],
) -> pd.DataFrame:
    """Run a notebook for each combination of its parameters, and stack the named tables of all runs.

    `notebook` is a paper's name, or the path of a notebook that saves its tables under its parameter `output_dir`.
    The other keywords are those of `sweep`. One worker is the default, since a notebook uses all cores itself.
    """
    import nbformat

    from vlsupport.study.notebooks import load, parameters_of

    document, names = load(notebook), [tables] if isinstance(tables, str) else list(tables)
    grid = {name: list(axis) if isinstance(axis, Iterator) else axis for name, axis in grid.items()}
    for name, axis in grid.items():
        for _, value in labelled(name, axis):
            validate(parameters_of(document), {name: value}, {})
    for cell in document.cells:  # old outputs are no input of a run
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    text = nbformat.writes(document)

    def run(**parameters: Any) -> pd.DataFrame:
        return tables_of(text, names, parameters)

    return sweep(run, workers=workers, scheduler=scheduler, results=results, keep_going=keep_going, **grid)


def tables_of(notebook: str, names: Sequence[str], parameters: Mapping[str, Any]) -> pd.DataFrame:
    import nbformat

    from vlsupport.study.notebooks import execute

    with TemporaryDirectory() as folder:
        execute(nbformat.reads(notebook, as_version=4), {**parameters, "output_dir": folder})
        saved = {path.stem: path for path in sorted(Path(folder).rglob("*.csv"))}
        if missing := [unknown("table", name, saved) for name in names if name not in saved]:
            raise InputError(*missing)
        frames = {name: pd.read_csv(saved[name]) for name in names}
    stacked = pd.concat(frames, names=["table", None]).reset_index(level=0)
    # A table's own column must not hide the parameter of the same name.
    return stacked.rename(columns={name: f"{name} in table" for name in parameters})
