"""Driving a round, to find its faults and to note at each gap what an insertion there must know."""

from vlsupport.core.arrays import inner
from vlsupport.rounds.modern.clocks import Clocks, drive, drive_back, due_home, lateness, serve, serve_back, set_out
from vlsupport.rounds.modern.week import Week
from vlsupport.search.routing import routes
from vlsupport.search.routing.extending import extends
from vlsupport.search.routing.model import Model, Record, distance
from vlsupport.search.routing.penalties import fault, priced
from vlsupport.search.routing.state import DIRECT, State


@extends(routes.measure, Week)
def measure(route: Record, model: Model, state: State) -> None:
    late, overload = drive_forwards(route, model, state)
    drive_backwards(route, model, state)
    overload += day_fault(route, 0, 0.0, model, state)
    late = fault(late, state.prices.time_step) if route.size else 0.0
    fee = model.rules.fixed_cost[model.rules.kind[route.vehicle]] if route.size else 0.0
    state.tally.overload += overload - route.overload
    state.tally.lateness += late - route.lateness
    state.tally.cost += fee - route.fee
    route.overload, route.lateness, route.fee = overload, late, fee


@inner
def day_fault(route: Record, more_stops: int, more_load: float, model: Model, state: State) -> float:
    """By how much the round would collect more than a day's load, or serve more than a day's stops."""
    week, step = model.rules, state.prices.load_step
    load = fault(route.pickup + more_load - week.day_capacity[week.kind[route.vehicle]], step)
    return load + fault(10 * step * (route.size + more_stops - week.most_stops), step)


@inner
def duration(start: int, end: int, model: Model, state: State) -> float:
    return model.pace * priced(distance(start, end, model), state)


@inner
def travel(now: Clocks, start: int, via: int, end: int, model: Model, state: State) -> Clocks:
    """From leaving one place to arriving at another, perhaps by way of a tip."""
    if via != DIRECT:
        now = serve(drive(now, duration(start, via, model, state), model.rules), model.rules.sites[via])
        start = via
    return drive(now, duration(start, end, model, state), model.rules)


@inner
def drive_forwards(route: Record, model: Model, state: State) -> tuple[float, float]:
    """The round's lateness, and the overload of its trips."""
    week, node = model.rules, state.nodes[route.depot]
    now, load, overload = set_out(week), 0.0, 0.0
    for k in range(route.size + 1):
        if k:
            now, load = serve(now, node), load + node.pickup
        node.leave, node.late, node.rested_leave, node.rested_late = now
        node.peak_before, following = load, state.nodes[node.after]
        if node.via == DIRECT:
            now = drive(now, model.pace * node.leg, week)
        else:
            now = travel(now, node.place, node.via, following.place, model, state)
            overload, load = overload + fault(load - route.capacity, state.prices.load_step), 0.0
        node = following
    return lateness(now, due_home(week)), overload


@inner
def drive_backwards(route: Record, model: Model, state: State) -> None:
    week, following = model.rules, state.nodes[route.depot]
    due, load = due_home(week), 0.0
    for _ in range(route.size + 1):
        node = state.nodes[following.before]
        node.due, node.due_late, node.rested_due, node.rested_due_late = due
        node.peak_after = load
        if node.via == DIRECT:
            due = drive_back(due, model.pace * node.leg, week)
        else:
            due = serve_back(
                drive_back(due, duration(node.via, following.place, model, state), week), week.sites[node.via]
            )
            due, load = drive_back(due, duration(node.place, node.via, model, state), week), 0.0
        due, load, following = serve_back(due, node), load + node.pickup, node
