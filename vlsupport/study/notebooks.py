"""Running the notebooks with papermill."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill

WIDGET = "application/vnd.jupyter.widget-view+json"


def execute(source: Path, target: Path, parameters: Mapping[str, Any]) -> None:
    """Run a notebook, and write it with its outputs to `target`."""
    os.environ["VLSUPPORT_PROGRESS"] = "0"
    notebook = papermill.execute_notebook(source, None, dict(parameters), kernel_name="python3", progress_bar=False)
    nbformat.write(tidy(notebook), target)


def tidy(notebook: Any) -> Any:
    """Drop what belongs to one run on one machine: timings, paths, and widgets whose kernel is gone."""
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    notebook.cells = [cell for cell in notebook.cells if "injected-parameters" not in cell.metadata.get("tags", [])]
    for count, cell in enumerate((cell for cell in notebook.cells if cell.cell_type == "code"), 1):
        cell.execution_count = count
        for output in cell.outputs:
            output.get("data", {}).pop(WIDGET, None)
            if "execution_count" in output:
                output.execution_count = count
    for cell in notebook.cells:
        cell.metadata = {"tags": cell.metadata.tags} if cell.metadata.get("tags") else {}
    return notebook
