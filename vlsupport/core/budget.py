"""When a search must stop: after so many iterations or seconds, or at Ctrl-C."""

import math
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import perf_counter

from numba.core import event

from vlsupport.core.errors import InputError
from vlsupport.core.options import is_kind, require_whole

__all__ = ["Budget"]

# A sweep turns this off: a run cut short must not pass for a finished one.
CATCH_INTERRUPTS = ContextVar("catch_interrupts", default=True)


class CompileClock(event.Listener):
    """Adds up the time that numba spends compiling or loading code, which is not the search's to pay."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._starts: list[float] = []

    def on_start(self, _: object) -> None:
        self._starts.append(perf_counter())

    def on_end(self, _: object) -> None:
        start = self._starts.pop() if self._starts else perf_counter()
        if not self._starts:  # compilations nest; count the outermost
            self.seconds += perf_counter() - start


class Budget:
    """A search asks `over(done)` between short bursts of work, and tells `record` of each better cost."""

    def __init__(self, iterations: int | None = None, seconds: float | None = None) -> None:
        if iterations is not None:
            require_whole(1, iterations=iterations)
        if seconds is not None and not (is_kind(seconds, "float") and 0 < seconds < math.inf):
            raise InputError(f"seconds must be a number above 0, not {seconds!r}.")
        self.iterations: int | None = iterations
        self.seconds: float | None = seconds
        self.interrupted = False
        self.history: list[tuple[int, float]] = []
        self.on_progress: Callable[[Budget, float], None] | None = None
        self.compiling = CompileClock()
        self._whole: Budget | None = None
        self._start = perf_counter()

    def default(self, iterations: int | None = None, seconds: float | None = None) -> None:
        """The method's own budget, used when the caller set none."""
        if self.iterations is None and self.seconds is None:
            self.iterations = iterations
            self.seconds = seconds

    def part(self, share: float, iterations: int | None = None) -> "Budget":
        """A budget for one stage: `share` of the seconds left, and its own `iterations`. It ends when this one does."""
        part = Budget(iterations, None if self.seconds is None else max(share * self.seconds_left, 1e-9))
        part._whole, part.compiling = self, self.compiling
        part._start -= self.compiling.seconds
        return part

    @property
    def elapsed(self) -> float:
        return perf_counter() - self._start - self.compiling.seconds

    @property
    def seconds_left(self) -> float:
        return math.inf if self.seconds is None else max(0.0, self.seconds - self.elapsed)

    def used(self, done: int = 0) -> float:
        """The share of the budget that is spent after `done` iterations, from 0 to 1."""
        by_count = done / self.iterations if self.iterations else 0.0
        by_clock = self.elapsed / self.seconds if self.seconds else 0.0
        return min(1.0, max(by_count, by_clock))

    def over(self, done: int = 0) -> bool:
        used = self.used(done)
        if self.on_progress:
            self.on_progress(self, used)
        return self.interrupted or used >= 1 or (self._whole is not None and self._whole.over())

    def record(self, iteration: int, cost: float) -> None:
        """Note `cost` if it is the best so far."""
        if cost < (self.history[-1][1] if self.history else math.inf):
            self.history.append((iteration, float(cost)))

    @contextmanager
    def running(self) -> Iterator[None]:
        """Start the clock. In here the first Ctrl-C ends the search with its best plan, and a second one aborts."""
        catch = CATCH_INTERRUPTS.get() and threading.current_thread() is threading.main_thread()
        previous = signal.signal(signal.SIGINT, self._interrupt) if catch else None
        self._start = perf_counter()
        try:
            with event.install_listener("numba:compiler_lock", self.compiling):
                yield
        finally:
            if catch:
                signal.signal(signal.SIGINT, previous)

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Stop the clock while code loads, as it stops for compiling."""
        self.compiling.on_start(None)
        try:
            yield
        finally:
            self.compiling.on_end(None)

    def _interrupt(self, *_: object) -> None:
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True
