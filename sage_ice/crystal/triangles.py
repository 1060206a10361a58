"""The former place of :mod:`~sage_ice.algebra.triangles`."""

from sage_ice.algebra.triangles import Triangle, check_interlacing, read_rows

__all__ = ["Triangle", "check_interlacing", "read_rows"]
