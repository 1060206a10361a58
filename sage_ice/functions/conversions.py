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
from sage_ice.support.rings import exact, laurent_ring, row_names, substitute, terms, variables


def _monomials(f: Any, rank: int | None) -> dict[tuple[int, ...], Element]:
    """Return the rational coefficients of a Laurent polynomial in the row parameters."""
    f = exact("f", f)
    names = variables(f)
    if rank is None:
        rank = max((int(x[1:]) for x in names if re.fullmatch(r"z[1-9]\d{0,2}", x)), default=0)
    allowed = row_names(rank)
    found = {tuple(e.get(name, 0) for name in allowed): c for e, c in terms(f) if c}
    if not names <= set(allowed) or not all(c in QQ for c in found.values()):
        raise ValueError(
            f"f must be a polynomial in z1, ..., z{rank or 'r'} with rational coefficients, "
            f"not {shown(f)}"
        )
    return found


def _in_basis(name: str, f: Any) -> Element:
    """Return ``f`` in one of the bases that Sage has since the versions after 9.5."""
    try:
        basis = getattr(import_module("sage.combinat.key_polynomial"), name)(QQ)
    except (ImportError, AttributeError):
        raise NotImplementedError(f"this version of Sage has no {name}") from None
    monomials = _monomials(f, None)
    if any(e < 0 for exponents in monomials for e in exponents):
        raise ValueError(f"f must have no negative exponent, but is {shown(f)}")
    ring, z = basis.polynomial_ring(), basis.poly_gens()
    summands = (QQ(c) * ring.prod(z[i] ** e for i, e in enumerate(m)) for m, c in monomials.items())
    return basis.from_polynomial(ring.sum(summands))


def to_key_basis(f: Any) -> Element:
    """
    Return a polynomial in ``z1``, ``z2``, ... in Sage's ``KeyPolynomials(QQ)``.

    SageMath 9.5 does not have them.

    EXAMPLES::

        sage: from sage_ice import *
        sage: to_key_basis(demazure_atom([0, 1]))  # optional - sage.modules
        k[0, 1] - k[1]
    """
    return _in_basis("KeyPolynomialBasis", f)


def to_atom_basis(f: Any) -> Element:
    """
    Return a polynomial in ``z1``, ``z2``, ... in Sage's ``AtomPolynomials(QQ)``.

    SageMath 9.5 does not have them.

    EXAMPLES::

        sage: from sage_ice import *
        sage: to_atom_basis(demazure_character([0, 1]))  # optional - sage.modules
        a[0, 1] + a[1]
    """
    return _in_basis("AtomPolynomialBasis", f)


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

    monomials = _monomials(f, space.dimension())
    if not all(c in ring.base_ring() for c in monomials.values()):
        raise ValueError(f"f must have coefficients in {ring.base_ring()}, but is {shown(f)}")
    return ring.sum_of_terms((weight(m), ring.base_ring()(c)) for m, c in monomials.items())


def to_row_parameters(f: Any, rank: int) -> Element:
    """
    Return one of Sage's polynomials as one in ``z1``, ..., ``zr``.

    INPUT:

    - ``f`` -- a key polynomial or atom of Sage or its expansion in ``z_0``, ``z_1``, ...; a
      symbolic expression in ``x1``, ``x2``, ..., as crystals return; or a polynomial with rational
      coefficients in a ring with ``rank`` variables, which are taken in their order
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
    names: Any = ()
    if isinstance(f, Expression):
        names = [f"x{i}" for i in range(1, rank + 1)]
    elif isinstance(parent(f), InfinitePolynomialRing_sparse):
        names = [f"z_{i}" for i in range(rank)]
    elif variables(polynomial) and polynomial.parent().ngens() == rank:
        names = polynomial.parent().variable_names()
    if not variables(polynomial) <= set(names):
        expected = ", ".join(names) or f"a ring with {rank} variables"
        raise ValueError(f"f must be a polynomial in {expected}, not {shown(f)}")
    return substitute(polynomial, ring, dict(zip(names, ring.gens())))
