"""The errors that users are meant to see."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

FAULTS_SHOWN, NAMES_SHOWN = 50, 10


class Faults(ValueError):
    """One error that lists everything found wrong, so that it can all be mended in one go."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return self.faults[0]
        return "\n".join([f"{len(self.faults)} faults:", *first_lines([f"- {fault}" for fault in self.faults])])


class InputError(Faults):
    """A table, setting or parameter cannot be used."""


class PlanError(Faults):
    """A plan breaks the rules of its problem."""


class OperatorError(Faults):
    """A plugged-in operator made an invalid individual."""


def unknown(what: str, name: object, valid: Iterable[str]) -> str:
    """Say that `name` is not known, and which valid name is nearest to it."""
    choices = list(valid)
    if not choices:
        return f"Unknown {what} '{name}': there are none."
    nearest = get_close_matches(str(name), choices, n=1, cutoff=0)[0]
    return f"Unknown {what} '{name}'. The nearest is '{nearest}' (valid: {', '.join(choices)})."


def first_lines(lines: Sequence[str], most: int = FAULTS_SHOWN) -> list[str]:
    """At most so many lines, and then one that counts the rest."""
    return [*lines[:most], f"... and {len(lines) - most} more"] if len(lines) > most else list(lines)


def listed(names: Sequence[str]) -> str:
    """Some ids for a message."""
    more = f" and {len(names) - NAMES_SHOWN} more" if len(names) > NAMES_SHOWN else ""
    return ", ".join(f"'{name}'" for name in names[:NAMES_SHOWN]) + more


def counted(count: int, noun: str) -> str:
    """1 stop, or 2 stops."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
