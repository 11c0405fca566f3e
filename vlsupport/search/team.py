"""Several cores for one search. Compiled code lets other threads run, so the workers are threads."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from vlsupport.core.budget import Budget

Answer = TypeVar("Answer")
USUAL_SPEED = 250_000  # iterations a second


def together(jobs: Sequence[Callable[[], Answer]]) -> list[Answer]:
    """Run the jobs at once. Each must have a generator of its own, so that no answer hangs on which is the faster."""
    if len(jobs) == 1:
        return [jobs[0]()]
    with ThreadPoolExecutor(len(jobs)) as threads:
        running = [threads.submit(job) for job in jobs]
        while wait(running, timeout=0.05).not_done:  # only this thread can answer Ctrl-C, so it must wake
            pass
    return [job.result() for job in running]


def expected_iterations(budget: Budget, workers: int) -> float:
    """A rough guess, by which to plan the stages of a search."""
    return min(budget.iterations or math.inf, budget.seconds_left * USUAL_SPEED * workers)


def portion(budget: Budget, of_iterations: float, of_seconds: float) -> Budget:
    """Such shares of the whole budget, but no more seconds than are left."""
    iterations = budget.iterations and max(1, int(of_iterations * budget.iterations))
    return budget.part(min(1.0, of_seconds * (budget.seconds or 0) / (budget.seconds_left or 1)), iterations)
