"""Proofs that loads which may not be split do not fit, with the loads and the holders that are to blame."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from vlsupport.core.arrays import Bools, Floats, Ints
from vlsupport.core.checking import TOLERANCE, number
from vlsupport.core.errors import listed

MOST_PAIRS = 15_000**2  # of a load and a holder: beyond it, packing them takes too long
MOST_GROUPS = 20  # of holders, that are looked into
MOST_SEARCHED, MOST_STEPS = 30, 5000  # loads and steps of the full search, which is then a matter of milliseconds


class Crowd(NamedTuple):
    """Loads that only these holders can take, and that do not all fit into them."""

    loads: Ints
    holders: Ints


def crowd(size: Floats, capacity: Floats, count: Ints, allowed: Bools | None = None) -> Crowd | None:
    """A proof that the loads do not fit `count` holders of each capacity; `allowed` is by load and holder.

    None proves nothing. It is also the answer in the plain cases: a load that fits nowhere, or too much in all.
    """
    room = capacity * (1 + 2 * TOLERANCE)  # more than `check` allows, so that no plan is ruled out
    fits = size[:, None] <= room if allowed is None else (size[:, None] <= room) & allowed
    if not (size.any() and fits.any(axis=1).all()) or size.sum() > room @ count:
        return None
    if (room - size.max()).clip(0) @ (count * fits.all(axis=0)) >= size.sum():
        return None  # a holder that turns a load away is full but for the largest, so there is room for all
    if len(size) * np.minimum(count, len(size)).sum() > MOST_PAIRS:
        return None
    order, search = np.argsort(-size, kind="stable"), Search()
    order = order[size[order] > 0]
    for group in islice(tight_groups(size[order], room, count, fits[order]), MOST_GROUPS):
        loads = order[~fits[order][:, ~group].any(axis=1)]
        problem = size[loads], room[group], count[group], fits[loads][:, group]
        if too_many := by_counting(*problem) or search.too_many(*problem):
            return Crowd(np.sort(loads[:too_many]), np.flatnonzero(fits[loads[:too_many]].any(axis=0)))
    return None


def tight_groups(size: Floats, room: Floats, count: Ints, fits: Bools) -> Iterator[Bools]:
    """Put each load where it first fits. For one that is left over: its holders, then their loads' too, and so on."""
    kind = np.repeat(np.arange(len(room)), np.minimum(count, len(size)))
    left, holder, seen = room[kind], np.full(len(size), -1), set()
    for load in range(len(size)):
        if (takers := fits[load, kind] & (left >= size[load])).any():
            left[takers.argmax()] -= size[load]
            holder[load] = kind[takers.argmax()]
            continue
        group = fits[load]
        while group.tobytes() not in seen:
            seen.add(group.tobytes())
            yield group
            group = group | fits[(holder >= 0) & group[holder]].any(axis=0)


def by_counting(size: Floats, room: Floats, count: Ints, fits: Bools) -> int:
    """The least k for which the k largest loads are too much, or too many even with the smallest first; or 0."""
    k, total = np.arange(len(size) + 1), np.append(0, size.cumsum())
    reached = np.logical_or.accumulate(fits).T
    held = sum(
        n * used * (k - np.searchsorted(total, total * (1 - 1e-12) - space))[1:]
        for space, n, used in zip(room, count, reached, strict=True)
    )
    too_many = (held < k[1:]) | (total[1:] > (room * count) @ reached)
    return int(too_many.argmax()) + 1 if too_many.any() else 0


class Search:
    """Tries every packing of the few largest loads, until its steps run out."""

    def __init__(self) -> None:
        self.steps_left = MOST_STEPS

    def too_many(self, size: Floats, room: Floats, count: Ints, fits: Bools) -> int:
        """The least k for which the k largest loads are shown not to fit, or 0."""
        size, kinds = size[:MOST_SEARCHED], np.repeat(np.arange(len(room)), np.minimum(count, MOST_SEARCHED))
        left, placed = room[kinds].tolist(), 0
        choices = [list(zip(np.flatnonzero(row).tolist(), kinds[row], strict=True)) for row in fits[: len(size), kinds]]

        def place(load: int) -> bool:
            """Whether this load and the later ones may fit."""
            nonlocal placed
            placed, self.steps_left, tried = max(placed, load), self.steps_left - 1, set()
            if load == len(size) or self.steps_left < 0:
                return True
            for holder, kind in choices[load]:
                if (before := left[holder]) >= size[load] and (kind, before) not in tried:
                    tried.add((kind, before))
                    left[holder] -= size[load]
                    if place(load + 1):
                        return True
                    left[holder] = before
            return False

        return 0 if place(0) else placed + 1


def explain(noun: str, names: Sequence[str], word: str, size: Floats, holders: str, room: float) -> str:
    """The sentence for a crowd of stops or customers."""
    amounts = f" ({' + '.join(map(number, size))})" if len(size) <= 10 else ""
    return (
        f"The {noun}s {listed(names)} have a {word} of {number(size.sum())}{amounts} and compete for {holders}, "
        f"with room for {number(room)}. They do not all fit, since a {noun}'s demand is not split."
    )
