"""Arithmetic on values: the smallest ring that holds them, products and determinants."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.algebra.rings import (
    clearing_monomial,
    has_variables,
    power,
    product,
    split_ring,
    variables,
)
from sage_ice.support.progress import progress

_MAX_MINORS = 10  # the size up to which a determinant of polynomials is expanded by minors


class Scalars:
    """
    The fastest ring for some ``values`` of a flat Laurent ring.

    That is its field, the polynomials in one of its variables or in its inverse, or the ring
    itself.
    """

    def __init__(self, ring: Parent, values: Iterable[Element]) -> None:
        self._outer = self.ring = ring
        self.field, names = split_ring(ring)
        self._place: int | None = None
        self._sign = 1
        if names:
            exponents = {e for x in values for e in x.dict()}
            places = {i for e in exponents for i in e.nonzero_positions()}
            if not places:
                self.ring = self.field
            elif len(places) == 1 and len(signs := {min(e) < 0 for e in exponents if any(e)}) == 1:
                self._place, self._sign = places.pop(), -1 if signs.pop() else 1
                self.ring = PolynomialRing(self.field, names[self._place])

    def inward(self, x: Element) -> Element:
        """Return one of the values in the fast ring."""
        if self.ring is self._outer:
            return x
        if self._place is None:
            return x.constant_coefficient()
        return self.ring({self._sign * e[self._place]: c for e, c in x.dict().items()})

    def outward(self, x: Element) -> Element:
        """Return an element of the fast ring in the ring of the values."""
        ring, place = self._outer, self._place
        if self.ring is ring:
            return x
        zeros = (0,) * ring.ngens()
        if place is None:
            return ring(ring.polynomial_ring()({zeros: x}))
        coefficients = x.list()[:: self._sign]
        terms = {(*zeros[:place], k, *zeros[place + 1 :]): c for k, c in enumerate(coefficients)}
        f = ring(ring.polynomial_ring()(terms))
        return f if self._sign > 0 else product([f, power(ring.gen(place), -x.degree())], ring)


def long_product(factors: Iterable[Element], ring: Parent) -> Element:
    """
    Return a product in ``ring``. Numbers and polynomials in one variable go in pairs of like size.
    """
    rest = list(factors)
    if isinstance(ring.one(), Polynomial) or not has_variables(ring):
        while len(rest) > 1:
            rest = [a * b for a, b in zip(rest[::2], rest[1::2])] + rest[len(rest) & ~1 :]
    return product(progress(rest, "factors"), ring)


def _by_minors(rows: Sequence[Sequence[Element]], ring: Parent) -> Element:
    """Return a determinant with no division, from the minors of its first rows."""
    minors = {0: ring.one()}
    for row in progress(rows, "rows of a determinant"):
        larger: dict[int, Element] = {}
        for columns, minor in minors.items():
            for j, entry in enumerate(row):
                if entry and not columns >> j & 1:
                    term = minor * (-entry if (columns >> j).bit_count() % 2 else entry)
                    key = columns | 1 << j
                    larger[key] = larger[key] + term if key in larger else term
        minors = larger
    return sum(minors.values(), ring.zero())


def _by_elimination(rows: Sequence[Sequence[Element]], ring: Parent) -> Element:
    """Return a determinant of polynomials, by Bareiss's exact divisions."""
    rest, previous, sign = [list(row) for row in rows], ring.one(), 1
    for _ in progress(range(len(rows)), "rows of a determinant"):
        k = next((k for k, row in enumerate(rest) if row[0]), None)
        if k is None:
            return ring.zero()
        pivot, *top = rest.pop(k)
        rest = [
            [(pivot * a - row[0] * b) // previous for a, b in zip(row[1:], top)] for row in rest
        ]
        previous, sign = pivot, sign * (-1) ** k
    return sign * previous


def _by_pivots(
    rows: Sequence[Sequence[Element]], ring: Parent, symbolic: bool
) -> tuple[Element, list[list[Element]]]:
    """
    Return a factor of a determinant and the rows that give the rest, by Gauss's elimination.

    It stops at the first column with a variable, unless ``symbolic`` pivots have inverses too.
    """
    rest, pivots = [list(row) for row in rows], []
    for _ in progress(range(len(rows)), "rows of a determinant"):
        if not symbolic and any(variables(row[0]) for row in rest):
            break
        k = next((k for k, row in enumerate(rest) if row[0]), None)
        if k is None:
            return ring.zero(), []
        pivot, *top = rest.pop(k)
        inverse = power(pivot, -1)
        top = [inverse * b for b in top]
        rest = [[a - row[0] * b for a, b in zip(row[1:], top)] for row in rest]
        pivots.append(-pivot if k % 2 else pivot)
    return product(pivots, ring), rest


def _of_functions(rows: Sequence[Sequence[Element]], ring: Parent) -> Element:
    """Return a determinant of polynomials, Laurent polynomials or rational functions."""
    if len(rows) > 3 and isinstance(ring.zero(), Polynomial):
        return _by_elimination(rows, ring)
    if len(rows) <= _MAX_MINORS:
        return _by_minors(rows, ring)
    if ring.is_field():
        return _by_pivots(rows, ring, True)[0]
    if not split_ring(ring)[1]:
        return matrix(ring, rows).determinant()
    poles = [clearing_monomial(row, ring) for row in rows]
    rows = [[a * pole for a in row] for row, pole in zip(rows, poles)]
    scalars = Scalars(ring, chain(*rows))
    if scalars.ring is not ring:
        inner = [[*map(scalars.inward, row)] for row in rows]
        found = scalars.outward(_by_elimination(inner, scalars.ring))
    elif ring.base_ring() is QQ:
        inner = [[ring.polynomial_ring()(a.dict()) for a in row] for row in rows]
        found = ring(_by_elimination(inner, ring.polynomial_ring()))
    else:
        found = matrix(ring, rows).determinant()
    return product([found, *(power(pole, -1) for pole in poles)], ring)


def determinant(rows: Sequence[Sequence[Element]], ring: Parent) -> Element:
    """
    Return the determinant of a square matrix over ``ring``.

    Columns of numbers are cheap if they come first.
    """
    if len(rows) <= 3:
        return _by_minors(rows, ring)
    if not has_variables(ring):
        # Over the other fields Sage's determinant is far slower than plain elimination.
        if ring is QQ or not ring.is_field() or (ring.is_finite() and ring.is_prime_field()):
            return matrix(ring, rows).determinant()
        return _by_pivots(rows, ring, True)[0]
    if not ring.base_ring().is_field():
        small = len(rows) <= _MAX_MINORS
        return _by_minors(rows, ring) if small else matrix(ring, rows).determinant()
    factor, rest = _by_pivots(rows, ring, False)
    return product([factor, _of_functions(rest, ring)], ring)
