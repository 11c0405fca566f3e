"""What each idea of the search for plain trips buys: the gap at equal time, with that one idea taken out.

python -m tests.benchmarks.ideas [--cores 2]
"""

import math
from unittest.mock import patch

from numba.core.caching import NullCache

from tests.benchmarks import harness
from tests.benchmarks.harness import BENCHMARKS, markdown
from vlsupport import refuse
from vlsupport.core.compiling import jit
from vlsupport.search import choice
from vlsupport.search.trips import annealing, search

SECONDS = 6
INSTANCES = (
    "X-n200-k36",
    "X-n214-k11",
    "X-n251-k28",
    "X-n303-k21",
    "X-n322-k28",
    "X-n376-k94",
    "X-n401-k29",
    "X-n469-k138",
)
WITHOUT = {
    "nothing": (search, "DRIFT", search.DRIFT),
    "the search for plain trips": (choice, "LONGEST_TRIP", 0),
    "small moves": (annealing, "MOVES", 0),
    "overloads on the way": (annealing, "LEAST_PRICE", 1000.0),
    "further tries": (search, "SLOW", math.inf),
    "keeping a worse try": (search, "DRIFT", 0.0),
}


def measure(set, without, seed):
    iterate, best, gaps = annealing.iterate, harness.best_known("cvrp"), {}
    if without == "small moves":  # compiled code holds its constants, so it is compiled afresh and not stored
        iterate = jit(iterate.py_func, vectors=False)
        iterate._cache = NullCache()
    with patch.object(*WITHOUT[without]), patch.object(annealing, "iterate", iterate):
        for name in INSTANCES:
            result = refuse.solve(refuse.read(BENCHMARKS / "cvrp" / f"{name}.vrp"), seed=seed, seconds=SECONDS)
            gaps[name] = harness.gap(result.cost, best[name])
    return gaps


def report(results):
    gaps = results.groupby("without", sort=False)[list(INSTANCES)].mean()
    more = gaps - gaps.loc["nothing"]
    table = gaps.assign(mean=gaps.mean(axis=1), more=more.mean(axis=1), standard_error=more.sem(axis=1))
    return f"Gap in percent after {SECONDS} s:\n\n{markdown(table.round(2).reset_index())}"


if __name__ == "__main__":
    runs = [{"set": "ideas", "without": idea, "seed": seed} for idea in WITHOUT for seed in harness.SEEDS]
    harness.main("ideas", runs, measure, report)
