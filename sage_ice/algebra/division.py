"""Division of Laurent polynomials. Sage's ``//`` drops a remainder, and its ``/`` needs a gcd."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import reduce
from heapq import heapify, heappop, heappush
from operator import add, le, neg, sub
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.algebra.rings import (
    Exponents,
    power,
    product,
    rational_functions,
    split_ring,
    substitute,
)

_Terms = dict[Exponents, Element]


def _terms(f: Element) -> _Terms:
    """Return the terms of a Laurent polynomial."""
    return {tuple(exponents): c for exponents, c in f.dict().items()}


def _divided(f: _Terms, g: _Terms) -> _Terms | None:
    """Return the quotient of nonzero polynomials from its lowest term on, if there is one."""
    low, high = ([*map(sub, map(end, zip(*f)), map(end, zip(*g)))] for end in (min, max))
    (first, leading), *others = sorted(g.items())
    rest, waiting, result = dict(f), list(f), {}
    heapify(waiting)
    while waiting:
        exponents = heappop(waiting)
        if c := rest.pop(exponents):
            key = tuple(map(sub, exponents, first))
            if not (all(map(le, low, key)) and all(map(le, key, high))):
                return None
            c = result[key] = c / leading
            for shift, d in others:
                target = tuple(map(add, key, shift))
                if target in rest:
                    rest[target] -= c * d
                else:
                    rest[target] = -c * d
                    heappush(waiting, target)
    return result


def divides(g: Element, f: Element) -> bool:
    """
    Return whether the nonzero Laurent polynomial ``g`` divides ``f``.

    EXAMPLES::

        sage: from sage_ice.algebra.division import divides
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: divides(z^2 - v, z - v/z), divides(z^2 - v, z - v)
        (True, False)
    """
    return not f or _divided(_terms(f), _terms(g)) is not None


def normalized(g: Element) -> Element:
    """
    Return the monic polynomial without a monomial factor that is a unit times ``g``.

    EXAMPLES::

        sage: from sage_ice.algebra.division import normalized
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: normalized(3*v/z - 3*z)
        z^2 - v
    """
    terms = _terms(g)
    shift = map(neg, map(min, zip(*terms)))
    return g * g.parent().monomial(*shift) * ~terms[max(terms, key=lambda e: e[::-1])]


def _reduced(f: Element, divisors: Iterable[Element]) -> Element:
    """
    Return a quotient of Laurent polynomials over the rationals.

    The divisors are short, so trying their factors costs far less than a gcd with their product.
    """
    ring, (above, below) = f.parent(), f._fraction_pair()
    for g, times in Counter(divisors).items():
        polynomial, monomial = g._fraction_pair()
        factors = polynomial.factor(proof=False)
        above, below = above * monomial**times, below * factors.unit() ** times
        for h, exponent in factors:
            exponent *= times
            while exponent and not (pair := above.quo_rem(h))[1]:
                above, exponent = pair[0], exponent - 1
            below *= h**exponent
    if below.is_term():
        return ring(above) * power(ring(below), -1)
    common = above.gcd(reduce(type(below).gcd, below.monomials()))
    field = rational_functions(ring)
    return field._element_class(field, above // common, below // common, False, False)


def quotient(f: Element, divisors: Iterable[Element]) -> Element:
    """
    Return ``f`` over a product: in the ring of ``f`` if it lies there, or as a rational function.

    EXAMPLES::

        sage: from sage_ice.algebra.division import quotient
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: quotient(z^2 - 1, [z, z + 1]), quotient(z^2 - 1, [z - v, z + 1])
        (1 - z^-1, (z - 1)/(-v + z))
    """
    ring, units, others = f.parent(), [], []
    for g in divisors:
        if not g or g.is_unit():
            units.append(power(g, -1))
        else:
            others.append(g)
    if f and others and ring.base_ring() is QQ:
        return _reduced(product([*units, f], ring), others)
    left = []
    if f and others:
        terms = _terms(f)
        for g in others:
            if (found := _divided(terms, _terms(g))) is None:
                left.append(g)
            terms = found or terms
        f = f if len(left) == len(others) else ring(terms)
    f = product([*units, f], ring)
    if not left:
        return f
    field = rational_functions(*split_ring(ring))
    return lowered(substitute(f, field) / substitute(product(left, ring), field), ring)


def over_common_denominator(fractions: Mapping[Any, Element]) -> tuple[dict[Any, Element], Element]:
    """Return rational functions as polynomials over one denominator, the least that Sage finds."""
    common, *others = dict.fromkeys(f.denominator() for f in fractions.values())
    factors = {common: common.parent().one()}
    for g in others:
        ratio = g / common
        common *= ratio.numerator()
        factors = {f: h * ratio.numerator() for f, h in factors.items()} | {g: ratio.denominator()}
    return {name: f.numerator() * factors[f.denominator()] for name, f in fractions.items()}, common


def lowered(f: Element, ring: Parent) -> Element:
    """
    Return a rational function in a Laurent ring if it lies there, and otherwise as it is.

    EXAMPLES::

        sage: from sage_ice.algebra.division import lowered
        sage: x, y = QQ["x, y"].gens()
        sage: [lowered(f, LaurentPolynomialRing(QQ, "x, y")) for f in (x/y, x/(y + 1))]
        [x*y^-1, x/(y + 1)]
    """
    with suppress(ZeroDivisionError):
        return substitute(f, ring)
    return f
