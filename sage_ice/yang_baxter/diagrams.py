"""
The two sides of each equation, as vertices that share edges.

The boundary edges are ``a``, ``b``, ``c``, ... clockwise from the lower left, as in (3.2) and
(3.3). The row parameters are ``z1``, ``z2`` and ``z3``, in the order of the row types.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.models.weights import Table
from sage_ice.support.arguments import check_size
from sage_ice.yang_baxter.contraction import Equation, Factor

if TYPE_CHECKING:
    from sage_ice.models.model import Model

BOUNDARY = "abcdef"
# The edges of the vertices that join the strands 1 and 2, 1 and 3, and 2 and 3.
LEFT = ("abij", "icdn", "jnef")
RIGHT = ("plde", "anpf", "bcln")


@lru_cache(maxsize=16)
def _mover(ring: Parent, rank: int, rows: tuple[int, ...]) -> Callable[[Any], Element]:
    """Return the map from the terms of a weight to its image, one object for equal weights."""

    def moved(exponents: tuple[int, ...]) -> tuple[int, ...]:
        new = [0] * rank
        for row, exponent in zip(rows, exponents[-len(rows) :]):
            new[row - 1] = exponent
        return (*exponents[: -len(rows)], *new)

    @lru_cache(maxsize=4096)
    def image(terms: Any) -> Element:
        return ring({moved(tuple(exponents)): c for exponents, c in terms})

    return image


def placed(model: Model, table: Table, rank: int, rows: Sequence[int]) -> Table:
    """
    Return a table in the ring of ``rank`` rows, with the parameters of ``rows`` for its own.

    EXAMPLES::

        sage: from sage_ice import *
        sage: from sage_ice.yang_baxter.diagrams import placed
        sage: M = CrystalIce(1)
        sage: placed(M, M._r_table("RR", 1), 3, (3, 1))[1, 0, 1, 0]
        -z1 + z3
    """
    image = _mover(model._ring(rank), rank, tuple(rows))
    return {vertex: image(tuple(weight.dict().items())) for vertex, weight in table.items()}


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
        sage: IwahoriIce(100).yang_baxter("RRR")  # indirect doctest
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
        placed(model, model._t_table(row_type, None if fused else color), 2, [row])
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
    before, after = (
        Factor(f"R_{rows}", edges, placed(model, model._r_table(rows, k), 2, (1, 2)))
        for edges, k in ((LEFT[0], color), (RIGHT[0], next_color(model, color, fused)))
    )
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
        tables.append(placed(model, model._r_table(pair, color), 3, (i, j)))
    left, right = (tuple(map(Factor, names, side, tables)) for side in (LEFT, RIGHT))
    return Equation(BOUNDARY, left, right[::-1])
