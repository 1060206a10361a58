"""
Flat Laurent polynomial rings, and substitution into them.

Parameters and row parameters are generators of one ring, never a tower of rings. Substitution
is done here, term by term and by variable name, because the ``subs`` of Laurent polynomials is
unreliable in SageMath 9.5.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from math import comb
from operator import sub

from sage.misc.latex import latex_variable_name
from sage.rings.fraction_field import FractionField_generic
from sage.rings.function_field.constructor import FunctionField as make_function_field
from sage.rings.function_field.function_field import FunctionField
from sage.rings.integer import Integer
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.laurent_polynomial_ring import (
    LaurentPolynomialRing,
    LaurentPolynomialRing_mpair,
)
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.support.arguments import MAX_DEGREE, check_size
from sage_ice.support.memory import HARMLESS_TERMS, at_most, check_memory, fits

_POLYNOMIALS = (Polynomial, MPolynomial, LaurentPolynomial)
_TWO_INDICES = re.compile(r"([A-Za-z]+)(\d+)_(\d+)")

_SINGULAR_PRIMES = 2**29  # Singular crashes on rational functions in a larger characteristic

Exponents = tuple[int, ...]


def row_names(rank: int) -> tuple[str, ...]:
    """
    Return the names of the row parameters.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import row_names
        sage: row_names(3)
        ('z1', 'z2', 'z3')
    """
    return tuple(f"z{i}" for i in range(1, rank + 1))


def _typeset(ring: Parent, names: Sequence[str]) -> Parent:
    """Return ``ring``, in which a variable such as ``X1_2`` now has two indices in LaTeX."""
    for i, name in enumerate(names):
        if "_" in name and (match := _TWO_INDICES.fullmatch(name)):
            text = f"{latex_variable_name(match[1])}_{{{match[2]},{match[3]}}}"
            ring.latex_variable_names()[i] = text  # Sage has no other way to set it
    return ring


def _coefficients(field: Parent) -> Parent:
    """Return ``field``, or a tower of function fields if Singular would fail on it."""
    if isinstance(field, FractionField_generic) and field.characteristic() > _SINGULAR_PRIMES:
        constants, names = flat_names(field)
        return reduce(make_function_field, names, constants)
    return field


def laurent_ring(field: Parent, names: Sequence[str]) -> Parent:
    """
    Return the multivariate Laurent polynomial ring in ``names``, or ``field`` if there are none.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import laurent_ring
        sage: laurent_ring(QQ, ["v"])
        Multivariate Laurent Polynomial Ring in v over Rational Field
        sage: latex(laurent_ring(QQ, ["X1_2"]).gen(0))
        X_{1,2}
    """
    field = _coefficients(field)
    if not names:
        return field
    ring = LaurentPolynomialRing(field, len(names), list(names))
    _typeset(ring.polynomial_ring(), names)
    return _typeset(ring, names)


def split_ring(ring: Parent) -> tuple[Parent, tuple[str, ...]]:
    """
    Return the field and the names from which :func:`laurent_ring` makes ``ring``.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import laurent_ring, split_ring
        sage: split_ring(laurent_ring(QQ, ["v"])), split_ring(GF(5))
        ((Rational Field, ('v',)), (Finite Field of size 5, ()))
    """
    if isinstance(ring.zero(), LaurentPolynomial):
        return ring.base_ring(), ring.variable_names()
    return ring, ()


def is_laurent_ring(ring: Parent) -> bool:
    """Return whether a ring with variables is of the kind that :func:`laurent_ring` makes."""
    return isinstance(ring, LaurentPolynomialRing_mpair) and ring.base_ring().is_field()


def _is_fraction(x: Element) -> bool:
    """Return whether ``x`` is a quotient of polynomials."""
    ring = x.parent()
    if isinstance(ring, FunctionField):
        return ring.base_field() is ring
    return isinstance(ring, FractionField_generic) and isinstance(x.numerator(), _POLYNOMIALS)


def has_variables(ring: Parent) -> bool:
    """
    Return whether ``ring`` consists of polynomials or of their quotients.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import has_variables
        sage: has_variables(QQ["t"].fraction_field()), has_variables(GF(9))
        (True, False)
    """
    return isinstance(ring.zero(), _POLYNOMIALS) or _is_fraction(ring.zero())


def _below(ring: Parent) -> Parent:
    """Return the ring of the coefficients of polynomials or of their quotients."""
    return ring.constant_field() if isinstance(ring, FunctionField) else ring.base_ring()


def flat_names(ring: Parent) -> tuple[Parent, tuple[str, ...]]:
    """
    Return the constants of a ring and all its variables, those of its coefficients included.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import flat_names, laurent_ring
        sage: flat_names(laurent_ring(QQ["t"].fraction_field(), ["z"]))
        (Rational Field, ('t', 'z'))
    """
    names: tuple[str, ...] = ()
    while has_variables(ring):
        names = ring.variable_names() + names
        ring = _below(ring)
    return ring, names


def rational_functions(field: Parent, names: Sequence[str] = ()) -> Parent:
    """
    Return the one flat field of rational functions in the variables of ``field`` and ``names``.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import rational_functions
        sage: rational_functions(QQ["t"].fraction_field(), ["x"])
        Fraction Field of Multivariate Polynomial Ring in t, x over Rational Field
    """
    constants, own = flat_names(field)
    symbols = list(dict.fromkeys((*own, *names)))
    if not symbols:
        return field
    return _typeset(PolynomialRing(constants, len(symbols), symbols), symbols).fraction_field()


def terms(f: Element) -> Iterator[tuple[dict[str, int], Element]]:
    """
    Iterate over the terms of a polynomial or number, as exponents by name and a coefficient.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import terms
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: list(terms(3*v/z^2))
        [({'v': 1, 'z': -2}, 3)]
    """
    if not isinstance(f, _POLYNOMIALS):
        yield {}, f
        return
    names = f.parent().variable_names()
    for exponents, coefficient in f.dict().items():
        if hasattr(exponents, "nonzero_positions"):
            yield {names[i]: exponents[i] for i in exponents.nonzero_positions()}, coefficient
        else:
            yield ({names[0]: exponents} if exponents else {}), coefficient


def degrees(f: Element) -> Counter[str]:
    """
    Return the largest absolute exponent of each variable that occurs in ``f``.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import degrees
        sage: R.<a, b, c> = QQ[]
        sage: degrees(a^3/(a + c))
        Counter({'a': 3, 'c': 1})
    """
    if _is_fraction(f):
        return degrees(f.numerator()) | degrees(f.denominator())
    result: Counter[str] = Counter()
    for exponents, _ in terms(f):
        for name, exponent in exponents.items():
            result[name] = max(result[name], abs(exponent))
    return result


def variables(f: Element) -> set[str]:
    """
    Return the names of the variables that occur in ``f``.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import variables
        sage: R.<a, b, c> = QQ[]
        sage: sorted(variables(a/(1 + c)))
        ['a', 'c']
    """
    return set(degrees(f))


def has_pole(f: Element, name: str) -> bool:
    """
    Return whether the Laurent polynomial ``f`` has a negative power of the variable ``name``.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import has_pole
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: has_pole(v + 1/z, "z"), has_pole(v + 1/z, "v")
        (True, False)
    """
    return any(exponents.get(name, 0) < 0 for exponents, _ in terms(f))


def _from_terms(pairs: Iterable[tuple[Iterable[int], Element]], ring: Parent) -> Element:
    """Return a sum of terms, with their common monomial kept where exponents have no limit."""
    sums: dict[Exponents, Element] = {}
    for exponents, c in pairs:
        key = tuple(exponents)
        sums[key] = sums[key] + c if key in sums else c
    sums = {key: c for key, c in sums.items() if c}
    if not sums:
        return ring.zero()
    common = [min(column) for column in zip(*sums)]
    rest = {tuple(map(sub, key, common)): c for key, c in sums.items()}
    return ring(rest) * ring.monomial(*common)


def _times(f: Element, g: Element) -> Element:
    """Return a product. Sage's test for overflow adds the exponents of different variables."""
    try:
        return f * g
    except OverflowError:
        if not isinstance(f, LaurentPolynomial):
            raise
    ring = f.parent()
    left, right = f.dict().items(), ring(g).dict().items()
    with suppress(OverflowError):
        return _from_terms(left, ring) * _from_terms(right, ring)
    return _from_terms(((a.eadd(b), c * d) for a, c in left for b, d in right), ring)


def _plus(f: Element, g: Element) -> Element:
    """Return a sum, for which Sage multiplies Laurent polynomials by monomials."""
    try:
        return f + g
    except OverflowError:
        if not isinstance(f, LaurentPolynomial):
            raise
    return _from_terms([*f.dict().items(), *f.parent()(g).dict().items()], f.parent())


def _check_product(terms: int, factors: Sequence[Element], times: int = 1, bits: int = 64) -> None:
    """Refuse a power of a product of Laurent polynomials, if its ``terms`` cannot fit."""
    variables = factors[0].parent().ngens()
    if not fits(terms, variables, bits):
        spans = (f._fraction_pair()[0].degrees() for f in factors)
        terms = at_most(terms, (times * sum(column) for column in zip(*spans)))
        check_memory("a product of weights", terms, variables, bits)


def product(factors: Iterable[Element], ring: Parent) -> Element:
    """
    Return a product in ``ring``, also where ``*`` wrongly fears that an exponent overflows.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import product
        sage: R.<v, x, y, z> = LaurentPolynomialRing(QQ)
        sage: product([1 - v, x^40000, y^40000], R)
        -v*x^40000*y^40000 + x^40000*y^40000
    """
    result, bound = ring.one(), 1
    for factor in factors:
        if isinstance(factor, LaurentPolynomial):
            bound *= (size := factor.number_of_terms())
            if size > 1 and bound > HARMLESS_TERMS:
                bound = result.number_of_terms() * size
                _check_product(bound, [result, factor])
        try:
            result *= factor
        except OverflowError:
            result = _times(result, factor)
    return result


def power(x: Element, exponent: int) -> Element:
    """
    Return a power of ``x`` in the ring of ``x``, or raise ``ZeroDivisionError``.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import power
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: power(2*v, -2)
        1/4*v^-2
    """
    if exponent < 0:
        if not x or not x.is_unit():
            raise ZeroDivisionError(f"{x} has no inverse in {x.parent()}")
        inverse = ~x
        x, exponent = inverse if inverse.parent() is x.parent() else x.parent()(inverse), -exponent
    if exponent <= 1:
        return x if exponent else x.parent().one()
    if isinstance(x, LaurentPolynomial) and (size := x.number_of_terms()) > 1:
        bits = exponent * size.bit_length() if not x.base_ring().characteristic() else 64
        _check_product(comb(exponent + size - 1, exponent), [x], exponent, bits)
    try:
        return x ** Integer(exponent)  # a finite field refuses a long integer of Python
    except OverflowError:
        if not isinstance(x, LaurentPolynomial):
            raise
    if x.is_constant():
        return x.parent()(x.constant_coefficient() ** Integer(exponent))
    # Above this limit Singular only warns, and gives 0.
    check_size("the degree in a symbol (numbers have no limit)", exponent, MAX_DEGREE)
    return _from_terms(x.dict().items(), x.parent()) ** exponent


def total(summands: Iterable[Element], ring: Parent) -> Element:
    """
    Return a sum in ``ring``, adding summands of like size so that long sums stay fast.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import total
        sage: total((1/2^k for k in range(5)), QQ)
        31/16
    """
    partial: list[Element] = []
    for count, summand in enumerate(summands, 1):
        while count % 2 == 0:
            summand = _plus(partial.pop(), summand)
            count //= 2
        partial.append(summand)
    return reduce(_plus, reversed(partial), ring.zero())


def clearing_monomial(elements: Iterable[Element], ring: Parent) -> Element:
    """
    Return the least monomial that makes polynomials of these Laurent polynomials.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import clearing_monomial
        sage: R.<x, y> = LaurentPolynomialRing(QQ)
        sage: clearing_monomial([x^-2 * y, x^-1 + y^3], R)
        x^2
    """
    exponents = [(0,) * ring.ngens(), *(e for f in elements for e in f.dict())]
    return ring.monomial(*(-min(column) for column in zip(*exponents)))


def generator(ring: Parent, name: str) -> Element:
    """
    Return the variable called ``name`` of ``ring`` or of its field of coefficients.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import generator, laurent_ring
        sage: generator(laurent_ring(QQ["t"].fraction_field(), ["z"]), "t")
        t
    """
    names = ring.variable_names()
    if name in names:
        return ring.gen(names.index(name))
    return ring(generator(_below(ring), name))


def _constant(field: Parent, c: Element) -> Element:
    """Return ``c`` in a field. The algebraic closure of a finite field takes no rational number."""
    try:
        return field(c)
    except TypeError:
        if not isinstance(c, Rational):
            raise
    return field(c.numerator()) * power(field(c.denominator()), -1)


def substitute(f: Element, ring: Parent, images: Mapping[str, Element] | None = None) -> Element:
    """
    Return ``f`` in ``ring``; a variable goes to its image, or else to the variable of its name.

    EXAMPLES::

        sage: from sage_ice.algebra.rings import laurent_ring, substitute
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: S = laurent_ring(QQ, ["v"])
        sage: substitute(v + 1/z, S, {"z": S(3)})
        v + 1/3
    """
    images = images or {}
    if not images and f.parent() is ring:
        return f
    if _is_fraction(f):
        denominator = substitute(f.denominator(), ring, images)
        return substitute(f.numerator(), ring, images) * power(denominator, -1)
    field, _ = split_ring(ring)
    inner = f.base_ring() if isinstance(f, _POLYNOMIALS) else field
    nested = inner is not field and has_variables(inner)

    def term(exponents: dict[str, int], coefficient: Element) -> Element:
        result = (
            substitute(coefficient, ring) if nested else ring.one() * _constant(field, coefficient)
        )
        for name, exponent in exponents.items():
            image = images[name] if name in images else generator(ring, name)
            result = _times(result, power(image, exponent))
        return result

    return total((term(*pair) for pair in terms(f)), ring)
