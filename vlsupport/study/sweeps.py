"""Run a function for every combination of parameters, on all cores."""

from collections.abc import Callable, Iterable, Mapping
from itertools import product
from typing import Any

import pandas as pd
from joblib import Parallel, delayed

from vlsupport.budget import CATCH_INTERRUPTS
from vlsupport.progress import progress_bar
from vlsupport.result import Result

DEFAULTS = {"scheduler": ""}


def use_scheduler(address: str) -> None:
    """Send all later sweeps to the Dask scheduler at `address`. With "" they run on this machine's cores."""
    DEFAULTS["scheduler"] = address


def sweep(run: Callable[..., Any], /, *, workers: int = -1, **grid: Iterable[Any]) -> pd.DataFrame:
    """Call `run` with each combination of the grid's values, and gather a tidy table.

    `sweep(run, rate=[0.1, 0.2], seed=range(10))` makes twenty calls. An axis given as a dict passes its values to
    `run` and shows its keys in the table. `run` returns a `Result`, a dict, a number (the column `cost`), or a
    DataFrame for several rows. All randomness must come from an axis such as `seed`: then the table is the same for
    any number of `workers`.
    """
    axes = [list(axis.items()) if isinstance(axis, Mapping) else [(v, v) for v in axis] for axis in grid.values()]
    points = [dict(zip(grid, point, strict=True)) for point in product(*axes)]
    calls = (delayed(run_once)(run, {name: value for name, (_, value) in point.items()}) for point in points)
    rows = []
    with progress_bar(len(points), "sweep") as bar:
        for point, found in zip(points, Parallel(workers, return_as="generator")(calls), strict=True):
            rows += [{**{name: label for name, (label, _) in point.items()}, **row} for row in found]
            bar.update()
    return pd.DataFrame(rows)


def run_once(run: Callable[..., Any], arguments: dict[str, Any]) -> list[dict[Any, Any]]:
    token = CATCH_INTERRUPTS.set(False)
    try:
        found = run(**arguments)
    finally:
        CATCH_INTERRUPTS.reset(token)
    if isinstance(found, Result):
        return [{"status": found.status, "cost": found.cost, "bound": found.bound}]
    if isinstance(found, pd.DataFrame):
        return found.to_dict("records")
    return [dict(found) if isinstance(found, Mapping) else {"cost": found}]
