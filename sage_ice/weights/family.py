r"""The weights of the paper's family, of Iwahori ice, and of their limit `v \to 0`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations

from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_ice.algebra.rings import laurent_ring, power, substitute
from sage_ice.weights.base import Weight, Weights
from sage_ice.weights.spins import Colors
from sage_ice.weights.tables import Parameters, r_weight, t_weight, t_weight_with_y
from sage_ice.weights.vertices import Vertex


class FamilyWeights(Weights):
    """Tables 1, 2, 7 and 8 at one ``point``, whose values lie in the ring of the ``parameters``."""

    def __init__(
        self, parameters: Parent, point: Parameters, gamma: str | None, has_y: bool
    ) -> None:
        self.gamma, self.has_y, self.has_columns = gamma, has_y, not has_y
        super().__init__(point.m, parameters)
        self.point = point
        self.iwahori_v = power(point.qq, -1) if point.qq else None
        self._points: dict[Parent, Parameters] = {}

    def _point(self, ring: Parent) -> Parameters:
        """Return the parameters as elements of ``ring``."""
        if ring not in self._points:
            m, qq, Phi, X = self.point
            moved = cache(lambda i, j: substitute(X(i, j), ring))
            self._points[ring] = Parameters(m, substitute(qq, ring), substitute(Phi, ring), moved)
        return self._points[ring]

    def _column_formula(self, row_type: str, vertex: Vertex, color: int) -> Weight:
        return t_weight(self._point(self.t_ring), row_type, vertex, color, self.z)

    def _block_formula(self, row_type: str, vertex: Vertex) -> Weight:
        if not self.has_y:
            return super()._block_formula(row_type, vertex)
        return t_weight_with_y(self._point(self.t_ring), row_type, vertex, self.z, self.y)

    def _r_formula(self, rows: str, vertex: Vertex, color: int) -> Weight:
        ring = self.ring(2)
        try:
            return r_weight(self._point(ring), rows, vertex, color, *ring.gens()[-2:])
        except ZeroDivisionError:
            raise ValueError(f"rows = {rows!r} needs q != 0: its R-matrix divides by q") from None

    def twist_factor(self, top_colors: Sequence[int], sigma: Sequence[int] | None) -> Weight | None:
        _, qq, Phi, X = self.point
        r = len(top_colors)
        factor = power(-Phi * qq, r * (r - 1) // 2)
        if sigma is None:
            pairs = combinations(sorted(set(top_colors)), 2)
            return factor if all(X(i, j) == -1 for i, j in pairs) else None
        exponents = Counter((i, j) for i, j in combinations(top_colors, 2) if i < j)
        exponents.subtract((i, j) for j, i in combinations(sigma, 2) if i < j)
        for (i, j), exponent in exponents.items():
            factor *= power(-X(i, j), exponent)
        return factor


class IwahoriWeights(FamilyWeights):
    """The specialization (2.3), for a unit ``v`` of the ring of the ``parameters``."""

    def __init__(self, m: int, parameters: Parent, v: Weight, has_y: bool) -> None:
        qq, one = power(v, -1), parameters.one()
        X: Callable[[int, int], Weight] = lambda i, j: -one if i < j else -qq  # noqa: E731
        super().__init__(parameters, Parameters(m, qq, -v, X), "R", has_y)

    def twist_factor(self, top_colors: Sequence[int], sigma: Sequence[int] | None) -> Weight:
        return self.parameters.one()


class WeightsAtZero(Weights):
    """The T-weights of Iwahori ice at ``v = 0``, where the R-matrices have a pole."""

    gamma = "R"

    def __init__(self, m: int, parameters: Parent, has_y: bool) -> None:
        self.has_y, self.has_columns = has_y, not has_y
        super().__init__(m, parameters)
        self.iwahori_v = parameters.zero()
        symbols = laurent_ring(QQ, ["v"])
        self._symbolic = IwahoriWeights(m, symbols, symbols.gen(0), has_y)

    @staticmethod
    def _at_zero(weight: Weight, ring: Parent) -> Weight:
        """Return a weight of symbolic Iwahori ice at ``v = 0``."""
        return substitute(weight, ring, {"v": ring.zero()})

    def _column_formula(self, row_type: str, vertex: Vertex, color: int) -> Weight:
        return self._at_zero(self._symbolic.t_weight(row_type, vertex, color), self.t_ring)

    def _block_formula(self, row_type: str, vertex: Vertex) -> Weight:
        if not self.has_y:
            return super()._block_formula(row_type, vertex)
        return self._at_zero(self._symbolic.t_weight(row_type, vertex), self.t_ring)

    def _r_formula(self, rows: str, vertex: Vertex, color: int) -> Weight:
        raise ValueError(
            f"rows = {rows!r} needs v != 0: the R-matrices divide by v, "
            "and CrystalIce has their scaled limits"
        )


class CrystalWeights(WeightsAtZero):
    """The crystal limit: Tables 5, 6, 10 and 11."""

    shown_fused = True

    def __init__(self, m: int, has_y: bool) -> None:
        super().__init__(m, QQ, has_y)

    def _scaled(self, row_type: str, weight: Weight) -> Weight:
        """Return a fused weight with the factor ``z`` that Table 6 has."""
        return weight * self.z if row_type == "L" else weight

    def _fuse(self, row_type: str, vertex: Vertex, width: int) -> Weight:
        return self._scaled(row_type, super()._fuse(row_type, vertex, width))

    def _block_formula(self, row_type: str, vertex: Vertex) -> Weight:
        weight = super()._block_formula(row_type, vertex)
        return self._scaled(row_type, weight) if self.has_y else weight

    def _r_formula(self, rows: str, vertex: Vertex, color: int) -> Weight:
        v = self._symbolic.ring(2).gen(0)
        scale = {"LL": -v, "RR": -v, "LR": 1, "RL": v ** (self.m + 2)}[rows]
        return self._at_zero(scale * self._symbolic.r_weight(rows, vertex, color), self.ring(2))

    def vertical_spins(self, most: int | None = None) -> list[Colors]:
        # Lemma 2.2 keeps the states to one color on an edge, but only without column parameters.
        return super().vertical_spins(most if self.has_y else 1)

    def divides_by_z(self, row_type: str) -> bool:
        return False
