"""`vlsupport compile`: do now the compiling that the first solve of each problem would wait for."""

import importlib
from time import perf_counter
from typing import Annotated

import typer

from vlsupport import PROBLEMS
from vlsupport.core.errors import InputError, counted, unknown

# Those of one group share code, which one process then compiles once. The slowest come first.
GROUPS = ("refuse", "packaging"), ("parking", "pmedian", "tsp"), ("rounds",), ("facilities",), ("recycling",)
# The usual examples of these are so small that some steps run uncompiled, or a proof ends the search before them.
EXAMPLES = {
    "facilities": {"customers": 150, "sites": 15},
    "parking": {"lots": 50, "customers": 50},
    "pmedian": {"p": 40, "customers": 300},
    "tsp": {"stops": 100},
}
ITERATIONS = 3


def compile_ahead(
    problems: Annotated[list[str] | None, typer.Argument(help=f"Any of {', '.join(PROBLEMS)}; all by default.")] = None,
) -> None:
    """Compile the solvers now, so that no later solve has to. It is needed once for each install or upgrade."""
    from joblib import Parallel, cpu_count, delayed

    if faults := [unknown("problem", name, PROBLEMS) for name in problems or () if name not in PROBLEMS]:
        raise InputError(*faults)
    jobs = [chosen for group in GROUPS if (chosen := [name for name in group if name in (problems or PROBLEMS)])]
    cores, start = min(cpu_count(), len(jobs)), perf_counter()
    what = counted(sum(map(len, jobs)), "problem")
    typer.echo(f"Compiling the solvers of {what} on {counted(cores, 'core')}. Each takes some seconds.", err=True)
    for names in Parallel(cores, return_as="generator_unordered")(map(delayed(solve_examples), jobs)):
        typer.echo(f"Ready after {perf_counter() - start:.0f} s: {', '.join(names)}.", err=True)


def solve_examples(names: list[str]) -> list[str]:
    """A few iterations of each heuristic, which leave its machine code in the cache. `exact` is HiGHS's work."""
    from vlsupport.core.places import scattered

    for name in names:
        package = importlib.import_module(f"vlsupport.{name}")
        problem = package.example(**EXAMPLES.get(name, {}))
        result = package.solve(problem, iterations=ITERATIONS)
        if package.family.routing and result.plan:
            package.solve(problem, iterations=ITERATIONS, start=result)
        if name == "refuse":  # its example has one-way streets, and without them another search takes over
            town = scattered(100, seed=0).assign(kind=["depot"] + ["stop"] * 99, demand=[0] + [1] * 99)
            package.solve(package.read(town, capacity=9, trucks=3), iterations=ITERATIONS)
        if "paper" in package.family.methods:
            package.solve(problem, "paper", iterations=ITERATIONS)
    return names
