"""
The two sides of each equation, as vertices that share edges.

The boundary edges are ``a``, ``b``, ``c``, ... clockwise from the lower left, as in (3.2) and
(3.3). The row parameters are ``z1``, ``z2`` and ``z3``, in the order of the row types.
"""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.models.weights import Table
from sage_ice.support.arguments import check_size
from sage_ice.support.rings import generator, row_names, substitute
from sage_ice.yang_baxter.contraction import Factor

if TYPE_CHECKING:
    from sage_ice.models.model import Model

BOUNDARY = "abcdef"
# The edges of the vertices that join the strands 1 and 2, 1 and 3, and 2 and 3.
LEFT = ("abij", "icdn", "jnef")
RIGHT = ("plde", "anpf", "bcln")


class Equation(NamedTuple):
    """An equation for one vertex color: its boundary edges, and the vertices of each side."""

    edges: str
    left: tuple[Factor, ...]
    right: tuple[Factor, ...]


def placed(table: Table, ring: Parent, **rows: int) -> Table:
    """
    Return a table in ``ring``, with each named parameter replaced by that of a row.

    EXAMPLES::

        sage: from sage_ice import *
        sage: from sage_ice.yang_baxter.diagrams import placed
        sage: M = CrystalIce(1)
        sage: placed(M._r_table("RR", 1), M.ring(3), z1=3, z2=1)[1, 0, 1, 0]
        -z1 + z3
    """
    images = {name: generator(ring, row_names(row)[-1]) for name, row in rows.items()}

    @cache
    def image(weight: Element) -> Element:
        return substitute(weight, ring, images)

    return {vertex: image(weight) for vertex, weight in table.items()}


def vertex_colors(model: Model, fused: bool) -> range:
    """
    Return the vertex colors for which there is an equation.

    EXAMPLES::

        sage: from sage_ice import *
        sage: from sage_ice.yang_baxter.diagrams import vertex_colors
        sage: list(vertex_colors(ColoredIce(3), False)), list(vertex_colors(ColoredIce(3), True))
        ([1, 2, 3], [1])
    """
    return range(1, 2 if fused else model._m + 1)


def next_color(model: Model, color: int, fused: bool) -> int:
    """
    Return the color of an R-vertex after it has passed a column, or a block if ``fused``.

    EXAMPLES::

        sage: from sage_ice import *
        sage: from sage_ice.yang_baxter.diagrams import next_color
        sage: [next_color(ColoredIce(3), color, False) for color in (1, 2, 3)]
        [2, 3, 1]
    """
    return 1 if fused else color % model._m + 1


def check_inputs(model: Model, fused: bool, horizontal: int, vertical: bool) -> None:
    """
    Refuse equations with too many spins on some horizontal edges and perhaps a vertical one.

    EXAMPLES::

        sage: from sage_ice import *
        sage: IwahoriIce(100).yang_baxter("RRR")
        Traceback (most recent call last):
        ...
        ValueError: the number of cases for m = 100 is 103030100, above the limit of 10000000
    """
    size = len(vertex_colors(model, fused)) * (model._m + 1) ** horizontal
    if vertical:
        size *= len(model._vertical_spins()) if fused else 2
    check_size(f"the number of cases for m = {model._m}", size)


def t_sides(model: Model, rows: str, color: int, fused: bool) -> Equation:
    """
    Return the RTT equation without its R-vertices.

    EXAMPLES::

        sage: from sage_ice import *
        sage: from sage_ice.yang_baxter.diagrams import t_sides
        sage: [(T.name, T.edges) for T in t_sides(ColoredIce(2), "LR", 1, False).right]
        [('T_R', 'bcln'), ('T_L', 'anpf')]
    """
    tables = [
        placed(model._t_table(row_type, None if fused else color), model._ring(2), z=row)
        for row, row_type in enumerate(rows, 1)
    ]
    names = [f"T_{row_type}" for row_type in rows]
    left, right = (tuple(map(Factor, names, side[1:], tables)) for side in (LEFT, RIGHT))
    return Equation(BOUNDARY, left, right[::-1])


def rtt(model: Model, rows: str, color: int, fused: bool) -> Equation:
    """
    Return the RTT equation (3.2).

    EXAMPLES::

        sage: from sage_ice import *
        sage: from sage_ice.yang_baxter.diagrams import rtt
        sage: [(T.name, T.edges) for T in rtt(ColoredIce(2), "LR", 1, False).left]
        [('R_LR', 'abij'), ('T_L', 'icdn'), ('T_R', 'jnef')]
    """
    before = Factor(f"R_{rows}", LEFT[0], model._r_table(rows, color))
    after = Factor(f"R_{rows}", RIGHT[0], model._r_table(rows, next_color(model, color, fused)))
    edges, left, right = t_sides(model, rows, color, fused)
    return Equation(edges, (before, *left), (*right, after))


def rrr(model: Model, rows: str, color: int) -> Equation:
    """
    Return the RRR equation (3.3).

    EXAMPLES::

        sage: from sage_ice import *
        sage: from sage_ice.yang_baxter.diagrams import rrr
        sage: [(R.name, R.edges) for R in rrr(ColoredIce(2), "LRR", 1).right]
        [('R_RR', 'bcln'), ('R_LR', 'anpf'), ('R_LR', 'plde')]
    """
    names, tables = [], []
    for i, j in ((1, 2), (1, 3), (2, 3)):
        pair = rows[i - 1] + rows[j - 1]
        names.append(f"R_{pair}")
        tables.append(placed(model._r_table(pair, color), model._ring(3), z1=i, z2=j))
    left, right = (tuple(map(Factor, names, side, tables)) for side in (LEFT, RIGHT))
    return Equation(BOUNDARY, left, right[::-1])
