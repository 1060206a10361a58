"""
How the colors ``1, 2, ...`` look.

The first six are those of Okabe and Ito, beginning with red, green and blue as in the paper. Each
later group of six has a white pattern of its own inside the line, so no reader has to tell more
than six hues apart. After 24 colors the styles repeat, and only the labels of the paths differ.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_ice.display.lettering import formula
from sage_ice.display.primitives import WHITE, Label, Line, Point

PATH_WIDTH = 0.085
LANE = 0.115  # the distance between paths that lie side by side

_HUES = (
    *("D55E00", "009E73", "0072B2", "E69F00", "CC79A7", "56B4E9"),
    *("882255", "999933", "332288", "222222", "EE6677", "33AACC"),
)
_GRADES = ("B2182B", "E66101", "E6B800", "4DAF4A", "00A6A6", "2166AC", "54278F")
_PATTERNS = (None, (0.13, 0.11), (), (0.035, 0.07))


def _hue(color: int) -> str:
    """Return the hue of a color."""
    return _HUES[(color - 1) % len(_HUES)]


def path_lines(
    color: int, points: Sequence[Point], rounding: float = 0, circular: bool = False
) -> list[Line]:
    """Return the lines that draw a path of this color."""
    line = Line(tuple(points), _hue(color), PATH_WIDTH, rounding, circular=circular)
    dashes = _PATTERNS[(color - 1) // 6 % len(_PATTERNS)]
    if dashes is None:
        return [line]
    return [line, line._replace(color=WHITE, width=0.35 * PATH_WIDTH, dashes=dashes)]


def color_label(color: int, point: Point, size: float = 1, align: float = 0.5) -> Label:
    """Return the name of a color, written in that color."""
    return Label((point,), formula(f"c_{{{color}}}"), _hue(color), size, align)


def color_labels(colors: Sequence[int], point: Point, align: float) -> list[Label]:
    """Return the names of colors in a line that begins at ``point``, or ends there if ``align``."""
    x, y = point
    labels = []
    for color in reversed(colors) if align else colors:
        labels.append(color_label(color, (x + 0.0, y), align=align))
        x += (-1 if align else 1) * labels[-1].lettering.width
    return labels[::-1] if align else labels


def graded(part: float) -> str:
    """Return the hue at ``part``, from 0 to 1, of a scale from red through green to violet."""
    place = float(part) * (len(_GRADES) - 1)
    k = min(int(place), len(_GRADES) - 2)
    pairs = zip(bytes.fromhex(_GRADES[k]), bytes.fromhex(_GRADES[k + 1]))
    return bytes(round(low + (place - k) * (high - low)) for low, high in pairs).hex().upper()


def overview_hue(color: int, m: int) -> str:
    """Return the hue of one of ``m`` colors in a picture that has no room for patterns."""
    return _hue(color) if m <= 6 else graded((color - 1) / (m - 1))
