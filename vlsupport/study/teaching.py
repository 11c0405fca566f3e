"""Exercises that check themselves, and explorers with sliders."""

import base64
from collections.abc import Callable, Sequence
from io import BytesIO
from typing import Any

import matplotlib.pyplot as plt
from IPython.display import display

from vlsupport.study.report import say


def check_answer(answer: Any, is_right: Callable[[Any], Any], hint: str) -> None:
    """Tell a student whether `is_right(answer)`. An answer still left as `...` passes by, so Run All goes on."""
    if answer is ...:
        say("*Not answered yet.*")
        return
    try:
        say("**Correct.**" if is_right(answer) else f"**Not yet.** {hint}")
    except Exception as error:  # whatever the student's code raised is the feedback
        say(f"**Not yet.** `{type(error).__name__}`: {error}\n\n{hint}")


def explore(draw: Callable[..., Any], /, **controls: tuple[Sequence[Any], Any]) -> None:
    """A picture with a slider for each keyword, given as `name=(values, first value)`.

    `draw(**values)` makes one figure. Where no kernel runs, readers see the first picture in place of the sliders.
    """
    import ipywidgets as widgets

    look = {"continuous_update": False, "style": {"description_width": "9em"}, "layout": {"width": "32em"}}
    sliders = {
        name: widgets.SelectionSlider(options=list(values), value=first, description=name.replace("_", " "), **look)
        for name, (values, first) in controls.items()
    }

    def render() -> bytes:
        with plt.ioff(), BytesIO() as png:
            draw(**{name: slider.value for name, slider in sliders.items()})
            plt.savefig(png, format="png", dpi=90)
            plt.close()
            return png.getvalue()

    picture = widgets.Image(value=render(), format="png", layout={"object_fit": "contain", "align_self": "flex-start"})
    for slider in sliders.values():
        slider.observe(lambda _: setattr(picture, "value", render()), "value")
    live = widgets.VBox([*sliders.values(), picture])._repr_mimebundle_()
    still = {"image/png": base64.b64encode(picture.value).decode(), "text/plain": "Run this cell to get its sliders."}
    display(live | still, raw=True)
