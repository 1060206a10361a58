"""Polynomials in the row parameters to and from Sage's own rings of characters."""

from __future__ import annotations

import re
from importlib import import_module
from typing import Any

from sage.combinat.root_system.weyl_characters import WeightRing, WeylCharacterRing
from sage.rings.polynomial.infinite_polynomial_ring import InfinitePolynomialRing_sparse
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, parent

from sage_ice.support.arguments import MAX_ROWS, integer, shown
from sage_ice.support.rings import flat_names, laurent_ring, row_names, terms, variables
from sage_ice.support.values import exact, in_ring


def _monomials(f: Any, rank: int | None) -> dict[tuple[int, ...], Element]:
    """Return the rational coefficients of a Laurent polynomial in the row parameters."""
    if rank is None:
        names = variables(exact("f", f))
        rank = max((int(x[1:]) for x in names if re.fullmatch(r"z[1-9]\d{0,2}", x)), default=1)
    allowed = row_names(rank)
    polynomial = in_ring("f", f, laurent_ring(QQ, allowed))
    return {tuple(e.get(name, 0) for name in allowed): c for e, c in terms(polynomial)}


def _in_base_ring(f: Any, ring: Any, rank: int | None) -> dict[tuple[int, ...], Element]:
    """Return the coefficients of ``f`` in the base ring of one of Sage's rings of characters."""
    monomials, scalars = _monomials(f, rank), ring.base_ring()
    if not all(c in scalars for c in monomials.values()):
        raise ValueError(f"f must have coefficients in {scalars}, but is {shown(f)}")
    return {exponents: scalars(c) for exponents, c in monomials.items()}


def _in_basis(name: str, f: Any, ring: Any) -> Element:
    """Return ``f`` in one of the bases that Sage has since the versions after 9.5."""
    try:
        kind = getattr(import_module("sage.combinat.key_polynomial"), f"{name}Basis")
    except (ImportError, AttributeError):
        raise NotImplementedError(f"this version of Sage has no {name}s") from None
    basis = kind(QQ) if ring is None else ring
    if not isinstance(basis, kind):
        raise TypeError(f"ring must be one of Sage's {name}s, not {shown(ring)}")
    monomials = _in_base_ring(f, basis, basis._k)
    if any(e < 0 for exponents in monomials for e in exponents):
        raise ValueError(f"f must have no negative exponent, but is {shown(f)}")
    polynomials, z = basis.polynomial_ring(), basis.poly_gens()
    summands = (
        c * polynomials.prod(z[i] ** e for i, e in enumerate(m)) for m, c in monomials.items()
    )
    return basis.from_polynomial(polynomials.sum(summands))


def to_key_basis(f: Any, ring: Any = None) -> Element:
    """
    Return a polynomial in ``z1``, ``z2``, ... in one of Sage's rings of key polynomials.

    The default ``ring`` is ``KeyPolynomials(QQ)``. Elements of two such rings are never equal, so
    pass the one that you compare with. SageMath 9.5 has none.

    EXAMPLES::

        sage: from sage_ice import *
        sage: to_key_basis(demazure_atom([0, 1]))  # optional - sage.modules
        k[0, 1] - k[1]
        sage: to_key_basis(demazure_atom([0, 1]), KeyPolynomials(ZZ, 3))  # optional - sage.modules
        k[0, 1, 0] - k[1, 0, 0]
    """
    return _in_basis("KeyPolynomial", f, ring)


def to_atom_basis(f: Any, ring: Any = None) -> Element:
    """
    Return a polynomial in ``z1``, ``z2``, ... in one of Sage's rings of Demazure atoms.

    The default ``ring`` is ``AtomPolynomials(QQ)``; see :func:`to_key_basis`.

    EXAMPLES::

        sage: from sage_ice import *
        sage: to_atom_basis(demazure_character([0, 1]))  # optional - sage.modules
        a[0, 1] + a[1]
    """
    return _in_basis("AtomPolynomial", f, ring)


def to_weight_ring(f: Any, ring: Any) -> Element:
    """
    Return a Laurent polynomial in ``z1``, ..., ``zr`` in a weight ring of type `A_{r-1}`.

    INPUT:

    - ``f`` -- the polynomial
    - ``ring`` -- a ``WeylCharacterRing`` or its ``WeightRing``. In the style ``"coroots"`` the
      product of all variables becomes 1

    EXAMPLES::

        sage: from sage_ice import *
        sage: A2 = WeylCharacterRing("A2", style="coroots")
        sage: to_weight_ring(demazure_character([1, 2, 0]), A2)
        a2(1,1) + a2(-1,2)
        sage: f = demazure_character([1, 0, 2])
        sage: to_weight_ring(f, A2) == A2.demazure_character((1, 1), [2, 1])
        True
    """
    if isinstance(ring, WeylCharacterRing):
        ring = ring.ambient()
    if not isinstance(ring, WeightRing) or ring.cartan_type().type() != "A":
        raise TypeError(
            f"ring must be a WeylCharacterRing or WeightRing of type A, not {shown(ring)}"
        )
    space, coroots = ring.space(), ring._style == "coroots"

    def weight(exponents: tuple[int, ...]) -> Element:
        if not coroots:
            return space(list(exponents))
        labels = tuple(a - b for a, b in zip(exponents, exponents[1:]))
        return space.from_vector_notation(labels, style="coroots")

    monomials = _in_base_ring(f, ring, space.dimension())
    return ring.sum_of_terms((weight(m), c) for m, c in monomials.items())


def to_row_parameters(f: Any, rank: int) -> Element:
    """
    Return one of Sage's polynomials as one in ``z1``, ..., ``zr``.

    INPUT:

    - ``f`` -- a key polynomial or atom of Sage or its expansion in ``z_0``, ``z_1``, ...; a
      symbolic expression in ``x1``, ``x2``, ..., as crystals return; or a polynomial with rational
      coefficients in a ring with ``rank`` variables, which are taken in their order. Variables
      that are called ``z1``, ``z2``, ... already keep their names
    - ``rank`` -- the number `r` of row parameters

    EXAMPLES::

        sage: from sage_ice import *
        sage: to_row_parameters(SymmetricFunctions(QQ).s()[1, 1].expand(3), 3)
        z1*z2 + z1*z3 + z2*z3
        sage: x1, x3 = var("x1, x3")
        sage: to_row_parameters(x1^2*x3, 3)
        z1^2*z3
    """
    ring = laurent_ring(QQ, row_names(integer("rank", rank, 1, MAX_ROWS)))
    if hasattr(parent(f), "poly_gens"):  # a key polynomial or an atom
        f = f.expand()
    polynomial = exact("f", f)
    own = flat_names(polynomial.parent())[1]
    names: Any = ()
    if "z0" not in own and set(own) & set(ring.variable_names()):
        names = ring.variable_names()
    elif isinstance(f, Expression):
        names = [f"x{i}" for i in range(1, rank + 1)]
    elif isinstance(parent(f), InfinitePolynomialRing_sparse):
        names = [f"z_{i}" for i in range(rank)]
    elif len(own) == rank:
        names = own
    if not variables(polynomial) <= set(names):
        expected = ", ".join(names) or f"a ring with {rank} variables"
        raise ValueError(f"f must be a polynomial in {expected}, not {shown(f)}")
    return in_ring("f", polynomial, ring, dict(zip(names, ring.gens())))
