"""The partition functions of Iwahori ice with the U-turn caps of types B and C."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from math import inf, prod

from sage.structure.element import Element

from sage_ice.algebra.rings import power
from sage_ice.operators.closed import character, deformed_product
from sage_ice.operators.iwahori import Sigma
from sage_ice.operators.plans import END, Plan, make_signed_plan, positive_roots
from sage_ice.operators.sums import Operand


class UTurnSums:
    r"""
    The sums `z^\rho T_w z^\lambda` of type ``"B"`` or ``"C"``, with `\rho = (n - 1, \ldots, 0)`.

    The values ``v`` and ``z`` lie in one ring, in which ``z`` are units. Exit colors run from 1 to
    `2n`, and `2n + 1 - k` is `k` with a bar. A sum is ``None`` where the operators cannot give it.
    """

    def __init__(self, letter: str, shape: Sequence[int], v: Element, z: Sequence[Element]) -> None:
        self._letter, self._v, self._z, self._rank = letter, v, z, len(shape)
        self._blocks = [part + self._rank - i for i, part in enumerate(shape, 1)]
        self._operand = Operand(self._blocks, v, z, end=END[letter])

    def _plan(self, sigma: Sigma, joined: Collection[int] = ()) -> Plan:
        """Return the plan for these exit colors."""
        return make_signed_plan(self._letter, sigma, joined, backward=not self._operand.symbolic)

    def _result(self, plan: Plan) -> Element | None:
        """Return the result of one plan."""
        return self._operand.total({0: plan}, {0: self._v.parent().one()}, inf)

    def one(self, sigma: Sigma, joined: Collection[int] = ()) -> Element | None:
        """
        Return the sum for these exit colors, or for their coset of the reflections ``joined``.
        """
        if len(set(joined)) == self._rank:
            return self.total()
        return self._result(self._plan(sigma, joined))

    def each(self, sigmas: Iterable[Sigma]) -> dict[Sigma, Element] | None:
        """Return the sums for these exit colors, which share their work."""
        plans = {sigma: self._plan(sigma) for sigma in sigmas}
        found = self._operand.each(plans, dict.fromkeys(plans, self._v.parent().one()), inf)
        return found and {sigma: found[sigma] for sigma in plans}

    def _spherical(self, roots_of: str) -> Element | None:
        r"""Return `z^\rho` times the character and `1 - v/a` for the positive roots of a type."""
        rank, z, one = self._rank, self._z, self._v.parent().one()
        if not rank:
            return one
        roots = positive_roots(roots_of, rank)
        if self._blocks[-1] < 0 or not self._operand.has_closed_form():
            *steps, _ = self._plan(tuple(range(1, rank + 1)), range(1, rank + 1)).operations
            return self._result(Plan((*steps, ("F", tuple(roots)))))
        values = [*z, one, *(power(x, -1) for x in reversed(z))]
        # The row i has rank - 1 - i in rho, and 2 (rank - i) - 1 roots begin with it.
        monomial = prod(power(x, i - rank) for i, x in enumerate(z))
        factor = character(self._letter, self._blocks, z) * monomial
        return factor * deformed_product(roots, values, self._v)

    def total(self) -> Element | None:
        """Return the sum over all exit colors, which is the formula of Casselman and Shalika."""
        return self._spherical(self._letter)

    def one_color(self) -> Element | None:
        """
        Return the sum of the model with one color, whose product is that of type C in both types.
        """
        return self._spherical("C")
