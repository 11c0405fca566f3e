"""Progress bars and a word on compiling, for people who are watching."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from numba.core import event
from tqdm.auto import tqdm

if TYPE_CHECKING:
    from vlsupport.core.budget import Budget

COMPILING = "Compiling the solver, which takes some seconds, once. `vlsupport compile` does it ahead for all problems."


class CompileNotice(event.Listener):
    """Says once that compiling is the wait. numba does not tell it of code that comes from the cache."""

    told = False

    def on_start(self, _: object) -> None:
        if not self.told and "ipykernel" not in sys.modules:  # a notebook's output must be the same on every run
            print(COMPILING, file=sys.stderr, flush=True)
        self.told = True

    def on_end(self, _: object) -> None:
        pass


def progress_bar(total: float, label: str, **style: Any) -> tqdm:
    """A bar that appears after a second, in a notebook or on a terminal. `VLSUPPORT_PROGRESS=0` turns it off."""
    watched = "ipykernel" in sys.modules or sys.stderr.isatty()
    wanted = os.environ.get("VLSUPPORT_PROGRESS", "1" if watched else "0") != "0"
    return tqdm(total=total, desc=label, leave=False, delay=1, disable=not wanted, **style)


@contextmanager
def showing_progress(budget: "Budget", label: str) -> Iterator[None]:
    """Show how much of a search's budget is spent, and its best cost so far. Say so if it must compile first."""
    with progress_bar(1, label, bar_format="{l_bar}{bar}| {elapsed}{postfix}", miniters=0) as bar:

        def update(budget: "Budget", used: float) -> None:
            if budget.history:
                bar.set_postfix_str(f"best {budget.history[-1][1]:.8g}", refresh=False)
            bar.update(max(0, used - bar.n))

        budget.on_progress = None if bar.disable else update
        with event.install_listener("numba:compile", CompileNotice()):
            yield
