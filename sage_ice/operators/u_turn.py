"""The partition functions of Iwahori ice with the U-turn caps of types B and C."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from sage.structure.element import Element

from sage_ice.algebra.root_data import root_datum
from sage_ice.operators.iwahori import Sigma
from sage_ice.operators.plans import signed_word
from sage_ice.operators.weyl import WeylSums


class UTurnSums(WeylSums):
    r"""
    The sums `z^\rho T_w z^\lambda` of type ``"B"`` or ``"C"``, with `\rho = (n - 1, \ldots, 0)`.

    Exit colors run from 1 to `2n`, and `2n + 1 - k` is `k` with a bar.
    """

    def __init__(self, letter: str, shape: Sequence[int], v: Element, z: Sequence[Element]) -> None:
        super().__init__(root_datum(letter, len(shape)), shape, v, z)

    def one(self, sigma: Sigma, joined: Collection[int] = ()) -> Element | None:
        """
        Return the sum for these exit colors, or for their coset of the reflections ``joined``.
        """
        return self.of_coset(signed_word(self._datum, sigma) or (), [i - 1 for i in joined])

    def each(self, sigmas: Iterable[Sigma]) -> dict[Sigma, Element] | None:
        """Return the sums for these exit colors, which share their work."""
        return self.of_words({sigma: signed_word(self._datum, sigma) or () for sigma in sigmas})

    def total(self) -> Element | None:
        """Return the sum over all exit colors, which is the formula of Casselman and Shalika."""
        return self.of_coset((), range(self._datum.rank))

    def one_color(self) -> Element | None:
        """
        Return the sum of the model with one color, whose product is that of type C in both types.
        """
        rank = self._datum.rank
        return self.spherical(root_datum("C", rank).positive_roots(range(rank)))
