"""Demazure characters and Iwahori Whittaker functions of any root datum."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from math import inf
from operator import add
from typing import TypeVar

from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_ice.algebra.rings import laurent_ring, power, product
from sage_ice.algebra.root_data import RootDatum, Vector
from sage_ice.algebra.scalars import evaluate
from sage_ice.operators.closed import character, deformed_product
from sage_ice.operators.expansion import Expansion, Symbols
from sage_ice.operators.plans import Plan, coset_plan, factored, reordered, shortest
from sage_ice.operators.sums import Operand

MAX_ORBIT = 10**6  # elements of a Weyl group that is summed over term by term

_Key = TypeVar("_Key")


def check_orbit(datum: RootDatum, nodes: Collection[int]) -> None:
    """Refuse to expand a sum of Whittaker functions over a parabolic subgroup that is too large."""
    if len(nodes) > 6 and (order := datum.order(nodes)) > MAX_ORBIT:
        raise ValueError(
            f"a sum over {order:,} elements of the Weyl group of type {datum} has at least as many "
            f"terms, above the limit of {MAX_ORBIT:,}: give a short word="
        )


@lru_cache(maxsize=32)
def _symbols(datum: RootDatum) -> tuple[Symbols, Element, list[int]]:
    """Return the variables of a root datum over the rationals, their 0, and minus the shift."""
    ring = laurent_ring(QQ, datum.names)
    symbols = Symbols(ring.gens(), dict.fromkeys(range(datum.dimension), 1), ())
    return symbols, ring.zero(), [-a for a in datum.shift]


def demazure(datum: RootDatum, weight: Sequence[int], word: Sequence[int], atom: bool) -> Element:
    """
    Return the Demazure character or atom of a dominant weight and a reduced word.

    A character is faster with the :func:`~sage_ice.operators.plans.shortest` word.
    """
    symbols, zero, back = _symbols(datum)
    kind = "T" if atom else "P"
    plan = Plan(tuple([(kind, i) for i in reordered(datum, word, datum.labels(weight))]))
    expansion = Expansion(datum, [*map(add, weight, datum.shift)], {0: plan}, zero, symbols)
    return expansion.to_sage(expansion.alone(plan.operations), back)


class WeylSums:
    r"""
    The values `T_w z^\lambda`, times `z` to the shift of the root datum, and their sums.

    The values ``v`` and ``z`` lie in one ring, in which ``z`` are units. A sum is ``None`` where
    the operators cannot give it.
    """

    def __init__(
        self, datum: RootDatum, weight: Sequence[int], v: Element, z: Sequence[Element]
    ) -> None:
        self._datum, self._weight, self._v, self._z = datum, weight, v, z
        self._blocks = [*map(add, weight, datum.shift)]
        self._operand = Operand(datum, self._blocks, v, z)

    def obstacle(self, free: bool) -> str | None:
        """Return why there is no method for these values, for one word or for the ``free`` sum."""
        return None if free and self._has_character() else self._operand.obstacle()

    def _results(self, plans: Mapping[_Key, Plan]) -> dict[_Key, Element] | None:
        """Return the results of some plans, which share their work."""
        found = self._operand.each(plans, dict.fromkeys(plans, self._v.parent().one()), inf)
        return found and {key: found[key] for key in plans}

    def of_words(self, words: Mapping[_Key, Sequence[int]]) -> dict[_Key, Element] | None:
        """Return the values of some reduced words."""
        datum, labels = self._datum, self._operand.labels
        return self._results({k: coset_plan(datum, word, (), labels) for k, word in words.items()})

    def of_coset(self, word: Sequence[int], joined: Collection[int] = ()) -> Element | None:
        """Return the sum over the coset of a word by the subgroup of the nodes ``joined``."""
        datum = self._datum
        if self._operand.symbolic and self._v:
            check_orbit(datum, set(joined))
        if len(set(joined)) == datum.rank:
            return self.spherical(datum.positive_roots(joined))
        found = self._results({0: coset_plan(datum, word, joined, self._operand.labels)})
        return found[0] if found else None

    def _has_character(self) -> bool:
        """Return whether the character is best found apart from the product over the roots."""
        datum, labels = self._datum, self._datum.labels(self._weight)
        if min(labels, default=0) < 0 or not self._operand.has_closed_form():
            return False
        if (datum.is_ambient and datum.letter in "ABC") or self._operand.obstacle():
            return True
        order = datum.order(range(datum.rank))
        return order > MAX_ORBIT or order > datum.weyl_dimension(labels) // 10

    def _character(self) -> Element:
        """Return the irreducible character, as a determinant or else from its expansion."""
        datum, ring = self._datum, self._v.parent()
        if datum.is_ambient and datum.letter in "ABC":
            return character(datum.letter, self._blocks, self._z)
        labels = datum.labels(self._weight)
        longest = datum.to_dominant([-1] * datum.rank, datum.chain())
        f = demazure(datum, self._weight, shortest(datum, longest, labels), False)
        return evaluate({tuple(e): ring(int(c)) for e, c in f.dict().items()}, self._z)

    def spherical(self, roots: Sequence[Vector]) -> Element | None:
        """
        Return the shifted character times `1 - v/a` for some roots.

        For the positive ones it is the sum over the Weyl group, by Casselman and Shalika.
        """
        datum, z, ring = self._datum, self._z, self._v.parent()
        if not z:
            return ring.one()
        if not self._has_character():
            whole = coset_plan(datum, (), range(datum.rank), None)
            steps = factored(datum, whole, self._operand.labels).operations[:-1]
            found = self._results({0: Plan((*steps, *[("F", roots)] * bool(roots)))})
            return found[0] if found else None
        sides, exponents = [], list(datum.shift)
        for root in roots:
            for sign in 1, -1:
                sides.append(
                    product((power(z[k], sign * a) for k, a in root if sign * a > 0), ring)
                )
            for k, a in root:
                exponents[k] -= max(a, 0)
        factor = self._character() * product(map(power, z, exponents), ring)
        pairs = [(k, k + 1) for k in range(0, len(sides), 2)]
        return factor * deformed_product(pairs, sides, self._v)
