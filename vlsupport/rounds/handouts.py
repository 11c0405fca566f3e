"""What a planner hands out: a sheet for each truck and day, a map for each day, and a picture of the week."""

from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

import pandas as pd

from vlsupport.core.checking import Plan
from vlsupport.core.errors import InputError
from vlsupport.drawing import palette
from vlsupport.drawing.sketches import Line, Picture, Points, Sketch
from vlsupport.result import Result
from vlsupport.rounds.plan import Call, calls, numbered, path_of
from vlsupport.rounds.problem import Problem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["plot_day", "plot_week"]

DOINGS = {"driving": palette.PALE, "collecting": palette.BLUE, "unloading": palette.ORANGE, "break": palette.GREEN}
DOING_AT = {"stop": "collecting", "tip": "unloading", "break": "break"}


def to_frame(problem: Problem, plan: Plan) -> pd.DataFrame:
    """A row for each call and each break, the depot's at both ends, with the load on leaving."""
    rounds = numbered(plan["rounds"])
    rows = [(one["day"], truck, one["vehicle"], *call) for truck, one in rounds for call in calls(problem, one)]
    frame = pd.DataFrame(rows, columns=["day", "truck", "vehicle", *Call._fields])
    for column in ("arrive", "start", "leave") if problem.clock else ():
        frame[column] = frame[column].map(round).map(problem.show_time)
    return frame


def sketch(problem: Problem, plan: Plan, day: int | None = None) -> Sketch:
    """One day's rounds, with a colour for each truck; or all rounds, with a colour for each day."""
    places, by_day = problem.places, day is None and problem.days > 1
    rounds = [(truck, one) for truck, one in numbered(plan["rounds"]) if day in (None, one["day"])]
    lines = [
        Line(
            f"day {one['day']}, " * by_day + f"truck {truck} ({one['vehicle']})",
            "route",
            (one["day"] if by_day else truck) - 1,
            [(places, stop) for stop in places.names(path_of(problem, one))],
            f"day {one['day']}" * by_day,
        )
        for truck, one in rounds
    ]
    visited = {stop for _, one in rounds for stop in one["stops"]}
    points = [
        Points("depot", "depot", places, places.ids[:1]),
        Points("tip", "open", places, places.names(filter(None, problem.tips))),
        Points("stop", "stop", places, [stop for stop in places.names(problem.stops) if stop in visited]),
    ]
    return Sketch(points, lines, [(places, places, problem.legs)])


def pictures(problem: Problem, plan: Plan) -> dict[str, Picture]:
    """What `save` writes beside the map of all rounds, by the end of its file's name."""
    days = sorted({one["day"] for one in plan["rounds"]}) if problem.days > 1 else []
    return {"week": partial(draw_week, problem, plan), **{f"day_{day}": sketch(problem, plan, day) for day in days}}


def plot_day(result: Result, day: int, ax: "Axes | None" = None) -> "Axes":
    """One day's rounds as a map."""
    from vlsupport.drawing import maps

    if day not in range(1, result.problem.days + 1):
        raise InputError(f"day must be from 1 to {result.problem.days}, not {day!r}.")
    ax = maps.draw(sketch(result.problem, result._plan(), day), ax)
    ax.set_title(f"day {day}")
    return ax


def plot_week(result: Result, ax: "Axes | None" = None) -> "Axes":
    """A bar for each truck and day, which shows what it does when. A gap in it is a wait."""
    from vlsupport.drawing import style

    return draw_week(result.problem, result._plan(), style.axes(ax, (8, 3)), resize=ax is None)


def draw_week(problem: Problem, plan: Plan, ax: "Axes", resize: bool = True) -> "Axes":
    from matplotlib.patches import Patch
    from matplotlib.ticker import MultipleLocator

    rows, labels, row, day = [], [], -1.5, 0
    for truck, one in numbered(plan["rounds"]):
        row, day = row + 1 + (one["day"] != day) / 2, one["day"]
        for doing, spans in spans_of(list(calls(problem, one))).items():
            ax.broken_barh(spans, (row - 0.4, 0.8), color=DOINGS[doing], linewidth=0)
        rows.append(row)
        labels.append(f"day {day}, truck {truck}")
    ax.set_yticks(rows, labels, size=8 if len(rows) > 15 else 10)
    ax.set(xlabel="time of day" if problem.clock else "time", ylim=(max(row, 0) + 0.7, -0.7))
    ax.tick_params(axis="y", length=0)
    if problem.clock and ax.dataLim.width <= 24 * 60:
        ax.xaxis.set_major_locator(MultipleLocator(60 if ax.dataLim.width <= 12 * 60 else 120))
    ax.xaxis.set_major_formatter(lambda time, _: problem.show_time(max(time, 0)))
    keys = [Patch(color=colour, label=doing) for doing, colour in DOINGS.items()]
    ax.legend(handles=keys, loc="lower left", bbox_to_anchor=(0, 1), ncols=4)
    if resize and (figure := ax.get_figure(root=True)):
        figure.set_figheight(min(1.4 + row * (0.16 if len(rows) > 15 else 0.3), 100))
    return ax


def spans_of(sheet: list[Call]) -> dict[str, list[tuple[float, float]]]:
    """The start and length of each spell of each activity."""
    spans: dict[str, list[tuple[float, float]]] = {doing: [] for doing in DOINGS}
    for last, call in pairwise(sheet):
        spans["driving"].append((last.leave, call.arrive - last.leave))
        if call.kind in DOING_AT:
            spans[DOING_AT[call.kind]].append((call.start, call.leave - call.start))
    return spans
