"""A paper's claims, each with a verdict computed from the run."""

from typing import Any

import pandas as pd
from IPython.display import Markdown, display

COLUMNS = ["source", "claim", "paper", "ours", "rule", "verdict"]
NOT_RUN = "not run"


class Claims:
    """Each method files one claim and shows its verdict. Running a cell again replaces its claims.

    `ran` says whether this run met the claim's conditions. If not, there is no verdict.
    """

    def __init__(self) -> None:
        self._rows: dict[tuple[str, str], list[str]] = {}

    def number(self, source: str, claim: str, *, paper: Any, ours: Any, rule: str, holds: Any, ran: Any = True) -> None:
        """A number on the paper's own data: `reproduced` or `differs`."""
        self._file(source, claim, paper, ours, rule, "reproduced" if holds else "differs", ran)

    def finding(
        self, source: str, claim: str, *, paper: Any, ours: Any, rule: str, holds: Any, ran: Any = True
    ) -> None:
        """A finding over many seeds or on stand-in data: `consistent` or `differs`."""
        self._file(source, claim, paper, ours, rule, "consistent" if holds else "differs", ran)

    def arithmetic(
        self, source: str, claim: str, *, paper: Any, ours: Any, rule: str, holds: Any, ran: Any = True
    ) -> None:
        """Something that must follow from what the paper itself prints: `reproduced` or `erratum`."""
        self._file(source, claim, paper, ours, rule, "reproduced" if holds else "erratum", ran)

    def untestable(self, source: str, claim: str, *, paper: Any, needs: str, ours: Any = "–") -> None:
        """A claim that needs data which the paper does not print."""
        self._file(source, claim, paper, ours, f"needs {needs}", "untestable", ran=True)

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame(list(self._rows.values()), columns=COLUMNS)

    def _file(self, source: str, claim: str, paper: Any, ours: Any, rule: str, verdict: str, ran: Any) -> None:
        paper, ours = (f"{value:.8g}" if isinstance(value, float) else str(value) for value in (paper, ours))
        if ran:
            detail = f"Rule: {rule}. Paper: {paper}. Ours: {ours}."
        else:
            verdict, ours, detail = NOT_RUN, "–", "These parameters do not meet its conditions, so it gets no verdict."
        self._rows[source, claim] = [source, claim, paper, ours, rule, verdict]
        display(Markdown(f"> **{verdict}** · {source}: {claim}.<br>{detail}"))
