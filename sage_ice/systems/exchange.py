"""
The fast way to sum, for every twist of Iwahori ice.

Mixed rows are reduced to right-moving ones by Lemmas 3.11 and 3.12, those are summed in Iwahori
ice by the exchange relation, and the twist is applied once at the end. All three are theorems, so
nothing here may be used to check them.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from math import comb, factorial, prod
from typing import Any

from sage.combinat.permutation import Permutations
from sage.structure.element import Element

from sage_ice.support.arguments import check_size
from sage_ice.support.rings import power, substitute, total, variables
from sage_ice.systems.boundary import column_colors, conserves_colors, right_moving_order
from sage_ice.systems.expansion import Expansion, variable_powers
from sage_ice.systems.operators import Plan, evaluate, make_plan
from sage_ice.systems.sums import Sigma, Valuation

MAX_SIGMAS = 10**6
_MAX_VALUES = 2 * 10**6  # the most values that an evaluation at numbers may keep


def _number_of_orders(colors: Sequence[int]) -> int:
    """Return the number of rearrangements of these colors."""
    return factorial(len(colors)) // prod(map(factorial, Counter(colors).values()))


def all_sigmas(colors: Sequence[int]) -> list[Sigma]:
    """
    Return the rearrangements of the top colors in lexicographic order.

    EXAMPLES::

        sage: from sage_ice.systems.exchange import all_sigmas
        sage: all_sigmas((2, 1, 1))
        [(1, 1, 2), (1, 2, 1), (2, 1, 1)]
    """
    check_size("the number of possible sigma", _number_of_orders(colors), MAX_SIGMAS)
    return sorted(tuple(map(int, sigma)) for sigma in Permutations(sorted(colors)))


class Exchange:
    """
    A system in right-moving form. Its sums are ``None`` where the transfer matrix must do them.

    EXAMPLES::

        sage: from sage_ice import *
        sage: from sage_ice.systems.exchange import Exchange
        sage: S = IwahoriIce(1).system([3, 0])
        sage: Exchange(S._valuation([2, 1])).partition_function()
        -7*v + 14
        sage: Exchange(S._valuation([2, 2])).partition_function() is None
        True
    """

    def __init__(self, values: Valuation) -> None:
        self._model, self._ring = values.model, values.ring
        mu, self._sigma, rows, blocks = self._boundary = values.boundary
        left = [i for i, row in enumerate(rows) if row == "L"]
        self._order = right_moving_order(rows)
        self._z = [values.z[i] for i in self._order]
        self._blocks = [column // self._model._m for column in mu]
        self._top = column_colors(mu, self._model._m)
        self._v = substitute(self._model._iwahori_v(), self._ring)
        self._shift = self._ring.one()
        if self._model._divides_by_z("L"):
            self._shift = prod((power(values.z[i], -blocks) for i in left), start=self._shift)
        self._distinct = bool(mu) and all(
            x != y for i, x in enumerate(self._z) for y in self._z[:i]
        )
        self._symbolic = self._distinct and variable_powers(self._z) is not None

    def _factor(self, sigma: Sigma | None) -> Element | None:
        """Return the twist for these exit colors, with the powers of ``z`` of left-moving rows."""
        factor = self._model._twist_factor(self._top, sigma and [sigma[i] for i in self._order])
        return None if factor is None else substitute(factor, self._ring) * self._shift

    def _plan(self, sigma: Sigma | None, shared: bool) -> Plan:
        """Return the plan for these exit colors, which others follow if it is ``shared``."""
        exits = sigma and [sigma[i] for i in self._order]
        blocks = self._blocks if self._symbolic else None
        return make_plan(self._top, exits, blocks, shared=shared, at_zero=not self._v)

    def _expand(self, sigmas: Sequence[Any]) -> tuple[Expansion, Iterator[tuple[Any, Any, Any]]]:
        """Return an expansion, and each sigma with its FLINT polynomial and its whole factor."""
        plans = {sigma: self._plan(sigma, len(sigmas) > 1) for sigma in sigmas}
        expansion = Expansion(self._blocks, plans, self._v, self._z)
        return expansion, ((s, f, factor * self._factor(s)) for s, f, factor in expansion)

    def _at_numbers(self) -> Element | None:
        """Return the partition function at distinct numbers, unless that looks slower."""
        factor = self._factor(self._sigma)
        if factor is None or not self._distinct or any(map(variables, self._z)):
            return None
        # A rough count of the partial rows that the transfer matrix would visit.
        width, colors = self._blocks[0] - self._blocks[-1] + 1, min(len(set(self._top)), 2)
        levels = max(comb(width, k) * colors**k for k in range(len(self._top)))
        plan = self._plan(self._sigma, False)
        budget = min(_MAX_VALUES, 100 + width * levels)
        value = evaluate(self._blocks, plan, self._v, self._z, budget)
        return None if value is None else value * power(self._v, plan.exponent) * factor

    def partition_function(self) -> Element | None:
        """
        Return the partition function.

        EXAMPLES::

            sage: from sage_ice import *
            sage: MetaplecticIce(2).system([1, 0]).partition_function()  # indirect doctest
            g1 + 1
        """
        if not conserves_colors(self._boundary, self._model._m):
            return self._ring.zero()
        if not self._symbolic:
            return self._at_numbers()
        sigmas: list[Any] = [self._sigma]
        if self._factor(self._sigma) is None:
            if _number_of_orders(self._top) > MAX_SIGMAS:
                return None
            sigmas = all_sigmas(self._top)
        expansion, results = self._expand(sigmas)
        sums: dict[Element, Any] = {}
        for _, f, factor in results:
            sums[factor] = sums[factor] + f if factor in sums else f
        parts = (_times(expansion.to_sage(f), factor) for factor, f in sums.items())
        return total(parts, self._ring)

    def partition_functions(self, sigmas: Sequence[Sigma]) -> dict[Sigma, Element] | None:
        """
        Return the partition functions of these exit colors.

        EXAMPLES::

            sage: from sage_ice import *
            sage: CrystalIce(2).system(shape=[1, 0]).partition_functions()  # indirect doctest
            {(1, 2): z1*z2, (2, 1): z1^2}
        """
        if not self._symbolic:
            return None
        expansion, results = self._expand(sigmas)
        return {sigma: _times(expansion.to_sage(f), factor) for sigma, f, factor in results}


def attempt(values: Valuation, task: Callable[[Exchange], Any]) -> Any:
    """
    Return the result of a task, or ``None`` if the twist has a pole in the characteristic of ``z``.

    EXAMPLES::

        sage: from sage_ice import *
        sage: S = ColoredIce(2, q=7).system([3, 0], [1, 2])
        sage: S.partition_function([GF(7)(3), 2])  # indirect doctest
        3*Phi*X1_2
    """
    try:
        return task(Exchange(values))
    except ZeroDivisionError:
        return None


def _times(f: Element, factor: Element) -> Element:
    """Return a product without copying a large ``f`` for nothing."""
    return f if factor.is_one() else f * factor
