r"""
The metaplectic Demazure-Lusztig operators of an `n`-fold cover, on arrays of terms.

Let `d` be the label of `\lambda + \rho` at a simple root `\alpha`, `t = z^{-\alpha}`, `Q` the
squared length of `\alpha` and `M = n / \gcd(n, Q)`. Then

.. MATH::

    T z^\lambda
    = z^\lambda \left(g(Qd) t^d + (1 - v) \frac{t^M - t^{M \lceil d/M \rceil}}{1 - t^M}\right).

That depends on `d` modulo `M`, so it is no divided difference. At `n = 1` and `v = 0` it is the
operator of Demazure atoms.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from math import gcd, inf
from typing import Any, NamedTuple, TypeVar

import numpy

from sage_ice.algebra.root_data import RootDatum, pairing
from sage_ice.operators.evaluation import TooLong
from sage_ice.operators.plans import Operation
from sage_ice.support.memory import check_memory, fits
from sage_ice.support.progress import progress

Array = Any

_WORD = 60  # bits of a machine word, less some for signs and carries

_F = TypeVar("_F")


def periods(datum: RootDatum, n: int) -> list[int]:
    """Return the number `M` of each node."""
    return [n // gcd(n, norm) for norm in datum.norms]


def nodes_of(operations: Iterable[Operation]) -> set[int]:
    """Return the nodes that occur in some operations."""
    return {i for kind, where in operations for i in (where if kind == "S" else [where])}


def word_length(datum: RootDatum, operations: Iterable[Operation]) -> int:
    """Return the length of the longest product of operators in some operations."""
    return sum(len(datum.positive_roots(x)) if kind == "S" else 1 for kind, x in operations)


def subgroup_sum(
    datum: RootDatum,
    nodes: Sequence[int],
    f: _F,
    apply: Callable[[Operation, _F], _F],
    plus: Callable[[_F, _F], _F],
) -> _F:
    r"""
    Return the sum of `T_w f` over a parabolic subgroup.

    The nodes join one by one. The cosets for a new node `a` are the orbit of `\omega_a`, and a walk
    through it takes one operator for each.
    """
    chain = sorted(nodes, key=datum.chain().index)
    for count, node in enumerate(progress(chain, "nodes"), 1):
        level = {tuple(int(i == node) for i in range(datum.rank)): f}
        while level:
            above, level = level, {}
            for labels, value in above.items():
                for i in chain[:count]:
                    if labels[i] > 0 and (image := (*datum.reflect([i], labels),)) not in level:
                        level[image] = apply(("T", i), value)
                        f = plus(f, level[image])
    return f


class Terms(NamedTuple):
    """Keys, whose bit fields are the exponents of each `t` and of the base, and coefficients."""

    keys: Array
    coefficients: Array


def _with_room(values: Array) -> Array:
    """Return coefficients that can take a step: its sums have at most 5 summands for each term."""
    large = int(abs(values).max(initial=0)) * len(values) >> _WORD
    return values.astype(object) if large else values


class TermArrays:
    r"""
    Operators on the terms that some ``routes`` make of the monomial with these ``labels`` of
    `\lambda + \rho`, for as long as they are no more than a ``budget``.

    One variable suffices, the *base*: `v` for odd `n`, and otherwise its root `g(n/2)`. The `g(a)`
    with `0 < a < n/2` are set to 1, and :meth:`twists` restores them. Numbers are machine words
    while they are sure to fit, and then Python's integers.
    """

    def __init__(
        self,
        datum: RootDatum,
        labels: Sequence[int],
        n: int,
        routes: Sequence[Sequence[Operation]],
        budget: float = inf,
    ) -> None:
        self._datum, self._labels, self._fold, self._budget = datum, labels, n, budget
        self._periods, self._nodes = periods(datum, n), sorted(set().union(*map(nodes_of, routes)))
        # All terms lie between the highest and the lowest weight of the orbit.
        roots = RootDatum(datum.letter, datum.rank, "roots", labels)
        low, high = (
            roots.act(datum.to_dominant([sign * a for a in labels], self._nodes), [0] * datum.rank)
            for sign in (1, -1)
        )
        step = 2 - n % 2  # the exponent of the base in v
        self._low, degree = [*low, 0], step * max(word_length(datum, route) for route in routes)
        self._widths = [(b - a).bit_length() for a, b in zip(self._low, [*high, degree])]
        self._starts, self._coroots = [0, *accumulate(self._widths)], roots.coroots
        small = max(self._starts[-1], *map(int.bit_length, labels), 0) + 2 * n.bit_length() < _WORD
        self._kind = numpy.int64 if small else object
        key = sum(-a << start for a, start in zip(low, self._starts))
        self.start = Terms(numpy.array([key], self._kind), numpy.ones(1, numpy.int64))
        exponents = [step, *(0 if 2 * a < n else step if 2 * a > n else 1 for a in range(1, n))]
        self._gauss = numpy.array([k << self._starts[-2] for k in exponents], self._kind)

    def exponent(self, node: int, keys: Array) -> Array:
        """Return the exponents of the `t` of a node, or after the last node of the base."""
        return (keys >> self._starts[node] & (1 << self._widths[node]) - 1) + self._low[node]

    def _label(self, node: int, keys: Array) -> Array:
        """Return the numbers `d` of a node."""
        parts = (a * self.exponent(j, keys) for j, a in self._coroots[node])
        return sum(parts, self._labels[node])

    def _plus(self, *summands: Terms) -> Terms:
        """Return a sum of terms in any order."""
        keys, values = map(numpy.concatenate, zip(*summands))
        order = keys.argsort(kind="stable")
        keys = keys[order]
        firsts = numpy.flatnonzero(numpy.concatenate([[len(keys) > 0], keys[1:] != keys[:-1]]))
        values = numpy.add.reduceat(values[order], firsts)
        kept = values.astype(bool)
        return Terms(keys[firsts[kept]], _with_room(values[kept]))

    def _strings(self, node: int, f: Terms, d: Array, begin: int = 1) -> Terms:
        """
        Return the quotient by `1 - t^M`: the partial sums of its numerator along each line.

        The strings ``begin`` at this power of `t^M`.
        """
        M, start, width = self._periods[node], self._starts[node], self._widths[node]
        ends = -(-d // M)
        (long,) = numpy.nonzero(ends != begin)
        keys, values, ends = f.keys[long], f.coefficients[long], ends[long]
        k = keys >> start & (1 << width) - 1
        line = (keys >> start + width << start | keys & (1 << start) - 1) * M + k % M
        first = (line << width + 1) + k // M
        places = numpy.concatenate([first + begin, first + ends])
        order = places.argsort()
        sums = numpy.concatenate([values, -values])[order].cumsum()[:-1]  # 0 between two lines
        lengths = numpy.diff(places[order])
        (runs,) = numpy.nonzero((lengths > 0) & sums.astype(bool))
        self._spend(len(f.keys) + (1 + begin) * int(lengths[runs].sum(dtype=float)))
        lengths, source = lengths[runs].astype(int), order[runs]
        term = source % max(len(keys), 1)
        heads = keys[term] + ((places[source] - first[term]) * M << start)
        steps = numpy.arange(lengths.sum()) - (lengths.cumsum() - lengths).repeat(lengths)
        return Terms(
            heads.repeat(lengths) + (steps.astype(self._kind) * M << start),
            sums[runs].repeat(lengths),
        )

    def _spend(self, terms: int) -> None:
        """Refuse a polynomial with too many terms."""
        size = terms, self._datum.dimension + self._fold // 2
        if self._budget < inf and (terms > self._budget or not fits(*size)):
            raise TooLong
        check_memory("the polynomial in the row parameters", *size)

    def apply(self, operation: Operation, f: Terms) -> Terms:
        """Return the image of a polynomial."""
        kind, node = operation
        if kind == "S":
            f = subgroup_sum(self._datum, node, f, self.apply, self._plus)
            self._spend(len(f.keys))
            return f
        d = self._label(node, f.keys)
        a = (self._datum.norms[node] * d % self._fold).astype(int)
        keys = f.keys + (d << self._starts[node]) + self._gauss[a]
        parts = [Terms(keys, numpy.where(a, f.coefficients, -f.coefficients))]
        for keys, values in [self._strings(node, f, d), *[f] * (kind == "U")]:
            parts += [Terms(keys, values), Terms(keys + self._gauss[0], -values)]
        return self._plus(*parts)

    def at_zero(self, word: Sequence[int], atom: bool) -> Terms:
        """Return the Demazure atom or character of a word, if the cover is trivial."""
        f = self.start
        for node in progress(word, "operators"):
            keys, values = self._strings(node, f, self._label(node, f.keys), atom)
            f = Terms(keys, _with_room(values))
        return f

    def at_rational(self, f: Terms, a: int, b: int) -> tuple[Terms, int]:
        """Return a polynomial at `v = a/b`, times the power of `b` that is returned with it."""
        k = (f.keys // self._gauss[0]).astype(int)
        degree = int(k.max(initial=0))
        powers = numpy.array([a**j * b ** (degree - j) for j in range(degree + 1)], object)
        return self._plus(Terms(f.keys % self._gauss[0], f.coefficients * powers[k])), b**degree

    def weights(self, keys: Array) -> list[Array]:
        """Return the exponents of each variable in the monomials of the `t`."""
        columns = [keys * 0] * self._datum.dimension
        for node in self._nodes:
            for place, a in self._datum.roots[node]:
                columns[place] = columns[place] - a * self.exponent(node, keys)
        return columns

    def twists(self, keys: Array) -> list[Array]:
        r"""
        Return the exponents of each `g(a)` with `0 < a < n/2` in the terms.

        That of `z^\nu` is by how many positive roots fewer than `\lambda` it has
        `Q(\alpha) \langle \nu + \rho, \alpha^\vee \rangle \equiv a`.
        """
        n, half, rows = self._fold, (self._fold + 1) // 2, numpy.arange(len(keys))
        counts = numpy.zeros((half + 1, len(keys)), numpy.int32)
        labels = {i: (self._label(i, keys) % n).astype(int) for i in self._nodes if half > 1}
        for coroot in self._datum.positive_coroots(labels, scaled=True):
            counts[min(pairing(coroot, self._labels) % n, half)] += 1
            counts[numpy.minimum(sum(a * labels[i] for i, a in coroot) % n, half), rows] -= 1
        return list(counts[1:half])
