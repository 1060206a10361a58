"""Demazure characters and Iwahori Whittaker functions of any root datum."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from math import inf
from operator import add
from typing import TypeVar

from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_ice.algebra.kronecker import FEW_TERMS
from sage_ice.algebra.rings import laurent_ring, power, product
from sage_ice.algebra.root_data import RootDatum, Vector
from sage_ice.algebra.scalars import evaluate
from sage_ice.algebra.terms import Flint, from_arrays
from sage_ice.operators.arrays import TermArrays
from sage_ice.operators.closed import character, deformed_product
from sage_ice.operators.expansion import Expansion, Symbols
from sage_ice.operators.plans import Plan, coset_plan, factored, reordered, shortest
from sage_ice.operators.sums import Operand
from sage_ice.support.memory import check_memory

MAX_ORBIT = 10**6  # elements of a Weyl group that is summed over term by term

_SHARED_LETTERS = 64
_ARRAY_RANK = 8  # beyond it the keys of terms are long integers, and most words are long
_Key = TypeVar("_Key")


def check_orbit(datum: RootDatum, nodes: Collection[int]) -> None:
    """Refuse to expand a sum of Whittaker functions over a parabolic subgroup that is too large."""
    if len(nodes) > 6 and (order := datum.order(nodes)) > MAX_ORBIT:
        raise ValueError(
            f"a sum over {order:,} elements of the Weyl group of type {datum} has at least as many "
            f"terms, above the limit of {MAX_ORBIT:,}: give a short word="
        )


@lru_cache(maxsize=32)
def _symbols(datum: RootDatum) -> Symbols:
    """Return the variables of a root datum, over the rationals."""
    z = laurent_ring(QQ, datum.names).gens()
    return Symbols(z, dict.fromkeys(range(datum.dimension), 1), ())


def _expansion(datum: RootDatum, weight: Sequence[int]) -> Expansion[None]:
    """Return the operators at `v = 0` on the monomial of a weight."""
    symbols = _symbols(datum)
    return Expansion(datum, [*map(add, weight, datum.shift)], {}, symbols.ring.zero(), symbols)


_shared_expansion = lru_cache(maxsize=256)(_expansion)


@lru_cache(maxsize=1024)
def _beginning(
    datum: RootDatum, weight: tuple[int, ...], kind: str, word: tuple[int, ...]
) -> tuple[int, Flint]:
    """
    Return for how many letters of a word the polynomial stays small, and that polynomial.

    The words of one weight share their beginnings, so in a family each costs about one operator.
    """
    expansion = _shared_expansion(datum, weight)
    if not word:
        return 0, expansion.start
    done, f = _beginning(datum, weight, kind, word[:-1])
    if done < len(word) - 1 or expansion.is_large(f):
        return done, f
    return len(word), expansion.apply((kind, word[-1]), f)


def _check_extremal_weights(datum: RootDatum, labels: Sequence[int]) -> None:
    """Refuse a character at once if its symmetries make too many terms of its last weight."""
    symmetries, fixing = ([i for i, a in enumerate(labels) if low <= a <= 0] for low in (-inf, 0))
    check_memory("the character", datum.order(symmetries) // datum.order(fixing), datum.rank)


def demazure(datum: RootDatum, weight: Sequence[int], word: Sequence[int], atom: bool) -> Element:
    """
    Return the Demazure character or atom of a dominant weight and a reduced word.

    A character is faster with the :func:`~sage_ice.operators.plans.shortest` word. One that may
    double with each letter left to many terms is made on arrays, except for `GL(r)`, where FLINT
    has a shortcut.
    """
    kind, weight = "T" if atom else "P", tuple(weight)
    word = tuple(reordered(datum, word, datum.labels(weight)))
    done, f = _beginning(datum, weight, kind, word[:_SHARED_LETTERS])
    suits_arrays = not datum.is_general_linear and datum.rank <= _ARRAY_RANK
    if done == len(word):
        expansion = _shared_expansion(datum, weight)
    elif suits_arrays and len(f) << len(word) - done > FEW_TERMS:
        if datum.letter == "E" and not atom:
            _check_extremal_weights(datum, datum.reflect(word, weight))
        labels = [a + 1 for a in datum.labels(weight)]
        arrays = TermArrays(datum, labels, 1, [[(kind, i) for i in word]])
        keys, values = arrays.at_zero(word, atom)
        exponents = [*map(add, arrays.weights(keys), weight)]
        return from_arrays(exponents, values, _symbols(datum).ring)
    else:
        expansion = _expansion(datum, weight)  # a large result changes it
        f = expansion.finish([(kind, i) for i in word], done, f)
    return expansion.to_sage(f, [-a for a in datum.shift])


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
        # For the first factor x of a, and y = x/a, 1 - v/a is (x - v y)/x.
        places: dict[Vector, int] = {}
        pairs, exponents = [], list(datum.shift)
        for (k, e), *rest in roots:
            sides = ((k, e),), tuple([(j, -a) for j, a in rest])
            x, y = (places.setdefault(side, len(places)) for side in sides)
            pairs.append((x, y))
            exponents[k] -= e
        values = [product((power(z[k], e) for k, e in side), ring) for side in places]
        factor = self._character() * product(map(power, z, exponents), ring)
        return factor * deformed_product(pairs, values, self._v)
