"""
The fast way to sum, for every twist of Iwahori ice.

Mixed rows are reduced to right-moving ones by Lemmas 3.11 and 3.12, those are summed in Iwahori
ice by the exchange relation, and the twist is applied once at the end. All three are theorems, so
nothing here may be used to check them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from sage_ice.algebra.rings import power, product, substitute
from sage_ice.lattice.frame import column_colors
from sage_ice.operators.iwahori import IwahoriSums
from sage_ice.support.tuples import MAX_SIGMAS, all_sigmas, number_of_orders
from sage_ice.systems.boundary import Boundary, Sigma, right_moving_order
from sage_ice.systems.valuation import Valuation
from sage_ice.weights.base import Weight

_T = TypeVar("_T")


class Exchange:
    """
    A system in right-moving form. Its sums are ``None`` where the transfer matrix must do them.

    EXAMPLES::

        sage: from sage_ice import *
        sage: from sage_ice.systems.exchange import Exchange
        sage: S = IwahoriIce(1).system([3, 0])
        sage: Exchange(S._boundary, S._valuation([2, 1])).partition_function()
        -7*v + 14
    """

    def __init__(self, boundary: Boundary, values: Valuation) -> None:
        weights, ring = self._weights, self._ring = values.weights, values.ring
        mu, self._sigma, rows, blocks = boundary
        self._order = right_moving_order(rows)
        self._top = column_colors(mu, weights.m)
        left = [z for z, row in zip(values.z, rows) if row == "L" and weights.divides_by_z("L")]
        self._shift = product((power(z, -blocks) for z in left), ring)
        self._sums = IwahoriSums(
            [column // weights.m for column in mu],
            self._top,
            values.constant(weights.iwahori_v),
            [values.z[i] for i in self._order],
            values.y,
        )

    def _exits(self, sigma: Sigma) -> Sigma:
        """Return exit colors in the order of the right-moving rows."""
        return tuple([sigma[i] for i in self._order])

    def _factor(self, exits: Sigma | None) -> Weight | None:
        """Return the twist for these exit colors, with the powers of ``z`` of left-moving rows."""
        factor = self._weights.twist_factor(self._top, exits)
        if factor is None:
            return None
        return self._shift if factor.is_one() else substitute(factor, self._ring) * self._shift

    def partition_function(self) -> Weight | None:
        """
        Return the partition function, for exit colors that rearrange the top colors or are free.

        EXAMPLES::

            sage: from sage_ice import *
            sage: MetaplecticIce(2).system([1, 0]).partition_function()  # indirect doctest
            g1 + 1
        """
        exits = None if self._sigma is None else self._exits(self._sigma)
        if (factor := self._factor(exits)) is not None:
            return self._sums.total({exits: factor})
        if number_of_orders(self._top) > MAX_SIGMAS:
            return None
        return self._sums.total({exits: self._factor(exits) for exits in all_sigmas(self._top)})

    def partition_functions(self, sigmas: Sequence[Sigma]) -> dict[Sigma, Weight] | None:
        """
        Return the partition functions of these exit colors.

        EXAMPLES::

            sage: from sage_ice import *
            sage: CrystalIce(2).system(shape=[1, 0]).partition_functions()  # indirect doctest
            {(1, 2): z1*z2, (2, 1): z1^2}
        """
        found = self._sums.each({exits: self._factor(exits) for exits in map(self._exits, sigmas)})
        return found and {sigma: found[self._exits(sigma)] for sigma in sigmas}


def attempt(
    boundary: Boundary, values: Valuation, task: Callable[[Exchange], _T | None]
) -> _T | None:
    """
    Return the result of a task, or ``None`` if the twist has a pole in the characteristic of ``z``.

    EXAMPLES::

        sage: from sage_ice import *
        sage: S = ColoredIce(2, q=7).system([3, 0], [1, 2])
        sage: S.partition_function([GF(7)(3), 2])  # indirect doctest
        3*Phi*X1_2
    """
    try:
        return task(Exchange(boundary, values))
    except ZeroDivisionError:
        return None
