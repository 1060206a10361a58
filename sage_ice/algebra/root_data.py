r"""
Root data of the finite Cartan types, on Python's integers, with Sage's numbering.

Nodes are counted from 0 here, and a word lists them in the order in which they act. The *labels*
of a weight `\mu` are the `\langle \mu, \alpha_i^\vee \rangle`. They are the same in all
coordinates, so words are found from them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from math import prod
from typing import NamedTuple

from sage_ice.algebra.rings import row_names

Vector = tuple[tuple[int, int], ...]  # the places of the nonzero entries, with these


def pairing(vector: Vector, entries: Sequence[int]) -> int:
    """Return the scalar product of a sparse vector and a dense one."""
    return sum([a * entries[place] for place, a in vector])


def _sparse(entries: Iterable[tuple[int, int]]) -> Vector:
    """Return a vector from its entries in any order, zeros included."""
    return tuple(sorted([entry for entry in entries if entry[1]]))


def _users(vectors: Iterable[tuple[int, Vector]]) -> dict[int, list[tuple[int, int]]]:
    """Return the columns of a sparse matrix with numbered rows."""
    columns = defaultdict(list)
    for i, vector in vectors:
        for place, a in vector:
            columns[place].append((i, a))
    return columns


def _times(columns: Mapping[int, list[tuple[int, int]]], vector: Vector) -> dict[int, int]:
    """Return the product of a sparse matrix and a vector."""
    result: dict[int, int] = {}
    for place, a in vector:
        for i, b in columns.get(place, ()):
            result[i] = result.get(i, 0) + a * b
    return result


def _raised(
    seeds: Iterable[Vector], roots: Sequence[Vector], coroots: Iterable[tuple[int, Vector]]
) -> tuple[Vector, ...]:
    """Return all that reflections make of the ``seeds`` by adding multiples of simple roots."""
    found, columns = list(seeds), _users(coroots)
    seen = set(found)
    for vector in found:
        for i, label in _times(columns, vector).items():
            if label < 0:
                entries = dict(vector)
                for place, a in roots[i]:
                    entries[place] = entries.get(place, 0) - label * a
                if (image := _sparse(entries.items())) not in seen:
                    seen.add(image)
                    found.append(image)
    return tuple(sorted(found))


class Diagram(NamedTuple):
    """The bonds of a Dynkin diagram, and the squared length `Q` of each simple root."""

    bonds: list[tuple[int, int]]
    norms: list[int]


def _diagram(letter: str, rank: int) -> Diagram:
    """Return the Dynkin diagram of a Cartan type."""
    bonds, rest = [(i, i + 1) for i in range(rank - 1)], rank - 1
    if letter == "D":
        bonds[-1:] = [(rank - 3, rank - 1)] * (rank > 2)
    elif letter == "E":
        bonds[:2] = (0, 2), (1, 3)
    norms = {"B": [2] * rest + [1], "C": [1] * rest + [2], "F": [2, 2, 1, 1], "G": [1, 3]}
    return Diagram(bonds, norms.get(letter, [1] * rank)[:rank])


class RootDatum:
    r"""
    A root system in a lattice, whose basis vectors are the variables ``names``.

    The ``coordinates`` are ``"ambient"``, ``"fundamental"``, or ``"roots"``, in which the variables
    are the `z^{-\alpha_i}` and 0 stands for the weight with the labels ``origin``.

    Operators act on weights plus ``shift``. That is `\rho` where possible, and
    `(n - 1, \ldots, 0)` in all ambient coordinates.
    """

    def __init__(
        self, letter: str, dimension: int, coordinates: str, origin: Sequence[int] = ()
    ) -> None:
        self.letter, self.dimension, self.is_ambient = letter, dimension, coordinates == "ambient"
        self.is_general_linear = self.is_ambient and letter == "A"
        self.rank = rank = max(dimension - self.is_general_linear, 0)
        self.origin = origin or [0] * rank
        bonds, self.norms = _diagram(letter, rank)
        # For each node, its neighbors and their labels in its simple root.
        self.neighbors: list[list[tuple[int, int]]] = [[] for _ in range(rank)]
        for i, j in [*bonds, *(bond[::-1] for bond in bonds)]:
            self.neighbors[i].append((j, -max(self.norms[i] // self.norms[j], 1)))
        self._cartan = [_sparse([(i, 2), *row]) for i, row in enumerate(self.neighbors)]
        self.roots: list[Vector]
        self.coroots: list[Vector]
        self.shift = [0] * dimension
        if self.is_ambient:
            self.names, self.shift = row_names(dimension), list(range(dimension - 1, -1, -1))
            self.roots = [((i, 1), (i + 1, -1)) for i in range(dimension - 1)]
            self.coroots, n = list(self.roots), dimension - 1
            if letter != "A" and dimension:
                ends = {"B": ((n, 1),), "C": ((n, 2),), "D": ((n - 1, 1), (n, 1))}
                self.roots.append(ends[letter])
                self.coroots.append(ends[{"B": "C", "C": "B"}.get(letter, letter)])
        elif coordinates == "fundamental":
            self.names, self.shift = tuple(f"omega{i + 1}" for i in range(rank)), [1] * rank
            self.roots, self.coroots = self._cartan, [((i, 1),) for i in range(rank)]
        else:
            self.names = tuple(f"x{i + 1}" for i in range(rank))
            columns = _users(enumerate(self._cartan))
            self.roots = [((i, -1),) for i in range(rank)]
            self.coroots = [tuple((j, -a) for j, a in columns[i]) for i in range(rank)]
        # What the labels of a weight plus rho exceed the pairings of the weight plus shift by.
        self.offsets = [1 + a - pairing(c, self.shift) for a, c in zip(self.origin, self.coroots)]

    def __repr__(self) -> str:
        return f"{self.letter}{self.rank}"

    def labels(self, weight: Sequence[int]) -> list[int]:
        """Return the labels of a weight."""
        if self.is_general_linear:
            return [a - b for a, b in zip(weight, weight[1:])]
        return [a + pairing(c, weight) for a, c in zip(self.origin, self.coroots)]

    def act(self, word: Iterable[int], weight: Sequence[int]) -> list[int]:
        """Return the image of a weight."""
        image = list(weight)
        for i in word:
            label = self.origin[i]
            for place, a in self.coroots[i]:
                label += a * image[place]
            for place, a in self.roots[i]:
                image[place] -= label * a
        return image

    def reflect(self, word: Iterable[int], labels: Sequence[int]) -> list[int]:
        """Return the labels of the image of a weight."""
        image, cartan = list(labels), self._cartan
        for i in word:
            label = image[i]
            for j, a in cartan[i]:
                image[j] -= label * a
        return image

    def to_dominant(self, labels: Sequence[int], nodes: Iterable[int]) -> list[int]:
        """
        Return a shortest word in the ``nodes`` after which none of them has a negative label.

        The nodes join one after another, so the word is a product of representatives of cosets in
        a chain of parabolic subgroups. In type A this is sorting by insertion.
        """
        labels, joined, word, neighbors = list(labels), set(), [], self.neighbors
        for node in nodes:
            joined.add(node)
            waiting = [node]
            while waiting:
                i = waiting.pop()
                if (label := labels[i]) < 0 and i in joined:
                    word.append(i)
                    labels[i] = -label
                    for j, a in neighbors[i]:
                        labels[j] -= label * a
                        waiting.append(j)
        return word

    def chain(self, labels: Sequence[int] | None = None) -> Sequence[int]:
        """
        Return the nodes in an order in which each parabolic subgroup has few cosets in the next.

        In type A they grow from the least of some ``labels`` to the side of the lesser one, so that
        a polynomial keeps small degrees for as long as possible.
        """
        rank = self.rank
        if self.letter != "A":
            own = {"E": (3, 2, 1, 4, 0, *range(5, rank)), "F": (1, 2, 3, 0)}
            return own.get(self.letter, range(rank - 1, -1, -1))
        if not labels:
            return range(rank)
        nodes = [low := (high := labels.index(min(labels)))]
        for _ in range(1, rank):
            if high == rank - 1 or (low and labels[low - 1] < labels[high + 1]):
                nodes.append(low := low - 1)
            else:
                nodes.append(high := high + 1)
        return nodes

    def positive_roots(self, nodes: Iterable[int]) -> tuple[Vector, ...]:
        """Return the positive roots that the simple roots of some nodes span."""
        return _positive_roots(self, tuple(sorted(nodes)))

    def positive_coroots(self, nodes: Iterable[int], scaled: bool = False) -> tuple[Vector, ...]:
        r"""
        Return their coroots, to be paired with labels; if ``scaled``, the `Q(\alpha) \alpha^\vee`.
        """
        return _positive_coroots(self, tuple(sorted(nodes)), scaled)

    def order(self, nodes: Iterable[int]) -> int:
        """Return the order of a parabolic subgroup, from the heights of its coroots."""
        heights = [sum(a for _, a in coroot) for coroot in self.positive_coroots(nodes)]
        return prod(height + 1 for height in heights) // prod(heights)

    def weyl_dimension(self, labels: Sequence[int]) -> int:
        """Return the dimension of the irreducible representation with a highest weight."""
        coroots, rho = self.positive_coroots(range(self.rank)), [1] * self.rank
        top = prod(pairing(coroot, labels) + pairing(coroot, rho) for coroot in coroots)
        return top // prod(pairing(coroot, rho) for coroot in coroots)

    @cached_property
    def _highest(self) -> Sequence[int]:
        """Bounds of the coefficients of the simple coroots in all coroots."""
        if self.letter in "ABCD":
            return [1 if self.letter == "A" else 2] * self.rank
        columns = _users(enumerate(self.positive_coroots(range(self.rank))))
        return [max(a for _, a in columns[i]) for i in range(self.rank)]

    def largest_label(self, labels: Sequence[int]) -> int:
        """Return a bound of the labels in the orbit of a weight."""
        return sum([abs(label) * a for label, a in zip(labels, self._highest)])

    def regular_coweight(self) -> Sequence[int]:
        """Return small integers, one for each variable, whose pairing with no root is 0."""
        if self.is_ambient:
            return range(1, self.dimension + 1)
        columns = _users(enumerate(self.positive_coroots(range(self.rank))))
        return [sum(a for _, a in columns[i]) for i in range(self.rank)]


@lru_cache(maxsize=64)
def _positive_roots(datum: RootDatum, nodes: tuple[int, ...]) -> tuple[Vector, ...]:
    seeds = [datum.roots[i] for i in nodes]
    return _raised(seeds, datum.roots, ((i, datum.coroots[i]) for i in nodes))


@lru_cache(maxsize=64)
def _positive_coroots(datum: RootDatum, nodes: tuple[int, ...], scaled: bool) -> tuple[Vector, ...]:
    seeds = [((i, datum.norms[i] if scaled else 1),) for i in nodes]
    units = [((i, 1),) for i in range(datum.rank)]
    return _raised(seeds, units, ((i, datum._cartan[i]) for i in nodes))


@lru_cache(maxsize=128)
def root_datum(letter: str, dimension: int, fundamental: bool = False) -> RootDatum:
    """Return a root datum with this many variables; types E, F and G have no ambient ones."""
    ambient = letter in "ABCD" and not fundamental
    return RootDatum(letter, dimension, "ambient" if ambient else "fundamental")
