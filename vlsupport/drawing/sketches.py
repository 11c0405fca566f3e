"""What a problem wants shown of a plan. It is plain data, so a solve that draws nothing loads no matplotlib."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from vlsupport.core.legs import Legs
from vlsupport.core.places import Places


@dataclass(frozen=True)
class Points:
    label: str  # for the legend
    marker: Literal["depot", "open", "closed", "stop", "skipped"]
    places: Places
    ids: Sequence[str]
    reasons: Mapping[str, str] = field(default_factory=dict)  # why each is skipped

    def caption(self, name: str) -> str:
        return f"{name} ({self.reasons[name]})" if name in self.reasons else name


@dataclass(frozen=True)
class Line:
    label: str
    kind: Literal["route", "link"]  # driven in this order, or a thin line that says who serves whom
    group: int  # lines of one group share a colour
    stops: Sequence[tuple[Places, str]]
    group_name: str = ""  # for the legend, where a group has several lines


@dataclass(frozen=True)
class Sketch:
    points: Sequence[Points]
    lines: Sequence[Line]
    distances: Sequence[tuple[Places, Places, Legs]]  # to lay out places that have no coordinates

    @property
    def skipped(self) -> dict[str, str]:
        """The stops that the plan leaves out, each with its reason."""
        return {name: why for points in self.points for name, why in points.reasons.items()}


Picture = Sketch | Callable[[Any], Any]  # a map, or what draws anything else on the axes that it is given
