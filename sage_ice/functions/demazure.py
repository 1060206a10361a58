"""Demazure atoms and characters, as partition functions of crystal ice."""

from __future__ import annotations

from typing import Any

from sage.structure.element import Element

from sage_ice.crystal.system import CrystalSystem
from sage_ice.models.iwahori import CrystalIce
from sage_ice.support.arguments import MAX_DEGREE, integers


def _system(alpha: Any) -> CrystalSystem:
    """Return the Gamma system with states whose composition is ``alpha``."""
    parts = integers("alpha", alpha, 0, MAX_DEGREE)
    rank = len(parts)
    order = sorted(range(rank), key=lambda i: -parts[i])
    sigma = [color for _, color in sorted(zip(order, range(rank, 0, -1)))]
    model: Any = CrystalIce(max(rank, 1))
    return model.system(shape=sorted(parts, reverse=True), sigma=sigma)


def demazure_atom(alpha: Any) -> Element:
    """
    Return the Demazure atom of a weak composition, in ``z1``, ``z2``, ...

    The convention is that of Sage's ``AtomPolynomials``: a partition gives a monomial.

    EXAMPLES::

        sage: from sage_ice import *
        sage: demazure_atom([2, 1, 0])
        z1^2*z2
        sage: demazure_atom([1, 0, 2])
        z1*z2*z3 + z1*z3^2
    """
    return _system(alpha).demazure_atom()


def demazure_character(alpha: Any) -> Element:
    """
    Return the Demazure character, or key polynomial, of a weak composition.

    The convention is that of Sage's ``KeyPolynomials``: a partition gives a monomial, and an
    increasing composition a Schur polynomial.

    EXAMPLES::

        sage: from sage_ice import *
        sage: demazure_character([1, 0, 2])
        z1^2*z2 + z1*z2^2 + z1^2*z3 + z1*z2*z3 + z1*z3^2
        sage: demazure_character([0, 1, 1])
        z1*z2 + z1*z3 + z2*z3
    """
    return _system(alpha).demazure_character()
