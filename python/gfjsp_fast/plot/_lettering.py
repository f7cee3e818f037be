"""Names as they were typed, in any script, and labels that appear only where they fit."""

import textwrap
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text

_SIZES = (8.5, 7.0)


def keep_as_typed(text: Text) -> None:
    """Stop dollar signs from starting a formula, and add fonts for characters that need them."""
    text.set_parse_math(False)
    text.set_usetex(False)
    extra = filter(None, map(_family_with, _unusual(text.get_text())))
    text.set_fontfamily(list(dict.fromkeys([*text.get_fontfamily(), *extra])))


def lacking(figure: Figure) -> str:
    """Return the characters in a figure that no installed font has."""
    texts = [text.get_text() for text in figure.findobj(Text)]
    texts += [label.forms[0] for labels in figure.findobj(BarLabels) for label in labels.labels]
    return "".join(c for c in _unusual("".join(texts)) if _family_with(c) is None)


def wrapped(name: str) -> str:
    """Break a name that would take the room of the chart beside it."""
    return name if len(name) <= 32 else textwrap.fill(name, max(32, len(name) // 2 + 8))


def _unusual(text: str) -> list[str]:
    return [c for c in dict.fromkeys(text) if not c.isascii() and c.isprintable()]


@cache
def _family_with(character: str) -> str | None:
    def preference(font: font_manager.FontEntry) -> tuple[bool, bool, str]:
        return font.name != "DejaVu Sans", "Sans" not in font.name, font.name

    # The "Last Resort" font claims every character, and draws a box for each.
    fonts = [f for f in font_manager.fontManager.ttflist if not f.name.startswith("Last Resort")]
    for font in sorted((font for font in fonts if font.style == "normal"), key=preference):
        try:
            if font_manager.get_font(font.fname).get_char_index(ord(character)):
                return font.name
        except (OSError, RuntimeError):
            continue
    return None


class Label(NamedTuple):
    """The `forms` of a text, longest first, and the box in data coordinates that it must fit."""

    forms: Sequence[str]
    colour: str
    left: float
    right: float
    top: float
    bottom: float


class BarLabels(Artist):
    """Labels that are fitted at each drawing, so that they suit any size of figure and any zoom."""

    zorder = 5

    def __init__(self, labels: Sequence[Label]) -> None:
        super().__init__()
        self.labels = labels
        self.set_in_layout(False)

    def draw(self, renderer: RendererBase) -> None:
        """Draw the longest form of each label that fits, upright if it does not fit across."""
        if self.axes is None or not self.labels or not self.get_visible():
            return
        corners = np.array([(a.left, a.top, a.right, a.bottom) for a in self.labels], float)
        boxes = self.axes.transData.transform(corners.reshape(-1, 2)).reshape(-1, 2, 2)
        boxes = np.clip(boxes, self.axes.bbox.min, self.axes.bbox.max)
        point = np.asarray(renderer.points_to_pixels(1.0)).item()
        rooms = np.abs(boxes[:, 1] - boxes[:, 0]) / point

        @cache
        def measured(form: str, size: float) -> tuple[Text, float]:
            text = Text(text=form, size=size, ha="center", linespacing=1.0)
            text.set_verticalalignment("center" if "\n" in form else "center_baseline")
            text.set(figure=self.get_figure(root=True), rotation_mode="anchor")
            keep_as_typed(text)
            return text, text.get_window_extent(renderer).width / point + 2

        for number in np.flatnonzero(rooms.min(axis=1) >= _SIZES[-1]).tolist():
            label, (width, height) = self.labels[number], rooms[number]
            ways = [(form, size, 0) for form in label.forms for size in _SIZES]
            for form, size, angle in [*ways, (label.forms[-1], _SIZES[-1], 90)]:
                text, length = measured(form, size)
                along, across = (height, width) if angle else (width, height)
                if length <= along and size * (1 + 1.3 * form.count("\n")) <= across:
                    text.set(position=boxes[number].mean(axis=0), color=label.colour)
                    text.set_rotation(angle)
                    text.draw(renderer)
                    break
