"""The one look of all figures."""

from typing import Any, Literal

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

from vlsupport.drawing.palette import BLUE, COLOURS, GREEN, GREY, INK, ORANGE, PALE, PURPLE, RED, SKY, YELLOW  # noqa: F401

__all__ = ["GREY", "ORANGE", "RED", "axes", "reference", "strip_map", "use"]

STYLE: dict[Any, Any] = {
    "figure.figsize": (7.5, 4.2),
    "figure.dpi": 100,
    "figure.constrained_layout.use": True,
    "savefig.dpi": 130,
    "font.size": 10,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 11,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "image.cmap": "cividis",
}


def use() -> None:
    """Draw all later figures in this style."""
    plt.rcParams.update(STYLE)


def colour(k: int) -> str:
    """The k-th colour for lines. Yellow is left out: it is too pale on white."""
    return COLOURS[k % (len(COLOURS) - 1)]


def axes(ax: Axes | None = None, size: tuple[float, float] | None = None) -> Axes:
    """The caller's axes, or new ones in this style."""
    if ax is not None:
        return ax
    with plt.rc_context(STYLE):
        return plt.subplots(figsize=size)[1]


def reference(
    ax: Axes, value: float, kind: Literal["paper", "optimum"], label: str = "", vertical: bool = False
) -> None:
    """A labelled line at the paper's value (dashed) or at the proved optimum (dotted)."""
    line = ax.axvline if vertical else ax.axhline
    ink, dashes = (RED, "--") if kind == "paper" else (INK, ":")
    line(value, color=ink, linestyle=dashes, linewidth=1.3, label=label or f"{kind}: {value:.6g}")


def strip_map(ax: Axes) -> None:
    """Leave only the points and lines of a map, for when it is shown small."""
    for label in [*(text for text in ax.texts if text.get_text()), *filter(None, [ax.get_legend()])]:
        label.remove()
    ax.set_axis_off()


def number_grid(ax: Axes, cells: pd.DataFrame, low: float, high: float, digits: int = 0) -> AxesImage:
    """A table as cells that are coloured on the scale from `low` to `high`, each with its number."""
    for (y, x), cell in np.ndenumerate(cells):
        ax.text(x, y, f"{cell:.{digits}f}", ha="center", va="center", size=8, c="w" if cell < (low + high) / 2 else "k")
    ax.set_xticks(range(cells.shape[1]), [f"{label:g}" for label in cells.columns])
    ax.set_yticks(range(len(cells)), [f"{label:g}" for label in cells.index])
    return ax.imshow(cells, vmin=low, vmax=high, aspect="auto")
