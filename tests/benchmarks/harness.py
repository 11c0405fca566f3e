"""What the benchmarks share: one core a run, results that survive a stop, and tables for docs/benchmarks.md.

A benchmark is a module that hands `main` its runs, a function that measures one, and a function that reports:

    python -m tests.benchmarks.routing [--only cvrp ...] [--cores 2] [--report]
"""

import argparse
import json
import multiprocessing
import os
import resource
import sys
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

import pandas as pd

BENCHMARKS = Path(__file__).parents[3] / "shared" / "benchmarks"
RESULTS = Path(__file__).parents[2] / "build" / "benchmarks"
SEEDS = (0, 1, 2)


def best_known(family):
    return pd.read_csv(BENCHMARKS / family / "best_known.csv", index_col="instance")["value"].to_dict()


def gap(cost, best):
    """Percent above the best known; NaN for no plan."""
    return float("nan") if cost is None else 100 * (cost - best) / best


def verdict(met):
    return "met" if met else "missed"


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def markdown(table):
    """A DataFrame as a Markdown table, without its index."""
    cells = [
        [f"{cell:.5g}" if isinstance(cell, float) else str(cell) for cell in row] for row in table.astype(object).values
    ]
    return "\n".join("| " + " | ".join(row) + " |" for row in [list(map(str, table)), ["---"] * table.shape[1], *cells])


def main(name, runs, measure, report):
    """Measure each run that has no stored result yet, and print `report(results)`.

    A run is a dict of plain values with a "set"; `measure(**run)` returns a dict. A run with `"fresh": True` gets a
    new process, as a measure of peak memory needs.
    """
    parser = argparse.ArgumentParser(description=f"Benchmark: {name}. Run nothing else meanwhile.")
    parser.add_argument("--only", nargs="+", metavar="WORD", help="only runs that have one of these words as a value")
    parser.add_argument("--seeds", type=int, nargs="+", default=SEEDS, help="only these seeds")
    parser.add_argument("--cores", type=int, default=1, help="runs at a time, each on one core")
    parser.add_argument("--report", action="store_true", help="print the stored results and measure nothing")
    parser.add_argument("--again", action="store_true", help="measure the chosen runs even if they are stored")
    options = parser.parse_args()
    store = RESULTS / f"{name}.jsonl"
    RESULTS.mkdir(parents=True, exist_ok=True)
    chosen = [run for run in runs if not options.only or set(options.only) & set(map(str, run.values()))]
    chosen = [run for run in chosen if run.get("seed", 0) in options.seeds]
    done = stored(store)
    todo = [] if options.report else [run for run in chosen if options.again or key(run) not in done]
    todo.sort(key=lambda run: run.get("seed", 0))  # so that a stop half-way has covered every instance once
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    measure_all([run for run in todo if not run.get("fresh")], measure, store, options.cores, None)
    measure_all([run for run in todo if run.get("fresh")], measure, store, options.cores, 1)
    done = stored(store)
    results = [run | done[key(run)] for run in chosen if key(run) in done]
    print(report(pd.DataFrame(results)) if results else "Nothing is measured yet.")


def measure_all(runs, measure, store, cores, runs_per_process):
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(cores, spawn, max_tasks_per_child=runs_per_process) as pool:
        futures = {pool.submit(measure, **{k: v for k, v in run.items() if k != "fresh"}): run for run in runs}
        for count, future in enumerate(as_completed(futures), 1):
            run = futures[future]
            if error := future.exception():
                print(f"FAILED {run}: {error!r}", file=sys.stderr)
                continue
            with store.open("a") as file:
                print(json.dumps({"run": run, "result": future.result()}, default=float), file=file)
            print(f"{count}/{len(runs)} {run} {future.result()}", file=sys.stderr)


def key(run):
    return json.dumps(run, sort_keys=True)


def stored(store):
    lines = map(json.loads, store.read_text().splitlines() if store.exists() else [])
    return {key(line["run"]): line["result"] for line in lines}
