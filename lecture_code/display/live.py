"""The widget in Jupyter, which redraws on every move."""

import traceback
from collections.abc import Mapping
from html import escape
from typing import Any

import ipywidgets

from .controls import Choice, Control
from .frames import Draw, image_tag, render


def live_widget(draw: Draw, description: str, controls: Mapping[str, Control]) -> Any:
    """A box with the controls, and under them one picture or the error that replaced it."""
    inputs = [_input(control) for control in controls.values()]
    view = ipywidgets.HTML()

    def redraw(_change: object = None) -> None:
        try:
            picture = render(draw, controls, [widget.index for widget in inputs])
            view.value = image_tag(picture, description, "png")
        except Exception:  # ipywidgets would send it to a log that nobody has open.
            view.value = f'<pre role="alert">{escape(traceback.format_exc())}</pre>'

    for widget in inputs:
        widget.observe(redraw, names="index")
    redraw()
    return ipywidgets.VBox([*inputs, view])


def _input(control: Control) -> Any:
    settings = {
        "options": control.texts,
        "value": control.texts[control.position],
        "description": control.label,
        "style": {"description_width": "initial"},
        "layout": {"width": "100%", "max_width": "640px"},
    }
    if isinstance(control, Choice):
        return ipywidgets.ToggleButtons(**settings)
    return ipywidgets.SelectionSlider(continuous_update=False, **settings)
