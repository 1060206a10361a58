"""Sums of the results of plans, by whichever method suits the values of the parameters."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from math import prod
from typing import TypeVar

from sage.structure.element import Element

from sage_ice.algebra.kronecker import Flint
from sage_ice.algebra.rings import degrees, power, product, split_ring, total, variables
from sage_ice.algebra.root_data import RootDatum
from sage_ice.operators.evaluation import Evaluation, TooLong
from sage_ice.operators.expansion import Expansion, Symbols
from sage_ice.operators.plans import Plan, factored
from sage_ice.support.arguments import MAX_DEGREE
from sage_ice.support.memory import fits

_Key = TypeVar("_Key")


def _times(f: Element, factor: Element) -> Element:
    """Return a product without copying a large ``f`` for nothing."""
    return f if factor.is_one() else product([factor, f], f.parent())


class Operand:
    """
    The monomial with exponents ``blocks``, or its factorial form, at these values.

    Plans are expanded in FLINT if ``z`` are symbols, and evaluated in ``budget`` steps if they are
    constants. A result is ``None`` if neither works. The ``labels`` are those to make plans with.
    """

    def __init__(
        self,
        datum: RootDatum,
        blocks: Sequence[int],
        v: Element,
        z: Sequence[Element],
        y: Sequence[Element] = (),
    ) -> None:
        self._datum, self._blocks, self._v, self._z = datum, blocks, v, z
        self._y = y[: max(blocks)] if blocks and any(y) else ()
        self._symbols = Symbols.of(z, self._y)
        self.symbolic = self._symbols is not None
        self.labels = datum.labels(blocks) if self.symbolic else None

    @cached_property
    def _small(self) -> bool:
        """Whether arithmetic in Sage's ring is sure enough to fit its exponents and the memory."""
        spans = sum(map(degrees, self._z), Counter[str]()).values()
        width = max(map(abs, self._blocks), default=0)
        if not self._datum.is_general_linear:
            width *= 2
        if 2 * width * max(spans, default=0) > MAX_DEGREE:
            return False
        symbols = set().union(*map(variables, self._y))
        return fits(prod(width * span + 1 for span in spans) << len(symbols), len(symbols) + 1)

    def has_closed_form(self) -> bool:
        """Return whether a sum with a closed formula should come from that formula."""
        return bool(self._z) and not self.symbolic and self._small

    def obstacle(self) -> str | None:
        """Return why plans cannot be carried out at these values, if that is so."""
        if self.symbolic:
            return None
        if not self._z:
            return "there is no row"
        if any(map(variables, self._z)):
            if Symbols.of(self._z):
                return "y must be polynomials over the prime field in other variables than z"
            return "z are neither all numbers nor powers of distinct variables"
        if not split_ring(self._v.parent())[0].is_field():
            return "the values lie in no field"
        return None if self._small else "the result has too many terms for Sage's arithmetic"

    def _factored(self, plans: Mapping[_Key, Plan]) -> dict[_Key, Plan]:
        """Return the plans with their sums over subgroups in product form."""
        return {key: factored(self._datum, plan, self.labels) for key, plan in plans.items()}

    def _at_numbers(self, plans: Mapping[_Key, Plan], budget: float) -> dict[_Key, Element] | None:
        """Return the results of the plans, if the row parameters are constants."""
        if self.obstacle():
            return None
        z, v, plans = self._z, self._v, self._factored(plans)
        try:
            found = dict(Evaluation(self._datum, self._blocks, plans, v, z, self._y, budget))
        except TooLong:
            return None
        return {key: _times(found[key], power(v, plan.exponent)) for key, plan in plans.items()}

    def each(
        self, plans: Mapping[_Key, Plan], factors: Mapping[_Key, Element], budget: float
    ) -> dict[_Key, Element] | None:
        """Return the result of each plan, times its factor."""
        if not plans:
            return {}
        if self._symbols is None:
            found = self._at_numbers(plans, budget)
            return found and {key: _times(value, factors[key]) for key, value in found.items()}
        expansion = Expansion(
            self._datum, self._blocks, self._factored(plans), self._v, self._symbols
        )
        return {
            key: _times(expansion.to_sage(f), expansion.factor(key) * factors[key])
            for key, f in expansion
        }

    def total(
        self, plans: Mapping[_Key, Plan], factors: Mapping[_Key, Element], budget: float
    ) -> Element | None:
        """Return the sum of the values of :meth:`each`."""
        if self._symbols is None or len(plans) < 2:
            found = self.each(plans, factors, budget)
            if found is None:
                return None
            return (
                found.popitem()[1] if len(found) == 1 else total(found.values(), self._v.parent())
            )
        expansion = Expansion(
            self._datum, self._blocks, self._factored(plans), self._v, self._symbols
        )
        sums: dict[Element, Flint] = {}
        for key, f in expansion:
            factor = expansion.factor(key) * factors[key]
            sums[factor] = sums[factor] + f if factor in sums else f
        parts = (_times(expansion.to_sage(f), factor) for factor, f in sums.items())
        return total(parts, self._v.parent())
