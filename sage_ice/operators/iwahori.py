"""The right-moving partition functions of Iwahori ice, from the exchange relation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import comb
from typing import TypeVar

from sage.structure.element import Element

from sage_ice.algebra.root_data import root_datum
from sage_ice.operators.closed import character, deformed_product
from sage_ice.operators.plans import Plan, color_plan
from sage_ice.operators.sums import Operand

Sigma = tuple[int, ...]

_Exits = TypeVar("_Exits", bound=Sigma | None)


class IwahoriSums:
    """
    The sums for paths of the colors ``top`` that enter in these ``blocks``, by their exit colors.

    The values ``v``, ``z`` and ``y`` lie in one ring, and ``y`` is empty without column
    parameters. A sum is ``None`` where the operators cannot give it.
    """

    def __init__(
        self,
        blocks: Sequence[int],
        top: Sequence[int],
        v: Element,
        z: Sequence[Element],
        y: Sequence[Element] = (),
    ) -> None:
        self._blocks, self._top, self._v, self._z, self._y = blocks, top, v, z, y
        self._operand = Operand(root_datum("A", len(blocks)), blocks, v, z, y)

    def obstacle(self, free: bool) -> str | None:
        """Return why there is no method for these values, with fixed or ``free`` exit colors."""
        closed = (free or len(set(self._top)) == 1) and self._operand.has_closed_form()
        return None if closed else self._operand.obstacle()

    def _plans(self, factors: Mapping[_Exits, Element]) -> dict[_Exits, Plan]:
        """Return the plans for these exit colors."""
        top, labels = self._top, self._operand.labels
        shared, at_zero = len(factors) > 1, not (self._v and self._v.is_unit())
        return {s: color_plan(top, s, labels, shared=shared, at_zero=at_zero) for s in factors}

    def _budget(self, count: int) -> int:
        """Return the steps at numbers beyond which a transfer matrix looks faster."""
        if self._operand.symbolic or not self._top:
            return 0
        # A rough count of the partial rows that it would visit.
        width, colors = self._blocks[0] - self._blocks[-1] + 1, min(len(set(self._top)), 2)
        levels = max(comb(width, k) * colors**k for k in range(len(self._top)))
        return min(count * (1000 + width * levels), 10**18)

    def _closed(self, factors: Mapping[_Exits, Element]) -> Element | None:
        """Return Tokuyama's product for one color or for free exit colors, with its factor."""
        if len(factors) != 1 or not (None in factors or len(set(self._top)) == 1):
            return None
        if not self._operand.has_closed_form():
            return None
        (factor,) = factors.values()
        schur = character("A", self._blocks, self._z, self._y) * factor
        return schur * deformed_product(combinations(range(len(self._z)), 2), self._z, self._v)

    def total(self, factors: Mapping[Sigma | None, Element]) -> Element | None:
        """
        Return the sum of the partition functions of some exit colors, each times its factor.

        The key ``None`` stands for free exit colors.
        """
        if (closed := self._closed(factors)) is not None:
            return closed
        if not self._operand.symbolic and len(factors) > self._budget(1):
            return None
        return self._operand.total(self._plans(factors), factors, self._budget(1))

    def each(self, factors: Mapping[Sigma, Element]) -> dict[Sigma, Element] | None:
        """Return the partition functions of some exit colors, each times its factor."""
        if (closed := self._closed(factors)) is not None:
            return dict.fromkeys(factors, closed)
        return self._operand.each(self._plans(factors), factors, self._budget(len(factors)))
