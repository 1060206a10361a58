"""
Pickles that name public constructors and plain data.

A stored model is a call of ``sage_ice.<Name>``, looked up when it is loaded. A stored system is
a call of its model's ``system``, and a stored state a call of its system's ``from_levels``. No
pickle names a module inside the package, so modules can move. Polynomials are stored as their
terms, and fields as calls of their constructors: in another version of Sage, its own pickles of
them fail or give a second copy of the field.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from pkgutil import resolve_name
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.number_field.number_field import NumberField_absolute, NumberField_cyclotomic
from sage.rings.polynomial.laurent_polynomial import LaurentPolynomial
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import Element
from sage.structure.parent import Parent

Reduction = tuple[Callable[..., Any], tuple[Any, ...]]


class _Call:
    """A call that is made when the pickle is loaded, and whose result takes its place."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._reduction = (function, arguments)

    def __reduce__(self) -> Reduction:
        return self._reduction

    def __call__(self, *arguments: Any) -> Any:  # pickle stores only a callable as a function
        function, own = self._reduction
        return function(*own)(*arguments)


def constructor_call(name: str, /, *arguments: Any, **keywords: Any) -> Reduction:
    """
    Return the value of ``__reduce__`` that stands for ``sage_ice.<name>(...)``.

    EXAMPLES::

        sage: import pickle
        sage: from sage_ice import *
        sage: b"sage_ice.models" in pickle.dumps(IwahoriIce(2, v=1/3))
        False
        sage: loads(dumps(IwahoriIce(2, v=1/3)))  # indirect doctest
        Iwahori ice with 2 colors and v = 1/3
    """
    package = _Call(resolve_name, "sage_ice")
    return operator.methodcaller(name, *arguments, **keywords), (package,)


def plain(x: Element) -> Any:
    """
    Return an object that loads as the ring element ``x``, or as its value if it is constant.

    EXAMPLES::

        sage: from sage_ice.support.storage import plain
        sage: R.<v, z> = LaurentPolynomialRing(QQ)
        sage: loads(dumps(plain(v + 2/z)))
        v + 2*z^-1
    """
    if isinstance(x.parent(), FractionField_generic):
        return _Call(operator.truediv, plain(x.numerator()), plain(x.denominator()))
    if isinstance(x.parent(), FiniteField):
        digits = [int(digit) for digit in x.polynomial().list()]
        return _Call(_plain_ring(x.parent()), digits if x.parent().degree() > 1 else sum(digits))
    if isinstance(x.parent(), NumberField_absolute):
        return _Call(_plain_ring(x.parent()), x.list())
    if not isinstance(x, (LaurentPolynomial, MPolynomial)):
        return x
    coefficients = {tuple(exponents): plain(c) for exponents, c in x.dict().items()}
    if not any(map(any, coefficients)):
        return plain(sum(x.dict().values(), x.base_ring().zero()))
    return _Call(_plain_ring(x.parent()), coefficients)


def _field_calls(ring: Parent) -> Iterator[tuple[Any, ...]]:
    """Iterate over the names of Sage's constructors, with arguments, that may give this field."""
    if isinstance(ring, FiniteField):
        yield "GF", int(ring.order())
        yield "GF", int(ring.order()), ring.variable_name(), list(map(int, ring.modulus()))
    elif isinstance(ring, NumberField_cyclotomic):
        yield "CyclotomicField", int(ring._n()), ring.variable_name()
    elif isinstance(ring, NumberField_absolute):
        yield "NumberField", ring.polynomial(), ring.variable_name()
        if ring.degree() == 2:
            yield ("I.parent",)
            yield "QuadraticField", -ring.polynomial()[0], ring.variable_name()


def _plain_ring(ring: Parent) -> Any:
    """Return an object that loads as ``ring``."""
    if isinstance(ring, FractionField_generic):
        return _Call(operator.methodcaller("fraction_field"), _plain_ring(ring.ring()))
    for name, *arguments in _field_calls(ring):
        constructor = _Call(resolve_name, f"sage.all:{name}")
        if constructor(*arguments) is ring:
            return _Call(constructor, *arguments)
    if not isinstance(ring.zero(), (LaurentPolynomial, MPolynomial)):
        return ring
    names = list(ring.variable_names())
    laurent = _Call(LaurentPolynomialRing, _plain_ring(ring.base_ring()), len(names), names)
    if isinstance(ring.zero(), LaurentPolynomial):
        return laurent
    # Sage's ``loads`` replaces the name PolynomialRing by a function with other arguments.
    return _Call(operator.methodcaller("polynomial_ring"), laurent)
