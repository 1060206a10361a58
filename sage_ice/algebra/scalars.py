"""Arithmetic on values: the smallest ring that holds them, long products and Horner's rule."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.algebra.rings import Exponents, has_variables, power, product, split_ring
from sage_ice.support.progress import progress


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


def horner(
    terms: Mapping[Exponents, Element], places: range, factor: Callable[[int, int], Element]
) -> Element:
    """
    Return the sum of some terms, each times ``factor(k, e[k])`` for the ``places`` of its key `e`.

    There is at least one term, and the keys differ only in those places. The terms that agree
    before a place share the factors there.
    """
    for k in reversed(places):
        sums: dict[Exponents, Element] = {}
        for key, c in terms.items():
            head, term = key[:k], c * factor(k, key[k])
            sums[head] = sums[head] + term if head in sums else term
        terms = sums
    (value,) = terms.values()
    return value


def evaluate(terms: Mapping[Exponents, Element], values: Sequence[Element]) -> Element:
    """Return a nonzero Laurent polynomial at units that lie in the ring of its coefficients."""
    return horner(terms, range(len(values)), cache(lambda k, e: power(values[k], e)))
