"""Adding, dropping and swapping lots. The walks are priced by a `Cover`, and the drives on a `Tour`."""

from numpy.random import Generator

from vlsupport.core.arrays import compiled_unless_tiny, inner, outlined
from vlsupport.operators.draws import below
from vlsupport.operators.tour import detour
from vlsupport.pmedian.modern.cover import Cover, loss, swap_saving, toggle
from vlsupport.pmedian.modern.relaxation import Rules
from vlsupport.tsp.modern.moves import Legs, double_bridge, shorten_at
from vlsupport.tsp.modern.tour import Agenda, Tour, after, before, insert, note, remove, take

__all__ = ["descend"]

CLOSE_BY = 4  # a lot may join the tour beside, or in place of, so many of the visited lots nearest to it
RUIN = 10  # the most lots that a kick drops or adds


@inner
def cheapest_insertion(tour: Tour, roads: Legs, lot: int, leaving: int) -> tuple[int, int]:
    """The least detour that takes in `lot` once `leaving` has gone (−1 for none), and the lot that it then follows."""
    least, previous, tried = 0, -1, 0
    for k in range(roads.near.shape[1]):
        other = roads.near[lot, k]
        if tour.position[other] < 0:
            continue
        for start in (before(tour, other), other):
            end = after(tour, start)
            start, end = before(tour, start) if start == leaving else start, after(tour, end) if end == leaving else end
            if previous < 0 or detour(start, lot, end, roads.distance) < least:
                least, previous = detour(start, lot, end, roads.distance), start
        tried += 1
        if tried == CLOSE_BY:
            break
    return least, previous


@inner
def shortcut(tour: Tour, roads: Legs, lot: int) -> int:
    """The driving that is saved by leaving `lot` out."""
    return detour(before(tour, lot), lot, after(tour, lot), roads.distance)


@outlined
def add(tour: Tour, cover: Cover, roads: Legs, agenda: Agenda, lot: int) -> int:
    """Call at `lot` where the detour is least. Return the rise in driving, as the other moves do."""
    rise, previous = cheapest_insertion(tour, roads, lot, -1)
    insert(tour, lot, previous)
    toggle(cover, lot)
    _note_around(tour, roads, agenda, lot)
    return rise


@outlined
def drop(tour: Tour, cover: Cover, roads: Legs, agenda: Agenda, lot: int) -> int:
    rise = -shortcut(tour, roads, lot)
    _note_around(tour, roads, agenda, lot)
    remove(tour, lot)
    toggle(cover, lot)
    return rise


@inner
def _note_around(tour: Tour, roads: Legs, agenda: Agenda, lot: int) -> None:
    for other in (lot, before(tour, lot), after(tour, lot)):
        note(agenda, other)
    visited = 0
    for k in range(roads.near.shape[1]):
        note(agenda, roads.near[lot, k])
        visited += tour.position[roads.near[lot, k]] >= 0
        if visited == CLOSE_BY:
            break


@compiled_unless_tiny
def descend(tour: Tour, cover: Cover, roads: Legs, rules: Rules, agenda: Agenda) -> int:
    """Work through the agenda: drop or reorder at a visited lot, add or swap in an unused one, whenever that saves."""
    rise = 0
    while agenda.size[0]:
        lot = take(agenda)
        if tour.position[lot] >= 0:
            may_drop = tour.size[0] > rules.fewest and not rules.kept[lot]
            if may_drop and shortcut(tour, roads, lot) > loss(cover, lot):
                rise += drop(tour, cover, roads, agenda, lot)
            else:
                rise -= shorten_at(tour, roads, agenda, lot)
        elif tour.size[0] < rules.most and cheapest_insertion(tour, roads, lot, -1)[0] < cover.gain[lot]:
            rise += add(tour, cover, roads, agenda, lot)
        else:
            leaving = _best_swap(tour, cover, roads, rules, lot)
            if leaving >= 0:
                rise += _swap(tour, cover, roads, agenda, leaving, lot)
    return rise


@inner
def _swap(tour: Tour, cover: Cover, roads: Legs, agenda: Agenda, leaving: int, lot: int) -> int:
    rise, previous = cheapest_insertion(tour, roads, lot, leaving)
    toggle(cover, lot)
    rise += drop(tour, cover, roads, agenda, leaving)
    insert(tour, lot, previous)
    _note_around(tour, roads, agenda, lot)
    return rise


@inner
def _best_swap(tour: Tour, cover: Cover, roads: Legs, rules: Rules, lot: int) -> int:
    """The visited lot close by that it saves most to replace with `lot`, or −1."""
    best, most, tried = -1, 0, 0
    for k in range(roads.near.shape[1]):
        other = roads.near[lot, k]
        if tour.position[other] < 0:
            continue
        saving = 0 if rules.kept[other] else swap_saving(cover, other, lot) + shortcut(tour, roads, other)
        if saving > most:
            saving -= cheapest_insertion(tour, roads, lot, other)[0]
        if saving > most:
            best, most = other, saving
        tried += 1
        if tried == CLOSE_BY:
            break
    return best


@inner
def kick(tour: Tour, cover: Cover, roads: Legs, rules: Rules, agenda: Agenda, rng: Generator) -> int:
    """Reorder the tour, drop a run of lots, or add some in one district; then make their number right again."""
    rise, kind, count = 0, below(3, rng), 1 + below(1 + below(RUIN, rng), rng)
    lot = tour.order[below(tour.size[0], rng)]
    if kind == 0 and tour.size[0] > 3:
        return double_bridge(tour, roads, agenda, lot, rng)
    if kind == 1 or tour.size[0] == len(tour.order):
        for _ in range(count):
            lot, leaving = after(tour, lot), lot
            if not rules.kept[leaving]:
                rise += drop(tour, cover, roads, agenda, leaving)
    else:
        centre = below(len(tour.order), rng)
        district = min(len(tour.order) - 1, 2 * count * len(tour.order) // tour.size[0])
        for k in range(count):
            lot = roads.near[centre, below(district, rng)] if k else centre
            if tour.position[lot] < 0:
                rise += add(tour, cover, roads, agenda, lot)
    while not rules.fewest <= tour.size[0] <= rules.most:
        lot = _least_harm(tour, cover, roads, rules, rng)
        if tour.position[lot] < 0:
            rise += add(tour, cover, roads, agenda, lot)
        else:
            rise += drop(tour, cover, roads, agenda, lot)
    return rise


@inner
def _least_harm(tour: Tour, cover: Cover, roads: Legs, rules: Rules, rng: Generator) -> int:
    """The best lot to add to a tour with too few, or to drop from one with too many, among a random half of them."""
    best, most, adding = -1, 0, tour.size[0] < rules.fewest
    while best < 0:
        for lot in range(len(tour.order)):
            if rules.kept[lot] or (tour.position[lot] < 0) != adding or rng.random() < 0.5:
                continue
            if not adding:
                saving = shortcut(tour, roads, lot) - loss(cover, lot)
            elif best < 0 or cover.gain[lot] > most:
                saving = cover.gain[lot] - cheapest_insertion(tour, roads, lot, -1)[0]
            else:
                continue
            if best < 0 or saving > most:
                best, most = lot, saving
    return best
