r"""
Iwahori ice, the specialization (2.3), and its crystal limit `v \to 0`.

EXAMPLES::

    sage: from sage_ice import *
    sage: vertex = (1, 2, 2, 1)
    sage: IwahoriIce(2).vertex_weight("Gamma", vertex), CrystalIce(2).vertex_weight("Gamma", vertex)
    (-v*z + z, z)
"""

from __future__ import annotations

from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_ice.algebra.parameters import read_exact
from sage_ice.algebra.rings import power, split_ring
from sage_ice.algebra.values import parameter_ring
from sage_ice.crystal.system import CrystalSystem
from sage_ice.models.family import Family, PaperModel
from sage_ice.models.model import Model
from sage_ice.models.parameters import describe
from sage_ice.support.arguments import MAX_COLORS, integer
from sage_ice.support.storage import Reduction, constructor_call, plain
from sage_ice.systems.skew import Placement
from sage_ice.weights.base import Weight
from sage_ice.weights.family import CrystalWeights, IwahoriWeights, WeightsAtZero


class IwahoriIce(Family):
    r"""
    Iwahori ice: the family at `\Phi = -v` and `q^2 = 1/v`, with `X_{i,j} = -1` for `i < j`.

    Gamma rows move right. The T-weights are polynomial in `v`, so ``v=0`` is allowed; the
    R-matrices are not, and :class:`CrystalIce` has their scaled limits.

    INPUT:

    - ``m`` -- the number of colors
    - ``v`` -- a number or ring element (default: a symbol)

    EXAMPLES:

    With one color the partition function is a Schur polynomial times a deformed Weyl
    denominator::

        sage: from sage_ice import *
        sage: IwahoriIce(1).system(shape=[2, 0]).partition_function().factor()
        (-1) * (v*z2 - z1) * (z1^2 + z1*z2 + z2^2)
        sage: IwahoriIce(1, v=1/2).system(shape=[2, 0]).partition_function(z=[2, 1])
        21/2
    """

    @staticmethod
    def __classcall_private__(cls: type, m: int, v: object = None) -> IwahoriIce:
        m = integer("m", m, 1, MAX_COLORS)
        given, rounding = read_exact({} if v is None else {"v": v})
        ring, values = parameter_ring(QQ, [] if given else ["v"], given, given)
        value = values["v"] if given else ring.gen(0)
        return Model.__classcall__(cls, m, ring, value, False)._rounded(rounding)

    def __init__(self, m: int, ring: Parent, v: Weight, has_y: bool) -> None:
        weights = IwahoriWeights(m, ring, v, has_y) if v else WeightsAtZero(m, ring, has_y)
        super().__init__(weights, m, ring, v)
        self._v, self._Phi = v, -v
        self._symbolic = split_ring(ring) == (QQ, ("v",)) and v == ring.gen(0)

    def v(self) -> Weight:
        """
        Return the parameter `v`.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(2).v(), IwahoriIce(2, v=1/11).v()
            (v, 1/11)
        """
        return self.weights.rounding(self._v)

    def _X(self, i: int, j: int) -> Weight:
        if i < j:
            return -self._v.parent().one()
        if not self._v:
            raise ValueError(f"i = {i} must be less than j = {j} for v = 0: X[i, j] is -1/v")
        return -power(self._v, -1)

    def _describe(self) -> str:
        given = {} if self._symbolic else {"v": self._v}
        return describe("Iwahori ice", self.weights.m, given, self.weights.rounding)

    def _call(self) -> Reduction:
        v = None if self._symbolic else plain(self._v)
        return constructor_call("IwahoriIce", self.weights.m, v=v)


class CrystalIce(PaperModel):
    r"""
    The crystal limit `v \to 0` of Iwahori ice, with the fused weights of Tables 5 and 6.

    Gamma rows move right. A fused Delta weight is `z` times the product of its expanded weights,
    so that partition functions do not depend on the number of blocks. Tables and Yang-Baxter
    equations have at most one color on a vertical edge, as all states do by Lemma 2.2;
    ``vertex_weight`` also takes larger sets.

    The R-matrices are the limits of `-v R^L_L`, `-v R^R_R`, `R^L_R` and `v^{m+2} R^R_L`. For
    `m = 1` the last of these is zero, as in Table 11.

    EXAMPLES::

        sage: from sage_ice import *
        sage: CrystalIce(2).vertex_table("Delta")
        L vertices of Crystal ice with 2 colors, fused
             (left, top, right, bottom)  weight
        a1   (0, (), 0, ())              z
        a2   (1, (1,), 1, (1,))          1
        a2   (1, (2,), 1, (2,))          1
        a2   (2, (2,), 2, (2,))          1
        a2'  (1, (1,), 2, (2,))          1
        b2   (1, (), 1, ())              1
        b2   (2, (), 2, ())              1
        c1   (0, (), 1, (1,))            z
        c1   (0, (), 2, (2,))            z
        c2   (1, (1,), 0, ())            1
        c2   (2, (2,), 0, ())            1
    """

    placement = Placement(in_blocks=True, drift=1)

    @staticmethod
    def __classcall_private__(cls: type, m: int) -> CrystalIce:
        return Model.__classcall__(cls, integer("m", m, 1, MAX_COLORS), False)

    def __init__(self, m: int, has_y: bool) -> None:
        super().__init__(CrystalWeights(m, has_y), m)
        if not has_y:  # column parameters admit states that are no tableaux
            self._system_class = CrystalSystem

    def _describe(self) -> str:
        return describe("Crystal ice", self.weights.m, {})

    def _call(self) -> Reduction:
        return constructor_call("CrystalIce", self.weights.m)
