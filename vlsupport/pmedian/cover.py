"""Open sites, with running tables that price any add, drop or swap in one look-up (after Resende and Werneck).

Opening j saves `gain[j]`. Closing the open site r costs `loss(r)`. Doing both saves `refund[row[r], j]` more than the
two apart suggest, since some of r's customers go to j and not to their second-nearest site. A customer counts only in
the entries of sites nearer than its second-nearest, so a change touches little of the tables.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from vlsupport.arrays import Bools, Ints, compiled
from vlsupport.iterated.units import sorted_rows
from vlsupport.routing.model import inner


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


@inner
def toggle(cover: Cover, site: int) -> None:
    """Open a closed site or close an open one, and bring the tables up to date."""
    opening, row = cover.row[site] < 0, cover.row[site]
    if opening:
        row = 0
        while cover.holder[row] >= 0:
            row += 1
        cover.row[site] = row
    cover.holder[row] = site if opening else -1
    rank, second = cover.rank[site], cover.second
    for customer in range(len(rank)):
        if rank[customer] <= second[customer]:
            _count(cover, customer, -1)
            _find_two_cheapest(cover, customer, -1 if opening else site)
            _count(cover, customer, 1)
    if not opening:
        cover.row[site] = -1


@compiled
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


@compiled
def _fill(cover: Cover) -> None:
    for customer in range(len(cover.first)):
        for place in range(len(cover.row)):
            cover.rank[cover.choices[customer, place], customer] = place
        _find_two_cheapest(cover, customer, -1)
        _count(cover, customer, 1)


@inner
def _find_two_cheapest(cover: Cover, customer: int, closing: int) -> None:
    dummy = len(cover.row) - 1
    first = second = dummy
    for place in range(dummy):
        site = cover.choices[customer, place]
        if cover.row[site] >= 0 and site != closing:
            if first < dummy:
                second = place
                break
            first = place
    cover.first[customer], cover.second[customer] = first, second


@inner
def _count(cover: Cover, customer: int, sign: int) -> None:
    """Add a customer's share to the tables, or with sign −1 take it out."""
    first, second = cover.first[customer], cover.second[customer]
    now, fallback = cover.cost[customer, first], cover.cost[customer, second]
    row = cover.row[cover.choices[customer, first]]
    for place in range(second):
        site, cost = cover.choices[customer, place], cover.cost[customer, place]
        cover.gain[site] += sign * max(0, now - cost)
        cover.refund[row, site] += sign * (fallback - max(now, cost))
    cover.changed[row] = True
    cover.total[0] += sign * now
