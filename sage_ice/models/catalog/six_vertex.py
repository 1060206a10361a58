"""The colored six-vertex model."""

from __future__ import annotations

from functools import cached_property

from sage_ice.models.catalog.base import (
    ByOrder,
    CatalogModel,
    CatalogModelWithT,
    CatalogWeights,
    single,
)
from sage_ice.support.arguments import MAX_ROWS, integer
from sage_ice.systems.system import System
from sage_ice.weights.base import Weight
from sage_ice.weights.vertices import Vertex


def _table(z: Weight, y: Weight, t: Weight) -> ByOrder:
    """Return the weights, which are their own R-matrix."""
    return ByOrder(z - t * y, (z - y, t * (z - y)), ((1 - t) * y, (1 - t) * z))


class _Weights(CatalogWeights):
    has_y = True
    six_vertex_t = property(lambda self: self.value)

    @cached_property
    def _by_order(self) -> tuple[ByOrder, ByOrder]:
        return _table(*self._t_variables()), _table(*self._r_variables())

    def _block_formula(self, row_type: str, vertex: Vertex) -> Weight:
        return self._by_order[0].weight(*single(vertex))

    def _r_formula(self, rows: str, vertex: Vertex, color: int) -> Weight:
        return self._by_order[1].weight(*vertex[:3])


class SixVertex(CatalogModelWithT):
    r"""
    The colored six-vertex model with row and column parameters, which is its own R-matrix.

    Let `a` enter a vertex on the left and `b` at the top. The weight is `z - t y` if `a = b`. If
    `a > b`, going straight weighs `z - y` and turning weighs `(1 - t) y`. If `a < b`, these weigh
    `t (z - y)` and `(1 - t) z`.

    INPUT:

    - ``m`` -- the number of colors
    - ``t`` -- a number or ring element (default: a symbol)

    EXAMPLES:

    The states with domain walls are the alternating sign matrices, and their sum is the
    Izergin-Korepin determinant::

        sage: from sage_ice import *
        sage: S = vertex_models.SixVertex(1, t=2).domain_wall_system(3)
        sage: S.cardinality()
        7
        sage: S.partition_function([3, 5, 7], "states", y=[1, 4, 9])
        -945945
        sage: S.partition_function([3, 5, 7], "determinant", y=[1, 4, 9])
        -945945
    """

    _title, _weights_class = "Six-vertex model", _Weights

    @staticmethod
    def __classcall_private__(cls: type[CatalogModel], m: int, t: object = None) -> SixVertex:
        return cls._make(m, t)

    def domain_wall_system(self, n: int) -> System:
        r"""
        Return the ``n`` by ``n`` square whose top and right side are full of paths of color 1.

        Its ``partition_function`` has the algorithm ``"determinant"``, which is the default. That
        takes `O(n^3)` operations on numbers, which may repeat, and leaves sums with more than one
        symbol to ``"transfer"``. It also serves other top colors, if the exit colors are free.

        EXAMPLES::

            sage: from sage_ice import *
            sage: M = vertex_models.SixVertex(1)
            sage: M.domain_wall_system(1).partition_function()
            -t*z1 + z1
            sage: M.domain_wall_system(20).partition_function([1] * 20, y=1).factor()
            (t - 1)^400
        """
        size = integer("n", n, 0, MAX_ROWS)
        return self.system(shape=[0] * size, top_colors=[1] * size)
