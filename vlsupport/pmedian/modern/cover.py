"""Open sites, with running tables that price any add, drop or swap in one look-up (after Resende and Werneck).

Opening j saves `gain[j]`. Closing the open site r costs `loss(r)`. Doing both saves `refund[row[r], j]` more than the
two apart suggest, since some of r's customers go to j and not to their second-nearest site. A customer counts only in
the entries of sites nearer than its second-nearest, so a change touches little of the tables.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vlsupport.core.arrays import Bools, Ints, compiled_unless_tiny, inner, outlined
from vlsupport.search.units import sorted_rows


class Cover(NamedTuple):
    """After the real sites comes a dummy, always open, from which customers with no connection are served."""

    choices: Ints  # for each customer, the sites from the cheapest to the dearest
    cost: Ints  # of each of those choices
    rank: NDArray[np.int32]  # by site and customer: the site's place among the customer's choices
    first: Ints  # by customer: the place of the cheapest open site among its choices
    second: Ints  # and of the next cheapest
    gain: Ints
    refund: Ints
    row: Ints  # by site: its row in `refund`; −1 if it is closed
    holder: Ints  # by row: the open site that has it; −1 if it is free
    changed: Bools  # by row: it has changed since it was last searched
    total: Ints  # an array of one: what all customers cost


def new_cover(cost: Ints, missing: int, opened: Ints, most_open: int) -> Cover:
    """`cost` has a row for each customer and a column for each site. No more than `most_open` may ever be open."""
    n, m = cost.shape
    ordered, choices = sorted_rows(np.pad(cost, ((0, 0), (0, 1)), constant_values=missing))
    holder, row = np.full(most_open + 1, -1), np.full(m + 1, -1)
    holder[: len(opened) + 1] = [m, *opened]
    row[[m, *opened]] = np.arange(len(opened) + 1)
    cover = Cover(
        choices,
        ordered,
        rank=np.empty((m + 1, n), np.int32),
        first=np.zeros(n, np.int64),
        second=np.zeros(n, np.int64),
        gain=np.zeros(m + 1, np.int64),
        refund=np.zeros((most_open + 1, m + 1), np.int64),
        row=row,
        holder=holder,
        changed=np.ones(most_open + 1, bool),
        total=np.zeros(1, np.int64),
    )
    _fill(cover)
    return cover


@inner
def loss(cover: Cover, site: int) -> int:
    """What closing an open site costs: just what opening it again would refund."""
    return cover.refund[cover.row[site], site]


@inner
def swap_saving(cover: Cover, leaving: int, entering: int) -> int:
    return cover.gain[entering] + cover.refund[cover.row[leaving], entering] - loss(cover, leaving)


@outlined
def toggle(cover: Cover, site: int) -> None:
    """Open a closed site or close an open one, and bring the tables up to date."""
    opening, row = cover.row[site] < 0, cover.row[site]
    if opening:
        row = 0
        while cover.holder[row] >= 0:
            row += 1
        cover.row[site] = row
    cover.holder[row] = site if opening else -1
    rank, first, second = cover.rank[site], cover.first, cover.second
    for customer in range(len(rank)):
        place = rank[customer]
        if place > second[customer]:
            continue
        _count(cover, customer, -1)
        if opening:
            first[customer], second[customer] = min(place, first[customer]), max(place, first[customer])
        else:
            first[customer] = second[customer] if place == first[customer] else first[customer]
            second[customer] = _next_open(cover, customer, second[customer])
        _count(cover, customer, 1)
    if not opening:
        cover.row[site] = -1


@compiled_unless_tiny
def move_to(cover: Cover, wanted: Ints) -> None:
    """Open just the sites whose entry in `wanted` is not negative. One more than before or after is open on the way."""
    entering = leaving = 0
    sites = len(cover.row) - 1
    while entering < sites or leaving < sites:  # by turns, because a toggle is slow when few sites are open
        while entering < sites and not (wanted[entering] >= 0 > cover.row[entering]):
            entering += 1
        if entering < sites:
            toggle(cover, entering)
        while leaving < sites and not (cover.row[leaving] >= 0 > wanted[leaving]):
            leaving += 1
        if leaving < sites:
            toggle(cover, leaving)


@compiled_unless_tiny
def _fill(cover: Cover) -> None:
    for customer in range(len(cover.first)):
        for place in range(len(cover.row)):
            cover.rank[cover.choices[customer, place], customer] = place
        cover.first[customer] = _next_open(cover, customer, -1)
        cover.second[customer] = _next_open(cover, customer, cover.first[customer])
        _count(cover, customer, 1)


@inner
def _next_open(cover: Cover, customer: int, place: int) -> int:
    """The place of the customer's next open choice after `place`. The dummy follows itself."""
    dummy = len(cover.row) - 1
    for later in range(place + 1, dummy):
        if cover.row[cover.choices[customer, later]] >= 0:
            return later
    return dummy


@inner
def _count(cover: Cover, customer: int, sign: int) -> None:
    """Add a customer's share to the tables, or with sign −1 take it out."""
    first, second = cover.first[customer], cover.second[customer]
    now, fallback = cover.cost[customer, first], cover.cost[customer, second]
    row = cover.row[cover.choices[customer, first]]
    sites, costs, gain, refund = cover.choices[customer], cover.cost[customer], cover.gain, cover.refund[row]
    for place in range(first):
        gain[sites[place]] += sign * (now - costs[place])
        refund[sites[place]] += sign * (fallback - now)
    for place in range(first, second):
        refund[sites[place]] += sign * (fallback - costs[place])
    cover.changed[row] = True
    cover.total[0] += sign * now
