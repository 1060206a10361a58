"""The former name of :mod:`~sage_ice.systems.specialization`."""

from sage_ice.systems.specialization import (
    Point,
    Specialization,
    check_degree,
    read_point,
    symbolic_point,
)

Valuation = Specialization

__all__ = ["Point", "Valuation", "check_degree", "read_point", "symbolic_point"]
