"""Pictures of height functions."""

from __future__ import annotations

from collections.abc import Sequence

from sage.plot.graphics import Graphics

from sage_ice.display.lettering import formula
from sage_ice.display.overview import SIDE, legend
from sage_ice.display.palette import graded
from sage_ice.display.primitives import BLACK, WHITE, Label, Primitive, Raster
from sage_ice.display.scene import Scene
from sage_ice.support.arguments import check_size, integer, sequence

_MOST_NUMBERED = 20  # rows or columns
_MOST_BANDS = 24
_LONGEST = 10**5


def height_plot(heights: Sequence[Sequence[int]], **options: object) -> Graphics:
    """
    Return a map of a height function, with the heights written in it if it is small.

    Each hue stands for one height, or for a band of heights if there are many, so that the level
    lines show.

    INPUT:

    - ``heights`` -- rows of integers, from the top
    - ``options`` -- options of :meth:`~sage.plot.graphics.Graphics.show`, such as ``figsize``
    """
    rows = [
        [
            integer("each entry of heights", x)
            for x in sequence("a row of heights", row, most=_LONGEST)
        ]
        for row in sequence("heights", heights, most=_LONGEST)
    ]
    lengths = sorted({len(row) for row in rows})
    if len(lengths) != 1 or not lengths[0]:
        raise ValueError(
            f"the rows of heights must have one positive length, not the lengths {lengths}"
        )
    check_size("the number of heights to draw", len(rows) * lengths[0])
    values = {height for row in rows for height in row}
    low, high = min(values), max(values)
    band = -(-(high - low + 1) // _MOST_BANDS)
    count = (high - low) // band + 1
    hues = [graded(1 - k / max(count - 1, 1)) for k in range(count)]
    pixel = {height: bytes.fromhex(hues[(height - low) // band]) for height in values}

    longest = max(len(rows), lengths[0])
    unit = min(0.7, SIDE / longest)
    right = unit * lengths[0]
    pixels = tuple(b"".join(map(pixel.__getitem__, row)) for row in rows)
    items: list[Primitive] = [Raster(((0, -unit * len(rows)), (right, 0)), pixels)]
    for i, row in enumerate(rows if longest <= _MOST_NUMBERED else ()):
        for j, height in enumerate(row):
            number = formula(str(height))
            point = (unit * (j + 0.5), -unit * (i + 0.5))
            ink = BLACK if pixel[height][1] > 150 else WHITE
            items.append(Label((point,), number, ink, min(1, 0.85 * unit / number.width)))
    if longest > _MOST_NUMBERED:
        items += legend(
            right + 0.4, 0, hues[::-1], lambda k: formula(str(low + band * (count - 1 - k)))
        )
    return Scene(items).graphics(**options)
