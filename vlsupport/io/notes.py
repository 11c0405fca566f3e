"""Doubts about an input that do not stop it from being read."""

import warnings

NOTES_SHOWN = 10


class InputWarning(UserWarning):
    """The input can be used, but may not say what its author meant."""


def note(*doubts: str) -> None:
    if doubts:
        more = [f"... and {len(doubts) - NOTES_SHOWN} more"] if len(doubts) > NOTES_SHOWN else []
        warnings.warn("\n".join([*doubts[:NOTES_SHOWN], *more]), InputWarning, stacklevel=2)
