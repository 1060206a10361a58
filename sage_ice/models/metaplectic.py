"""
Metaplectic ice, the specialization (2.2), with formal or true Gauss sums.

EXAMPLES::

    sage: from sage_ice import *
    sage: M = MetaplecticIce(3)
    sage: [M.g(a) for a in range(4)]
    [-v, g1, v*g1^-1, -v]
    sage: M = MetaplecticIce(3, GF(7))
    sage: M.g(1) * M.g(-1)
    1/7
"""

from __future__ import annotations

from typing import Any

from sage.arith.functions import lcm
from sage.arith.misc import euler_phi, gauss_sum
from sage.categories.finite_fields import FiniteFields
from sage.misc.cachefunc import cached_method
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.models.family import Family, describe
from sage_ice.models.model import Model
from sage_ice.support.arguments import MAX_COLORS, check_size, integer
from sage_ice.support.rings import generator, laurent_ring, power
from sage_ice.support.storage import Reduction, constructor_call

MAX_RESIDUE_FIELD = 10**6
MAX_CYCLOTOMIC_DEGREE = 2000


def _residue_order(n: int, residue_field: Any) -> int:
    """Return the order of a residue field whose Gauss sums of order ``n`` satisfy (2.1)."""
    if isinstance(residue_field, Parent):
        if residue_field not in FiniteFields():
            raise TypeError(f"residue_field must be a finite field, not {residue_field}")
        residue_field = residue_field.cardinality()
    order = integer("the order of residue_field", residue_field, 2, MAX_RESIDUE_FIELD)
    if not ZZ(order).is_prime_power():
        raise ValueError(f"the order of residue_field must be a prime power, not {order}")
    modulus = 2 * n if order % 2 else n
    if (order - 1) % modulus:
        raise ValueError(
            f"the order of residue_field must be 1 modulo {modulus} for n = {n}, not {order}: "
            "(2.1) needs a character of order n that is 1 at -1"
        )
    return order


class MetaplecticIce(Family):
    r"""
    Metaplectic ice: the family at `\Phi = 1`, `q^2 = v` and `X_{i,j} = g(j - i)`.

    Gamma rows move left.

    INPUT:

    - ``n`` -- the degree of the cover, which is the number of colors
    - ``residue_field`` -- a finite field or its order `Q` (default: formal Gauss sums). It needs
      `Q \equiv 1 \pmod{2n}`, or `Q \equiv 1 \pmod n` if `Q` is even.

    Formal Gauss sums are symbols ``g1``, ``g2``, ... up to `n/2`. For even `n` the relation
    `g(n/2)^2 = v` leaves no room for a symbol ``v``, and :meth:`v` is that square.

    True Gauss sums are `g(a) = Q^{-1} \sum_t \chi(t)^a \psi(t)` with `v = 1/Q`. Here `\chi` sends
    the multiplicative generator of Sage's ``GF(Q)`` to `e^{2\pi i/n}`, and
    `\psi(t) = e^{2\pi i \operatorname{Tr}(t)/p}`.

    EXAMPLES::

        sage: from sage_ice import *
        sage: MetaplecticIce(4).ring(), MetaplecticIce(4).v()
        (Multivariate Laurent Polynomial Ring in g1, g2 over Rational Field, g2^2)
        sage: M = MetaplecticIce(2, 5); M
        Metaplectic ice with 2 colors and residue field = GF(5)
        sage: M.g(1)^2
        1/5
        sage: MetaplecticIce(2, 9).g(1)
        1/3
        sage: MetaplecticIce(2, 7)
        Traceback (most recent call last):
        ...
        ValueError: the order of residue_field must be 1 modulo 4 for n = 2, not 7: ...
    """

    _gamma = "L"

    @staticmethod
    def __classcall_private__(cls: type, n: int, residue_field: Any = None) -> MetaplecticIce:
        n = integer("n", n, 1, MAX_COLORS)
        order = None if residue_field is None else _residue_order(n, residue_field)
        return Model.__classcall__(cls, n, order)

    def __init__(self, n: int, order: int | None) -> None:
        self._order = order
        if order is None:
            symbols = [f"g{a}" for a in range(1, n // 2 + 1)]
            ring = laurent_ring(QQ, ["v", *symbols] if n % 2 else symbols)
            self._qq = ring.gen(0) if n % 2 else ring.gens()[-1] ** 2
        else:
            conductor = lcm(n, ZZ(order).prime_divisors()[0])
            what = f"the degree of the cyclotomic field for residue_field = {order}"
            check_size(what, euler_phi(conductor), MAX_CYCLOTOMIC_DEGREE)
            ring = CyclotomicField(conductor)
            self._qq = ring.one() / order
        super().__init__(n, ring)
        self._Phi = ring.one()

    def v(self) -> Element:
        """
        Return the parameter `v`, the inverse of the order of the residue field.

        EXAMPLES::

            sage: from sage_ice import *
            sage: MetaplecticIce(3).v(), MetaplecticIce(2).v(), MetaplecticIce(3, 4).v()
            (v, g1^2, 1/4)
        """
        return self._qq

    def g(self, a: int) -> Element:
        """
        Return the Gauss sum `g(a)`, which depends on ``a`` modulo `n`.

        EXAMPLES::

            sage: from sage_ice import *
            sage: M = MetaplecticIce(4)
            sage: [M.g(a) for a in range(4)]
            [-g2^2, g1, g2, g1^-1*g2^2]
            sage: MetaplecticIce(3, 4).g(1)
            1/2
        """
        return self._gauss_sum(integer("a", a) % self._m)

    @cached_method
    def _gauss_sum(self, a: int) -> Element:
        """Return `g(a)` for a residue ``a``."""
        ring, n = self._parameters, self._m
        if self._order is not None:
            zeta = ring.gen() ** (ring.gen().multiplicative_order() // n)
            return gauss_sum(zeta**a, GF(self._order, "t")) / self._order
        if a == 0:
            return -self._qq
        if 2 * a <= n:
            return generator(ring, f"g{a}")
        return self._qq * power(generator(ring, f"g{n - a}"), -1)

    def _X(self, i: int, j: int) -> Element:
        return self._gauss_sum((j - i) % self._m)

    def _repr_(self) -> str:
        given = {} if self._order is None else {"residue field": f"GF({self._order})"}
        return describe("Metaplectic ice", self._m, given)

    def __reduce__(self) -> Reduction:
        return constructor_call("MetaplecticIce", self._m, residue_field=self._order)
