"""How long a user waits: for the command line, a solve, a notebook at `quick` scale, a slider, and Ctrl-C.

python -m tests.benchmarks.waiting [--only start solve quick slider ctrl-c] [--against CHECKOUT]

It takes about a quarter of an hour. `--against` also times each solve in another checkout, in turn with this one.
`--only tsp` chooses a problem in every set, and `--only solve-tsp` its solves alone.
"""

import argparse
import compileall
import json
import os
import shutil
import signal
import statistics
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import nbformat

from tests.benchmarks import harness
from vlsupport import PAPERS, PROBLEMS, facilities, packaging, parking, pmedian, recycling, refuse, rounds, tsp
from vlsupport.core.datasets import DATA, HOME
from vlsupport.core.places import scattered
from vlsupport.packaging.paper.standin import stand_in
from vlsupport.recycling.paper.standin import random_region
from vlsupport.study import notebooks

STARTS = {"import": ["-c", "import vlsupport"], "--help": ["-m", "vlsupport", "--help"]}
LIMITS = {"start": 1, "quick": 20, "slider": 1, "ctrl-c": 1}  # seconds
PRESSED_AFTER = (0.2, 1.5, 4)  # seconds: during the set-up, the first stage and the search

# Each slider goes through all its values and stays on its last, which is mostly the slowest.
MOVE_SLIDERS = """
import gc, time, ipywidgets
def move_sliders():
    sliders = [thing for thing in gc.get_objects() if type(thing) is ipywidgets.SelectionSlider]
    for slider in sorted(sliders, key=lambda slider: slider.description):
        for value in slider.options:
            if value != slider.value:
                start, slider.value = time.perf_counter(), value
                yield time.perf_counter() - start
print(list(move_sliders()))
"""


def timed(action):
    start = perf_counter()
    action()
    return [perf_counter() - start]


def processor_seconds(command, folder):
    """User and system time, which other work on the machine disturbs less than it does the clock."""
    environment = os.environ | {"PYTHONPATH": folder, "NUMBA_CACHE_DIR": str(Path(folder, "cache"))}
    before = os.times()
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def solve_waits(name, checkout):
    """The first solve of the small example after an install, and a later one with next to no search."""
    if not Path(checkout, "vlsupport", name).is_dir():
        return {"first": float("nan"), "later": float("nan")}
    command = [sys.executable, "-m", "vlsupport", "solve", name, DATA / "examples" / name]
    with TemporaryDirectory() as folder:
        package = Path(folder, "vlsupport")
        shutil.copytree(Path(checkout, "vlsupport"), package, ignore=shutil.ignore_patterns("__pycache__"))
        compileall.compile_dir(package, quiet=1)  # as pip does
        first = processor_seconds(command, folder)
        later = [processor_seconds([*command, "--iterations", "1"], folder) for _ in range(3)]
    return {"first": first, "later": statistics.median(later)}


def slider_waits(paper):
    notebook = notebooks.load(paper)
    last = next(k for k, cell in enumerate(notebook.cells) if "study.explore(" in cell.source)
    notebook.cells[last + 1 :] = [nbformat.v4.new_code_cell(MOVE_SLIDERS)]
    return json.loads(notebooks.execute(notebook, {"scale": "quick"}).cells[-1].outputs[-1].text)


def largest(name):
    """The package, and a problem of the largest size that the other benchmarks solve."""
    if name == "refuse":
        stops = scattered(10_001, 0).assign(kind=["depot"] + 10_000 * ["stop"], demand=[0] + 10_000 * [5])
        return refuse, refuse.read(stops, capacity=100)
    if name == "packaging":
        return packaging, stand_in(0, 350, 350, 300, vehicles=700)
    if name == "recycling":
        return recycling, recycling.read(random_region(2000, 200, 20, seed=0))
    if name == "facilities":
        return facilities, facilities.example(5000, 100)
    if name == "rounds":
        return rounds, rounds.example(3000)
    if name == "tsp":
        return tsp, tsp.example(1000)
    customers, sites = scattered(10_000, 0), scattered(1000, 1)
    if name == "pmedian":
        return pmedian, pmedian.read({"customers": customers, "sites": sites}, p=50)
    return parking, parking.read({"customers": customers, "lots": sites.assign(kind=["depot"] + 999 * ["lot"])}, p=50)


def ctrl_c_waits(name):
    """From the signal to the checked result. An alarm sends it, since a thread could not run beside compiled code."""
    package, problem = largest(name)
    package.solve(problem, seconds=2)  # load the compiled code
    signal.signal(signal.SIGALRM, lambda *_: signal.raise_signal(signal.SIGINT))
    waits = []
    for pressed in PRESSED_AFTER:
        start = perf_counter()
        signal.setitimer(signal.ITIMER_REAL, pressed)
        assert package.solve(problem, seconds=60).interrupted
        waits.append(perf_counter() - start - pressed)
    return waits


def measure(set, what, seed=0, against=None, name=None):
    if set == "solve":
        theirs = solve_waits(what, against) if against else {}
        return solve_waits(what, HOME) | {f"their {wait}": seconds for wait, seconds in theirs.items()}
    if set == "start":
        waits = timed(lambda: subprocess.run([sys.executable, *STARTS[what]], check=True, capture_output=True))
    elif set == "quick":
        waits = timed(lambda: notebooks.execute(notebooks.load(what), {"scale": "quick"}))
    else:
        waits = slider_waits(what) if set == "slider" else ctrl_c_waits(what)
    return {"waits": waits}


def report(results):
    is_solve = results["set"] == "solve"
    parts = (solve_report, results[is_solve]), (other_report, results[~is_solve])
    return "\n\n".join(part(rows) for part, rows in parts if len(rows))


def solve_report(results):
    table = results.groupby("what", sort=False)[list(results.filter(regex="first|later"))].median()
    if "their first" in table:
        for wait in ("first", "later"):
            table[f"{wait}, as a share"] = table[wait] / table[f"their {wait}"]
    return "Processor seconds of `vlsupport solve`\n\n" + harness.markdown(table.round(2).reset_index())


def other_report(results):
    waits = results.explode("waits").astype({"waits": float}).groupby(["set", "what"], sort=False)["waits"]
    table = waits.agg(["count", "median", "max"]).round(2).reset_index()
    return "Seconds\n\n" + harness.markdown(table.assign(target=table["set"].map(LIMITS)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(add_help=False)
    parser.add_argument("--against", type=os.path.abspath)
    options, sys.argv[1:] = parser.parse_known_args()
    if options.against and not Path(options.against, "vlsupport").is_dir():
        parser.error(f"{options.against} is no checkout: it has no folder vlsupport")
    solves = [{"set": "solve", "what": name, "name": f"solve-{name}", "against": options.against} for name in PROBLEMS]
    runs = [solve | {"seed": seed} for solve in solves for seed in harness.SEEDS]
    runs += [{"set": "start", "what": what, "seed": seed} for what in STARTS for seed in harness.SEEDS]
    runs += [{"set": "quick", "what": paper, "seed": seed} for paper in PAPERS for seed in harness.SEEDS]
    runs += [{"set": "slider", "what": paper} for paper in PAPERS]
    runs += [{"set": "ctrl-c", "what": name, "fresh": True} for name in PROBLEMS]
    harness.main("waiting", runs, measure, report)
