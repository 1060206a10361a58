"""Determinants over fields and over rings of polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from sage.matrix.constructor import matrix
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.algebra.rings import clearing_monomial, power, product, split_ring, variables
from sage_ice.algebra.scalars import Scalars
from sage_ice.support.progress import progress

Rows = Sequence[Sequence[Element]]

_MAX_MINORS = 10  # the size up to which a determinant in several variables is expanded by minors


def _by_minors(rows: Rows, ring: Parent) -> Element:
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


def _by_bareiss(rows: Rows, ring: Parent) -> Element:
    """Return a determinant of polynomials or Laurent polynomials, by exact divisions."""
    if split_ring(ring)[1]:  # Sage divides polynomials better, above all in one variable
        poles = [clearing_monomial(row, ring) for row in rows]
        rows = [[a * pole for a in row] for row, pole in zip(rows, poles)]
        scalars = Scalars(ring, chain(*rows))
        if scalars.ring is ring:
            inner = ring.polynomial_ring()
            found = ring(_by_bareiss([[inner(a.dict()) for a in row] for row in rows], inner))
        else:
            rows = [[*map(scalars.inward, row)] for row in rows]
            found = scalars.outward(determinant(rows, scalars.ring))
        return product([found, *(power(pole, -1) for pole in poles)], ring)
    previous, sign, rest = ring.one(), 1, list(rows)
    for _ in progress(range(len(rows)), "rows of a determinant"):
        k = next((k for k, row in enumerate(rest) if row[0]), None)
        if k is None:
            return ring.zero()
        pivot, *top = rest.pop(k)
        rest = [
            [(pivot * a - row[0] * b) // previous for a, b in zip(row[1:], top)] for row in rest
        ]
        previous, sign = pivot, -sign if k % 2 else sign
    return previous if sign > 0 else -previous


def determinant(rows: Rows, ring: Parent) -> Element:
    """
    Return the determinant of a square matrix over an integral domain.

    Gauss's elimination takes the first columns while they hold units without variables, and all
    columns of a large matrix over a field. What is left is expanded by minors, unless it is large
    or has one variable. Sage's own determinant is faster only over a prime field.
    """
    if len(rows) <= 3:
        return _by_minors(rows, ring)
    if ring is QQ or (ring.characteristic() and ring.is_field() and ring.is_prime_field()):
        return matrix(ring, rows).determinant()
    rest, pivots = list(rows), []
    for _ in progress(range(len(rows)), "rows of a determinant"):
        k = next((k for k, row in enumerate(rest) if row[0]), None)
        if k is None:
            return ring.zero()
        cheap = len(rows) > _MAX_MINORS and ring.is_field()
        if not (cheap or (not any(variables(row[0]) for row in rest) and rest[k][0].is_unit())):
            break
        pivot, *top = rest.pop(k)
        inverse = power(pivot, -1)
        top = [inverse * b for b in top]
        rest = [[a - row[0] * b for a, b in zip(row[1:], top)] for row in rest]
        pivots.append(-pivot if k % 2 else pivot)
    few = len(rest) <= (3 if isinstance(ring.zero(), Polynomial) else _MAX_MINORS)
    return product([*pivots, (_by_minors if few else _by_bareiss)(rest, ring)], ring)
