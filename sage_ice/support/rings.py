"""
Flat Laurent polynomial rings, and substitution into them.

Parameters and row parameters are generators of one ring, never a tower of rings. Substitution
is done here, term by term and by variable name, because the ``subs`` of Laurent polynomials is
unreliable in SageMath 9.5.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from sage.categories.fields import Fields
from sage.categories.integral_domains import IntegralDomains
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.infinite_polynomial_ring import InfinitePolynomialRing_sparse
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Expression, get_coercion_model
from sage.structure.parent import Parent

from sage_ice.support.arguments import shown

_POLYNOMIALS = (Polynomial, MPolynomial, LaurentPolynomial)


def row_names(rank: int) -> tuple[str, ...]:
    """
    Return the names of the row parameters.

    EXAMPLES::

        sage: from sage_ice.support.rings import row_names
        sage: row_names(3)
        ('z1', 'z2', 'z3')
    """
    return tuple(f"z{i}" for i in range(1, rank + 1))


def laurent_ring(field: Parent, names: Sequence[str]) -> Parent:
    """
    Return the multivariate Laurent polynomial ring in ``names``, or ``field`` if there are none.

    EXAMPLES::

        sage: from sage_ice.support.rings import laurent_ring
        sage: laurent_ring(QQ, ["v"])
        Multivariate Laurent Polynomial Ring in v over Rational Field
    """
    return LaurentPolynomialRing(field, len(names), list(names)) if names else field


def split_ring(ring: Parent) -> tuple[Parent, tuple[str, ...]]:
    """
    Return the field and the names from which :func:`laurent_ring` makes ``ring``.

    EXAMPLES::

        sage: from sage_ice.support.rings import laurent_ring, split_ring
        sage: split_ring(laurent_ring(QQ, ["v"])), split_ring(GF(5))
        ((Rational Field, ('v',)), (Finite Field of size 5, ()))
    """
    if isinstance(ring.zero(), LaurentPolynomial):
        return ring.base_ring(), ring.variable_names()
    return ring, ()


def exact(name: str, value: Any) -> Element:
    """
    Return the argument called ``name`` as an element of an exact integral domain.

    EXAMPLES::

        sage: from sage_ice.support.rings import exact
        sage: exact("q", sqrt(2)).parent()
        Algebraic Field
        sage: exact("q", 0.5)
        Traceback (most recent call last):
        ...
        TypeError: q must be an exact number or element of an integral domain, not 0.500000000000000
    """
    result = value
    if isinstance(value, Fraction):
        result = QQ((value.numerator, value.denominator))
    elif isinstance(value, Expression):
        result = _algebraic(value)
    elif not isinstance(value, (bool, Element)):
        result = py_scalar_to_element(value)
    if isinstance(result, Element):
        if isinstance(result.parent(), InfinitePolynomialRing_sparse):
            result = result.polynomial()
        scalars = _scalars(result)
        if (scalars in Fields() or scalars in IntegralDomains()) and scalars.is_exact():
            return result
    raise TypeError(
        f"{name} must be an exact number or element of an integral domain, not {shown(value)}"
    )


def _algebraic(expression: Expression) -> Element | None:
    """Return a symbolic expression as an algebraic number or a rational function, if it is one."""
    if not expression.is_exact():
        return None
    names = [str(x) for x in expression.variables()]
    try:
        if not names:
            number = QQbar(expression)
            return QQ(number) if number in QQ else number
        ring = PolynomialRing(QQ, len(names), names)
        numerator, denominator = expression.numerator_denominator()
        return ring(numerator) / ring(denominator)
    except (TypeError, ValueError, NotImplementedError):
        return None


def _is_fraction(x: Element) -> bool:
    """Return whether ``x`` is a quotient of polynomials."""
    return isinstance(x.parent(), FractionField_generic) and isinstance(x.numerator(), _POLYNOMIALS)


def _scalars(x: Element) -> Parent:
    """Return the ring of the coefficients of ``x``; a number is its own coefficient."""
    return x.base_ring() if isinstance(x, _POLYNOMIALS) or _is_fraction(x) else x.parent()


def terms(f: Element) -> Iterator[tuple[dict[str, int], Element]]:
    """
    Iterate over the terms of a polynomial or number, as exponents by name and a coefficient.

    EXAMPLES::

        sage: from sage_ice.support.rings import terms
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


def variables(f: Element) -> set[str]:
    """
    Return the names of the variables that occur in ``f``.

    EXAMPLES::

        sage: from sage_ice.support.rings import variables
        sage: R.<a, b, c> = QQ[]
        sage: sorted(variables(a/(1 + c)))
        ['a', 'c']
    """
    if _is_fraction(f):
        return variables(f.numerator()) | variables(f.denominator())
    return {name for exponents, _ in terms(f) for name in exponents}


def has_pole(f: Element, name: str) -> bool:
    """
    Return whether the Laurent polynomial ``f`` has a negative power of the variable ``name``.

    EXAMPLES::

        sage: from sage_ice.support.rings import has_pole
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: has_pole(v + 1/z, "z"), has_pole(v + 1/z, "v")
        (True, False)
    """
    return any(exponents.get(name, 0) < 0 for exponents, _ in terms(f))


def power(x: Element, exponent: int) -> Element:
    """
    Return a power of ``x`` in the ring of ``x``, or raise ``ZeroDivisionError``.

    EXAMPLES::

        sage: from sage_ice.support.rings import power
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: power(2*v, -2)
        1/4*v^-2
    """
    if exponent >= 0:
        return x**exponent if exponent else x.parent().one()
    if not x or not x.is_unit():
        raise ZeroDivisionError(f"{x} has no inverse in {x.parent()}")
    inverse = ~x
    return (inverse if inverse.parent() is x.parent() else x.parent()(inverse)) ** -exponent


def total(summands: Iterable[Element], ring: Parent) -> Element:
    """
    Return a sum in ``ring``, adding summands of like size so that long sums stay fast.

    EXAMPLES::

        sage: from sage_ice.support.rings import total
        sage: total((1/2^k for k in range(5)), QQ)
        31/16
    """
    partial: list[Element] = []
    for count, summand in enumerate(summands, 1):
        while count % 2 == 0:
            summand = partial.pop() + summand
            count //= 2
        partial.append(summand)
    return sum(reversed(partial), ring.zero())


def generator(ring: Parent, name: str) -> Element:
    """
    Return the variable called ``name`` of ``ring`` or of its field of coefficients.

    EXAMPLES::

        sage: from sage_ice.support.rings import generator, laurent_ring
        sage: generator(laurent_ring(QQ["t"].fraction_field(), ["z"]), "t")
        t
    """
    names = ring.variable_names()
    if name in names:
        return ring.gen(names.index(name))
    return ring(generator(ring.base_ring(), name))


def substitute(f: Element, ring: Parent, images: Mapping[str, Element] | None = None) -> Element:
    """
    Return ``f`` in ``ring``; a variable goes to its image, or else to the variable of its name.

    EXAMPLES::

        sage: from sage_ice.support.rings import laurent_ring, substitute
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

    def term(exponents: dict[str, int], coefficient: Element) -> Element:
        result = ring.one() * field(coefficient)
        for name, exponent in exponents.items():
            result *= power(images[name] if name in images else generator(ring, name), exponent)
        return result

    return total((term(*pair) for pair in terms(f)), ring)


def _common_field(field: Parent, values: Mapping[str, Element]) -> Parent:
    """Return a field with ``field`` and all coefficients; rationals go into any characteristic."""
    for name, value in values.items():
        scalars = _scalars(value)
        if scalars is ZZ or scalars is QQ or scalars is field:
            continue
        try:
            joint = scalars if field is QQ else get_coercion_model().common_parent(field, scalars)
        except TypeError:
            raise TypeError(
                f"{name} = {shown(value)} must share a field with the other values, "
                f"but {scalars} and {field} lie in none"
            ) from None
        field = joint if joint in Fields() else joint.fraction_field()
    return field


def _move(
    values: Mapping[str, Element], units: Collection[str], rings: Iterable[Parent]
) -> tuple[Parent, dict[str, Element]]:
    """Return the first ring that holds the values and the inverses of ``units``, and the values."""
    for ring in rings:
        moved = {}
        try:
            for name, value in values.items():
                moved[name] = substitute(value, ring)
                if name in units and moved[name]:
                    power(moved[name], -1)
        except ZeroDivisionError:
            continue
        return ring, moved
    inverse = ", and so must its inverse" if name in units else ""
    raise ValueError(f"{name} = {shown(value)} must lie in {ring}{inverse}")


def parameter_ring(
    field: Parent, names: Sequence[str], values: Mapping[str, Element], units: Collection[str]
) -> tuple[Parent, dict[str, Element]]:
    """
    Return a Laurent ring in ``names`` that holds ``values``, and the values in that ring.

    Further variables of the values become generators too. If that leaves a value outside the
    ring, or one of ``units`` without an inverse, they go into the field of coefficients.

    EXAMPLES::

        sage: from sage_ice.support.rings import parameter_ring
        sage: t = polygen(QQ, "t")
        sage: parameter_ring(QQ, ["q"], {"Phi": t}, ["Phi"])[0]
        Multivariate Laurent Polynomial Ring in q, t over Rational Field
        sage: parameter_ring(QQ, ["q"], {"Phi": 1 + t}, ["Phi"])[0].base_ring()
        Fraction Field of Multivariate Polynomial Ring in t over Rational Field
    """
    field = _common_field(field, values)
    known = {*names, *_field_names(field)}
    further: set[str] = set()
    for name, value in values.items():
        further |= variables(value) - known
        if any(re.fullmatch(r"z\d*", symbol) for symbol in further):
            raise ValueError(
                f"{name} = {shown(value)} must not contain a variable called z, z1, z2, ...: "
                "these are the row parameters"
            )

    def rings() -> Iterator[Parent]:
        yield laurent_ring(field, [*names, *sorted(further)])
        if further:
            polynomials = PolynomialRing(field, len(further), sorted(further))
            yield laurent_ring(polynomials.fraction_field(), names)

    return _move(values, units, rings())


def _field_names(field: Parent) -> tuple[str, ...]:
    """Return the variables of a field of rational functions."""
    if not _is_fraction(field.one()):
        return ()
    return field.variable_names() + _field_names(field.base_ring())


def flat_names(ring: Parent) -> tuple[Parent, tuple[str, ...]]:
    """
    Return the constants of a Laurent ring and all its variables, those of its field included.

    EXAMPLES::

        sage: from sage_ice.support.rings import flat_names, laurent_ring
        sage: flat_names(laurent_ring(QQ["t"].fraction_field(), ["z"]))
        (Rational Field, ('t', 'z'))
    """
    field, names = split_ring(ring)
    names = _field_names(field) + names
    while _is_fraction(field.one()):
        field = field.base_ring()
    return field, names


def evaluation_ring(
    parameters: Parent, values: Mapping[str, Any], units: Collection[str]
) -> tuple[Parent, dict[str, Element]]:
    """
    Return a ring with ``parameters`` and the row parameters that a user gave, and these in it.

    The values named in ``units`` will be inverted.

    EXAMPLES::

        sage: from sage_ice.support.rings import evaluation_ring, laurent_ring
        sage: evaluation_ring(laurent_ring(QQ, ["v"]), {"z": polygen(ZZ, "x")}, ["z"])
        (Multivariate Laurent Polynomial Ring in v, x over Rational Field, {'z': x})
        sage: evaluation_ring(QQ, {"z": 0}, ["z"])
        Traceback (most recent call last):
        ...
        ValueError: z must not be 0, because the weights divide by it
    """
    elements = {name: exact(name, value) for name, value in values.items()}
    field, own = split_ring(parameters)
    field = _common_field(field, elements)
    symbols = dict.fromkeys(own)
    for value in elements.values():
        if _scalars(value) is not value.parent():
            symbols.update(dict.fromkeys(value.parent().variable_names()))
    names = [name for name in symbols if name not in _field_names(field)]

    def rings() -> Iterator[Parent]:
        yield laurent_ring(field, names)
        if names:
            yield PolynomialRing(field, len(names), names).fraction_field()

    ring, moved = _move(elements, units, rings())
    for name in units:
        if not moved[name]:
            raise ValueError(f"{name} must not be 0, because the weights divide by it")
    return ring, moved
