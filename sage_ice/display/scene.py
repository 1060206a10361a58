"""Pictures as lists of primitives, and ways to put several together."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import dist

from sage.misc.lazy_import import LazyImport
from sage.plot.graphics import Graphics

from sage_ice.display.primitives import BLACK, Box, Label, Line, Point, Polygon, Primitive
from sage_ice.display.tikz import tikz_picture

_sage_graphics = LazyImport("sage_ice.display.graphics", "sage_graphics")  # Matplotlib loads slowly

MAX_COLUMNS_DRAWN = 5000
MAX_VERTICES_DRAWN = 10**6  # in grids
MAX_FIGURES_DRAWN = 2000  # entries of a table or pattern, terms of a sum, states of a chain

LINE_WIDTH = 16  # where sums, tables and chains wrap


class Scene:
    r"""A picture: primitives, of which later ones cover earlier ones."""

    def __init__(self, items: Iterable[Primitive]) -> None:
        self.items = tuple(items)
        xs, ys = zip(
            *(
                point
                for item in self.items
                for point in (item.corners if isinstance(item, Label) else item.points)
            )
        )
        self.box = Box(min(xs), min(ys), max(xs), max(ys))

    def moved(self, right: float, up: float) -> list[Primitive]:
        """Return the primitives, translated."""
        return [
            item._replace(points=tuple((x + right, y + up) for x, y in item.points))
            for item in self.items
        ]

    def tikz(self) -> str:
        r"""Return the picture as TikZ, no larger than a page."""
        return tikz_picture(self.items, self.box)

    def graphics(self, **options: object) -> Graphics:
        """Return the picture as Sage graphics; ``options`` are those of ``show``."""
        left, bottom, right, top = self.box
        box = Box(left - 0.1, bottom - 0.1, right + 0.1, top + 0.1)
        return _sage_graphics(self.items, box, options)


def arrow(
    points: Sequence[Point], rounding: float = 0, dashes: tuple[float, ...] = ()
) -> list[Primitive]:
    """Return a broken line with an arrowhead at its end."""
    (x0, y0), (x, y) = points[-2:]
    length = dist((x0, y0), (x, y))
    dx, dy = (x - x0) / length, (y - y0) / length
    tip, wing, notch, other_wing = (
        (x - back * dx - side * dy, y - back * dy + side * dx)
        for back, side in [(0, 0), (0.2, 0.075), (0.14, 0), (0.2, -0.075)]
    )
    return [
        Line((*points[:-1], notch), BLACK, 0.026, rounding, dashes),
        Polygon((tip, wing, notch, other_wing)),
    ]


def wrapped(scenes: Sequence[Scene], gap: float, width: float = LINE_WIDTH) -> Scene:
    """
    Return scenes side by side, like words in lines of the given width.

    The scenes of a line keep their heights. The first line begins at the origin.
    """
    lines: list[list[Primitive]] = [[]]
    x: float = 0
    for scene in scenes:
        if x and x + scene.box.width > width:
            lines.append([])
            x = 0
        lines[-1] += scene.moved(x - scene.box.left, 0)
        x += scene.box.width + gap
    return stacked([Scene(line) for line in lines], gap)


def stacked(scenes: Sequence[Scene], gap: float) -> Scene:
    """Return scenes one below the other, moved vertically only."""
    items: list[Primitive] = []
    y = scenes[0].box.top
    for scene in scenes:
        items += scene.moved(0, y - scene.box.top)
        y -= scene.box.height + gap
    return Scene(items)
