"""A trick for speed: lay out and draw a widget's axes once, and not for every frame.

The plain way to paint a figure is `figure.canvas.draw()`. Most of its time goes on choosing the
margins and on drawing the ticks, the labels and the grid. When a slider moves, those seldom change.
So a `Painter` does this:

1. It describes the figure's *look*, which is all that decides the margins and the axes.
2. It paints the first figure of each look in the plain way, and keeps the *layout*, which is where
   the axes were put.
3. It gives that layout to each later figure of the same look.
4. If the axes lie behind everything else, it draws them once as a *backdrop*. It then copies those
   pixels into each later frame, and draws only the data, the title and the legend on top.

A simple line chart is then painted in about a tenth of the time. The pixels are those of the plain
way, as tests/package/test_display.py checks.
"""

from functools import lru_cache
from itertools import combinations
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

_BEHIND_THE_DATA = 0.5  # The z-order of ticks and grid lines when `axes.axisbelow` is true.


class Painter:
    """Paints figures, and reuses the layout and the backdrop of those that look alike."""

    def __init__(self) -> None:
        self._layouts: dict[str, list[Bbox]] = {}
        self._backdrops: dict[str, Any] = {}

    def paint(self, figure: Figure) -> Image.Image:
        """The figure's pixels. Parts of the figure may be hidden afterwards, so paint it once."""
        width, height = FigureCanvasAgg(figure).get_width_height(physical=True)
        look = _look(figure)
        renderer = _renderer(width, height, figure.dpi)
        renderer.clear()
        if look in self._layouts:
            _apply_layout(figure, self._layouts[look])
            if _axes_are_behind(figure):
                self._paint_backdrop(figure, look, renderer)
        figure.draw(renderer)
        self._layouts[look] = [axes.get_position(original=True) for axes in figure.axes]
        return Image.frombuffer("RGBA", (width, height), renderer.buffer_rgba()).convert("RGB")

    def _paint_backdrop(self, figure: Figure, look: str, renderer: Any) -> None:
        """Paint the backdrop, and hide its parts so that `figure.draw` skips them."""
        parts = _backdrop_parts(figure)
        if look in self._backdrops:
            renderer.restore_region(self._backdrops[look])
        else:
            for part in parts:
                part.draw(renderer)
            self._backdrops[look] = renderer.copy_from_bbox(figure.bbox)
        for part in parts:
            part.set_visible(False)


@lru_cache(maxsize=4)
def _renderer(width: int, height: int, dpi: float) -> Any:
    """A renderer is worth keeping: it remembers the size of each label that it has drawn."""
    return RendererAgg(width, height, dpi)  # type: ignore[no-untyped-call]


def _apply_layout(figure: Figure, layout: list[Bbox]) -> None:
    figure.set_layout_engine("none")
    for axes, position in zip(figure.axes, layout, strict=True):
        axes.set_position(position)


def _backdrop_parts(figure: Figure) -> list[Artist]:
    parts: list[Artist] = [figure.patch]
    for axes in figure.axes:
        parts += [axes.patch, axes.xaxis, axes.yaxis]
    return parts


def _look(figure: Figure) -> str:
    """All that decides the margins and the backdrop, as text that can be a dictionary's key."""
    look = {
        "size": figure.bbox.size,
        "colour": figure.get_facecolor(),
        "legends": len(figure.legends),
        "texts": len(figure.texts),
        "axes": [_look_of_axes(axes) for axes in figure.axes],
    }
    return repr(look)


def _look_of_axes(axes: Axes) -> dict[str, object]:
    titles = [axes.get_title(side) for side in ("left", "center", "right")]
    return {
        "position": axes.get_position(original=True).bounds,
        "limits": axes.viewLim.bounds,
        "colour": axes.get_facecolor(),
        "title lines": [len(title.splitlines()) for title in titles],  # The words may change.
        "x": _look_of_axis(axes.xaxis),
        "y": _look_of_axis(axes.yaxis),
    }


def _look_of_axis(axis: Axis) -> dict[str, object]:
    ticks = list(axis.get_majorticklocs())
    return {
        "ticks": ticks,
        "tick labels": axis.get_major_formatter().format_ticks(ticks),
        "tick style": axis.get_tick_params(),
        "scale": axis.get_scale(),
        "label": axis.get_label_text(),
        "label colour": axis.label.get_color(),
    }


def _axes_are_behind(figure: Figure) -> bool:
    """Whether the figure has only plain axes, side by side, with all their contents on top."""
    for one, other in combinations(figure.axes, 2):
        if one.bbox.fully_overlaps(other.bbox):
            return False
    return all(_is_plain(axes) and _contents_are_on_top(axes) for axes in figure.axes)


def _is_plain(axes: Axes) -> bool:
    """Whether the axes are a visible rectangle, in which nothing moves when they are drawn."""
    visible_rectangle = axes.name == "rectilinear" and axes.axison and axes.get_frame_on()
    reshaped = axes.get_aspect() != "auto" or axes.get_box_aspect()
    relocated = axes.get_axes_locator() is not None
    title_lifted = axes.xaxis.majorTicks[0].label2.get_visible()  # By labels along the top.
    return visible_rectangle and not (reshaped or relocated or title_lifted or axes.child_axes)


def _contents_are_on_top(axes: Axes) -> bool:
    lowest = min(child.zorder for child in axes.get_children())
    return lowest == axes.xaxis.zorder == _BEHIND_THE_DATA
