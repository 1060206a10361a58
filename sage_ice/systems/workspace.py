"""What the systems of one model share."""

from __future__ import annotations

from functools import cached_property
from typing import Protocol

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from sage_ice.lattice.frame import Frame
from sage_ice.lattice.rows import Row, RowKind
from sage_ice.lattice.rule import Rule
from sage_ice.lattice.scans import Scan, by_columns, by_rows
from sage_ice.systems.valuation import Valuation, read_point, symbolic_point
from sage_ice.weights.base import Weights
from sage_ice.weights.spins import ONE, Capacity

_MOST_ROWS = 500
_MOST_VALUATIONS = 64
_SMALL_GRID = 100  # the most vertices of a grid whose rows are kept


class Workspace:
    """The local rule of some weights, and the work that a sweep over small systems would repeat."""

    def __init__(self, weights: Weights, vertical: Capacity | None = None) -> None:
        self._weights = weights
        self.rule = Rule(weights.horizontal, vertical or weights.vertical, weights.block_weight)
        self._rows: dict[RowKind, Row] = {}
        self._valuations: dict[tuple[object, ...], Valuation] = {}

    @cached_property
    def single(self) -> Workspace:
        """The same for a boundary at which no state has two paths on a vertical edge."""
        return Workspace(self._weights, ONE)

    def scan(self, frame: Frame, wide: bool) -> Scan:
        """Return the scan of a grid, by columns if it is ``wide``."""
        if wide:
            return by_columns(self.rule, frame)
        if len(self._rows) > _MOST_ROWS:
            self._rows.clear()
        small = len(frame.rows) * frame.blocks <= _SMALL_GRID
        return by_rows(self.rule, frame, self._rows if small else {})

    def valuation(self, rows: str, blocks: int, z: object = None, y: object = None) -> Valuation:
        """Return the weights of a grid at the parameters that a user gave."""
        weights = self._weights
        lasting = _is_plain(z) and _is_plain(y)
        key = (rows, blocks, *map(_frozen, (z, y))) if lasting else ()
        values = self._valuations.get(key)
        if values is None:
            if z is None and y is None:
                point = symbolic_point(weights, len(rows), blocks)
            else:
                inverted = [i for i, row in enumerate(rows) if weights.divides_by_z(row)]
                point = read_point(weights, len(rows), blocks, z, y, inverted)
            values = Valuation(weights, rows, point)
            if len(self._valuations) > _MOST_VALUATIONS:
                self._valuations.clear()
            if lasting:
                self._valuations[key] = values
        return values


def _is_plain(values: object) -> bool:
    """Return whether parameters are left out or are a list of rationals, whose ring is plain."""
    return values is None or (
        isinstance(values, (list, tuple))
        and all(type(x) in (int, Integer, Rational) for x in values)
    )


def _frozen(values: object) -> tuple[object, ...] | None:
    """Return plain parameters as a key."""
    return tuple(values) if isinstance(values, (list, tuple)) else None


class HasWeights(Protocol):
    """What the layers below a model need of it. They also print it, and store it."""

    weights: Weights
    workspace: Workspace
