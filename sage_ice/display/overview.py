"""Pictures of grids that are too large for grid lines and labels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from sage_ice.display.lettering import Lettering, words
from sage_ice.display.palette import color_label, overview_hue
from sage_ice.display.primitives import GRAY, Label, Line, Point, Primitive, rectangle
from sage_ice.display.scene import Scene

SIDE = 13  # the length of the longer side


def legend(
    x: float, top: float, hues: Sequence[str], name: Callable[[int], Lettering]
) -> list[Primitive]:
    """Return a bar of hues that hangs from ``(x, top)``, and names for some of their indices."""
    count = len(hues)
    height = min(0.5, 5 / count)
    # Each patch reaches to the end of the bar, so that no seams show between them.
    items: list[Primitive] = [
        rectangle((x, top - height * count), (x + 0.35, top - height * k), hues[k])
        for k in range(0, count, -(-count // 100))
    ]
    for k in range(count) if count <= 10 else [(count - 1) * j // 4 for j in range(5)]:
        items.append(Label(((x + 0.5, top - height * (k + 0.5)),), name(k), size=0.85, align=0))
    return items


def overview_scene(
    m: int, rows: int, columns: range, paths: Iterable[tuple[int, int, Sequence[int]]]
) -> Scene:
    """
    Return the picture of paths in a frame, with a legend of their colors.

    A path is its color, its entry and its :meth:`~sage_ice.display.diagram.Diagram.stops`.
    """
    unit = float(SIDE / max(rows, len(columns)))
    right, bottom = unit * len(columns), -unit * rows
    xs = {n: unit * (columns.stop - n - 0.5) for n in columns}
    xs.update({columns.stop: 0.0, columns.start - 1: right})
    ys = [0.0, *(unit * (0.5 - row) for row in range(1, rows + 1))]
    items: list[Primitive] = []
    for color, entry, stops in paths:
        points: list[Point] = [] if entry else [(xs[stops[0]], 0.0)]
        for y, start, end in zip(ys[max(entry, 1) :], stops, stops[1:]):
            if start != end:
                points += [(xs[start], y), (xs[end], y)]
        if stops[-1] in columns:
            points.append((xs[stops[-1]], bottom))
        items.append(Line(tuple(points), overview_hue(color, m), 0.6 * unit))
    frame = rectangle((0, bottom), (right, 0)).points
    items.append(Line((*frame, frame[0]), GRAY, 0.014))
    size = words(f"{rows} rows, {len(columns)} columns")
    items.append(Label(((right / 2, bottom - 0.35),), size, size=0.85))
    if m > 1:
        hues = [overview_hue(color, m) for color in range(1, m + 1)]
        items += legend(right + 0.4, 0, hues, lambda k: color_label(k + 1, (0, 0)).lettering)
    return Scene(items)
