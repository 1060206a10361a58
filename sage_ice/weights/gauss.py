"""Gauss sums, formal or true, and the weights of metaplectic ice."""

from __future__ import annotations

from contextlib import suppress
from functools import cache

from sage.arith.functions import lcm
from sage.arith.misc import euler_phi, gauss_sum
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField, QuadraticField
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_ice.algebra.rings import generator, laurent_ring, power, variables
from sage_ice.algebra.values import parameter_ring
from sage_ice.support.arguments import check_size, shown
from sage_ice.weights.base import Weight
from sage_ice.weights.family import FamilyWeights
from sage_ice.weights.tables import Parameters

MAX_CYCLOTOMIC_DEGREE = 2000


def _square_root(n: int, v: Weight) -> Weight:
    """Return the value of `g(n/2)` for this ``v``."""
    with suppress(ArithmeticError, AttributeError, NotImplementedError, TypeError, ValueError):
        if v.parent() in (ZZ, QQ):
            return QQ(v).sqrt() if QQ(v).is_square() else QuadraticField(v, "sqrt_v").gen()
        square, root = v.is_square(root=True) if variables(v) else (v.is_square(), v.sqrt())
        if square:
            return root
    raise ValueError(
        f"v must be rational or a square in its ring for n = {n}, since g({n // 2}) is its square "
        f"root, but {shown(v)} is not known to be one"
    )


def formal_sums(n: int, v: Weight | None) -> tuple[Parent, Weight]:
    """
    Return the ring of the formal Gauss sums, and in it `v` for odd ``n``, or else `g(n/2)`.

    That value is a symbol if ``v`` is ``None``.
    """
    symbols = [f"g{a}" for a in range(1, (n + 1) // 2)]
    if v is None:
        ring = laurent_ring(QQ, ["v", *symbols] if n % 2 else [*symbols, f"g{n // 2}"])
        return ring, ring.gens()[0 if n % 2 else -1]
    if variables(v) & set(symbols):
        raise ValueError(f"v = {shown(v)} must not contain the Gauss sums {', '.join(symbols)}")
    ring, values = parameter_ring(QQ, symbols, {"v": v if n % 2 else _square_root(n, v)}, ["v"])
    return ring, values["v"]


def cyclotomic_field(n: int, order: int) -> Parent:
    """Return the field of the true Gauss sums of a residue field of this order."""
    conductor = lcm(n, ZZ(order).prime_divisors()[0])
    what = f"the degree of the cyclotomic field for residue_field = {order}"
    check_size(what, euler_phi(conductor), MAX_CYCLOTOMIC_DEGREE)
    return CyclotomicField(conductor)


class MetaplecticWeights(FamilyWeights):
    """
    The specialization (2.2).

    ``ring`` and ``value`` are a result of :func:`formal_sums`, or else the
    :func:`cyclotomic_field` of the residue field of this ``order`` and ``None``.
    """

    def __init__(self, n: int, ring: Parent, value: Weight, order: int | None, has_y: bool) -> None:
        v = ring.one() / order if order else value if n % 2 else value**2

        @cache
        def g(a: int) -> Weight:
            if order:
                zeta = ring.gen() ** (ring.gen().multiplicative_order() // n)
                return gauss_sum(zeta**a, GF(order, "t")) / order
            if a == 0 or 2 * a == n:
                return value if a else -v
            if 2 * a < n:
                return generator(ring, f"g{a}")
            return v * power(generator(ring, f"g{n - a}"), -1)

        self.gauss_sum = g
        super().__init__(
            ring, Parameters(n, v, ring.one(), lambda i, j: g((j - i) % n)), "L", has_y
        )
