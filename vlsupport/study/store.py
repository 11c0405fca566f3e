"""A folder of finished runs, one JSON file each, so that a sweep that was stopped goes on where it left off."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from vlsupport.errors import InputError
from vlsupport.io.atomic import replacing

FORMAT = "vlsupport run"
VERSION = 1

Rows = list[dict[Any, Any]]


@dataclass(frozen=True)
class Slot:
    """Where one run's rows are kept. The file's name is the digest of the run's inputs and code."""

    path: Path
    labels: dict[str, Any]
    code_version: str

    def load(self) -> Rows | None:
        """The stored rows, or None if the run has still to be made."""
        try:
            return read_run(self.path)["rows"]
        except (FileNotFoundError, InputError):  # a file damaged from outside costs one run, not the sweep
            return None

    def save(self, rows: Rows) -> Rows:
        """Store the rows, and return them as they will read back, so that a resumed sweep gives the same table."""
        labels = json.loads(json.dumps(self.labels, default=lambda label: plain(label, or_text=True)))
        run = {"format": FORMAT, "version": VERSION, "code_version": self.code_version, "point": labels, "rows": rows}
        text = json.dumps(run, default=plain)
        with replacing(self.path) as scratch, scratch.open("w", encoding="utf-8") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        return json.loads(text)["rows"]


def plain(value: Any, or_text: bool = False) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if value is pd.NA or or_text:
        return None if value is pd.NA else str(value)
    raise InputError(f"A results folder holds numbers, text, lists and dicts, but a run returned {value!r}.")


def read_run(path: Path) -> dict[str, Any]:
    try:
        run = json.loads(path.read_text(encoding="utf-8"))
    except ValueError:
        run = None
    if not isinstance(run, dict) or run.get("format") != FORMAT:
        raise InputError(f"{path} is not a stored run, or it is damaged.")
    if run["version"] > VERSION:
        raise InputError(f"{path} has format version {run['version']}, which needs a newer vlsupport.")
    return run


def load_results(folder: str | os.PathLike[str]) -> pd.DataFrame:
    """Every run in a results folder, whichever version of the code made it. The column `code_version` says which."""
    if not Path(folder).is_dir():
        raise InputError(f"There is no folder '{folder}'.")
    runs = sorted(map(read_run, Path(folder).glob("run-*.json")), key=lambda run: json.dumps(run["point"]))
    return pd.DataFrame(
        [run["point"] | row | {"code_version": run["code_version"]} for run in runs for row in run["rows"]]
    )
