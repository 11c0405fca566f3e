"""Doubts about an input that do not stop it from being read."""

import warnings
from collections.abc import Sequence

NOTES_SHOWN = 10


class InputWarning(UserWarning):
    """The input can be used, but may not say what its author meant."""


def note(*doubts: str) -> None:
    if doubts:
        more = [f"... and {len(doubts) - NOTES_SHOWN} more"] if len(doubts) > NOTES_SHOWN else []
        warnings.warn("\n".join([*doubts[:NOTES_SHOWN], *more]), InputWarning, stacklevel=2)


def listed(names: Sequence[str]) -> str:
    """Some ids for a message."""
    more = f" and {len(names) - NOTES_SHOWN} more" if len(names) > NOTES_SHOWN else ""
    return ", ".join(f"'{name}'" for name in names[:NOTES_SHOWN]) + more
