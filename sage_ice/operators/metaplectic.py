r"""
The metaplectic Demazure-Lusztig operators of an `n`-fold cover, for any root datum.

Let `d` be the label of `\lambda + \rho` at a simple root `\alpha`, `t = z^{-\alpha}`, `Q` the
squared length of `\alpha` and `M = n / \gcd(n, Q)`. Then

.. MATH::

    T z^\lambda
    = z^\lambda \left(g(Qd) t^d + (1 - v) \frac{t^M - t^{M \lceil d/M \rceil}}{1 - t^M}\right).

That depends on `d` modulo `M`, so it is no divided difference, and polynomials are arrays of terms.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import accumulate
from math import gcd, inf, prod
from operator import add
from typing import Any, NamedTuple, TypeVar

import numpy
from sage.structure.element import Element

from sage_ice.algebra.rings import power, product, total, variables
from sage_ice.algebra.root_data import RootDatum, pairing
from sage_ice.algebra.scalars import Scalars, evaluate
from sage_ice.algebra.terms import constants, from_arrays
from sage_ice.operators.evaluation import Combination, Evaluation, Point, TooLong
from sage_ice.operators.expansion import Symbols
from sage_ice.operators.plans import Operation, Plan, follow
from sage_ice.operators.weyl import check_orbit
from sage_ice.support.memory import check_memory, fits, no_collection
from sage_ice.support.progress import progress

Array = Any

_WORD = 60  # bits of a machine word, less some for signs and carries

_Key = TypeVar("_Key")
_F = TypeVar("_F")


def _periods(datum: RootDatum, n: int) -> list[int]:
    """Return the number `M` of each node."""
    return [n // gcd(n, norm) for norm in datum.norms]


def _nodes(operations: Iterable[Operation]) -> set[int]:
    """Return the nodes that occur in some operations."""
    return {i for kind, where in operations for i in (where if kind == "S" else [where])}


def _length(datum: RootDatum, operations: Iterable[Operation]) -> int:
    """Return the length of the longest product of operators in some operations."""
    return sum(len(datum.positive_roots(x)) if kind == "S" else 1 for kind, x in operations)


def _subgroup_sum(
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


class _Terms(NamedTuple):
    """Keys, whose bit fields are the exponents of each `t` and of the base, and coefficients."""

    keys: Array
    coefficients: Array


class _CoverExpansion:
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
        budget: float,
    ) -> None:
        self._datum, self._labels, self._fold, self._budget = datum, labels, n, budget
        self._periods, self._nodes = _periods(datum, n), sorted(set().union(*map(_nodes, routes)))
        # All terms lie between the highest and the lowest weight of the orbit.
        roots = RootDatum(datum.letter, datum.rank, "roots", labels)
        low, high = (
            roots.act(datum.to_dominant([sign * a for a in labels], self._nodes), [0] * datum.rank)
            for sign in (1, -1)
        )
        step = 2 - n % 2  # the exponent of the base in v
        self._low, degree = [*low, 0], step * max(_length(datum, route) for route in routes)
        self._widths = [(b - a).bit_length() for a, b in zip(self._low, [*high, degree])]
        self._starts, self._coroots = [0, *accumulate(self._widths)], roots.coroots
        small = max(self._starts[-1], *map(int.bit_length, labels), 0) + 2 * n.bit_length() < _WORD
        self._kind = numpy.int64 if small else object
        key = sum(-a << start for a, start in zip(low, self._starts))
        self.start = _Terms(numpy.array([key], self._kind), numpy.ones(1, numpy.int64))
        exponents = [step, *(0 if 2 * a < n else step if 2 * a > n else 1 for a in range(1, n))]
        self._gauss = numpy.array([k << self._starts[-2] for k in exponents], self._kind)

    def exponent(self, node: int, keys: Array) -> Array:
        """Return the exponents of the `t` of a node, or after the last node of the base."""
        return (keys >> self._starts[node] & (1 << self._widths[node]) - 1) + self._low[node]

    def _label(self, node: int, keys: Array) -> Array:
        """Return the numbers `d` of a node."""
        parts = (a * self.exponent(j, keys) for j, a in self._coroots[node])
        return sum(parts, self._labels[node])

    def _plus(self, *summands: _Terms) -> _Terms:
        """Return a sum of terms in any order."""
        keys, values = map(numpy.concatenate, zip(*summands))
        order = keys.argsort(kind="stable")
        keys = keys[order]
        firsts = numpy.flatnonzero(numpy.concatenate([[len(keys) > 0], keys[1:] != keys[:-1]]))
        values = numpy.add.reduceat(values[order], firsts)
        kept = values.astype(bool)
        values = values[kept]
        # No sum in the next step has more summands than there are terms, times 5.
        if int(abs(values).max(initial=0)) * len(values) >> _WORD:
            values = values.astype(object)
        return _Terms(keys[firsts[kept]], values)

    def _strings(self, node: int, f: _Terms, d: Array) -> _Terms:
        """Return the quotient by `1 - t^M`: the partial sums of its numerator along each line."""
        M, start, width = self._periods[node], self._starts[node], self._widths[node]
        ends = -(-d // M)
        (long,) = numpy.nonzero(ends != 1)
        keys, values, ends = f.keys[long], f.coefficients[long], ends[long]
        k = keys >> start & (1 << width) - 1
        line = (keys >> start + width << start | keys & (1 << start) - 1) * M + k % M
        first = (line << width + 1) + k // M
        places = numpy.concatenate([first + 1, first + ends])
        order = places.argsort(kind="stable")
        sums = numpy.concatenate([values, -values])[order].cumsum()[:-1]  # 0 between two lines
        lengths = numpy.diff(places[order])
        (runs,) = numpy.nonzero((lengths > 0) & sums.astype(bool))
        self._spend(len(f.keys) + 2 * int(lengths[runs].sum(dtype=float)))
        lengths, source = lengths[runs].astype(int), order[runs]
        term = source % max(len(keys), 1)
        heads = keys[term] + ((places[source] - first[term]) * M << start)
        steps = numpy.arange(lengths.sum()) - (lengths.cumsum() - lengths).repeat(lengths)
        return _Terms(
            heads.repeat(lengths) + (steps.astype(self._kind) * M << start),
            sums[runs].repeat(lengths),
        )

    def _spend(self, terms: int) -> None:
        """Refuse a polynomial with too many terms."""
        size = terms, self._datum.dimension + self._fold // 2
        if self._budget < inf and (terms > self._budget or not fits(*size)):
            raise TooLong
        check_memory("the metaplectic Whittaker function", *size)

    def apply(self, operation: Operation, f: _Terms) -> _Terms:
        """Return the image of a polynomial."""
        kind, node = operation
        if kind == "S":
            f = _subgroup_sum(self._datum, node, f, self.apply, self._plus)
            self._spend(len(f.keys))
            return f
        d = self._label(node, f.keys)
        a = (self._datum.norms[node] * d % self._fold).astype(int)
        keys = f.keys + (d << self._starts[node]) + self._gauss[a]
        parts = [_Terms(keys, numpy.where(a, f.coefficients, -f.coefficients))]
        for keys, values in [self._strings(node, f, d), *[f] * (kind == "U")]:
            parts += [_Terms(keys, values), _Terms(keys + self._gauss[0], -values)]
        return self._plus(*parts)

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


class _CoverEvaluation(Evaluation[_Key]):
    """
    The operators at numbers, as in the action of Chinta and Gunnells.

    A function is the sum of its parts whose labels are constant modulo the `M`, and an operator
    acts on each part by a formula of its own. So a point has these labels as its last entry.
    """

    def _poles(self, operation: Operation) -> int:
        return _length(self._datum, [operation])

    def _mirrored(self, node: int, labels: Point) -> Point:
        """Return the labels of the mirror image of a part."""
        image = self._datum.reflect([node], labels)
        return tuple([a % M for a, M in zip(image, self._periods)])

    def _results(self) -> dict[_Key, Element]:
        datum = self._datum
        self._periods, self._mirror = _periods(datum, len(self._constants)), cache(self._mirrored)
        self._factors = cache(self._coefficients_at)
        labels = map(add, datum.labels(self._blocks), datum.offsets)
        own = tuple([a % M for a, M in zip(labels, self._periods)])
        self._parts = parts = {own}
        for operation in (x for plan in self._plans.values() for x in plan.operations):
            new = parts
            while new := {self._mirror(i, x) for x in new for i in _nodes([operation])} - parts:
                parts |= new
                self._spend(len(parts))
        start: Any = {(*range(self._rank), part): self._ring.one() for part in parts}
        routes = {key: plan.operations[::-1] for key, plan in self._plans.items()}
        return {
            key: self._value({p[:-1]: c for p, c in end.items() if p[-1] == own}, range(self._rank))
            for key, end in follow(routes, start, self._pull)
        }

    def _coefficients_at(self, node: int, point: Point, d: int) -> tuple[Any, ...]:
        """Return the mirror image, and the coefficients of `f`, `s f` and the mirrored part."""
        datum, M, gauss = self._datum, self._periods[node], self._constants
        x, y = self._sides(datum.roots[node], point)
        t, offset = y / x, datum.offsets[node]
        string = (1 - self._v) * self._lift(power(1 - t**M, -1))
        return (
            self._image(node, point),
            string * self._lift(t**M),
            -string * self._lift(t ** (-d % M + offset)),
            gauss[-datum.norms[node] * d % len(gauss)] * self._lift(t**offset),
        )

    def _pull(self, operation: Operation, combination: Any) -> Combination:
        kind, node = operation
        if kind == "S":  # reversing all words keeps the sum
            return _subgroup_sum(self._datum, node, combination, self._pull, _collected_sum)
        self._spend(len(combination))
        terms = []
        for key, c in combination.items():
            part, other = key[-1], self._mirror(node, key[-1])
            image, stay, move, cross = self._factors(node, key[:-1], part[node])
            terms += [(key, c * (stay + 1 - self._v if kind == "U" else stay))]
            terms += [((*image, part), c * move)]
            if other in self._parts:
                terms.append(((*image, other), c * cross))
        return _collected_sum({}, terms)


def _collected_sum(first: Combination, second: Any) -> Combination:
    """Return the sum of a combination and another, or a list of terms."""
    result = dict(first)
    for key, c in second.items() if isinstance(second, dict) else second:
        result[key] = result[key] + c if key in result else c
    return result


class MetaplecticSums:
    r"""
    The results of plans on `z^\lambda`, for any ``weight`` `\lambda` of a root datum.

    The Gauss sums ``gauss`` are `g(0), \ldots, g(n - 1)`. They lie in one ring with ``z``, which
    are units. A plan may hold `T`, `U = T + 1 - v` and the sums `S`.
    """

    def __init__(
        self,
        datum: RootDatum,
        weight: Sequence[int],
        gauss: Sequence[Element],
        z: Sequence[Element],
    ) -> None:
        self._datum, self._weight, self._gauss, self._z = datum, weight, gauss, z
        self._fold, self._v, self._ring = len(gauss), -gauss[0], gauss[0].parent()
        # The Gauss sums that are left out of an expansion, and its base
        self._twists = list(gauss[1 : (self._fold + 1) // 2])
        self._base = self._v if self._fold % 2 else gauss[self._fold // 2]
        self.labels = datum.labels(weight)  # to make plans with

    def _in_symbols(self, symbols: Symbols, columns: Sequence[Array], values: Array) -> Element:
        """Return the polynomial with these exponents of the symbols, and these coefficients."""
        exponents = [numpy.zeros(len(values), int)] * self._ring.ngens()
        for place, stretch, column in zip(symbols.places, symbols.stretch, columns):
            exponents[place] = stretch * column
        return from_arrays(exponents, values, self._ring)

    def _polynomial(self, expansion: _CoverExpansion, f: _Terms) -> Element:
        r"""Return some terms in Sage's ring, without their factor `z^\lambda`."""
        (keys, values), z, ring = f, self._z, self._ring
        if not len(keys):
            return ring.zero()
        weights, sums = expansion.weights(keys), [*self._twists, self._base]
        powers = [*expansion.twists(keys), expansion.exponent(self._datum.rank, keys).astype(int)]
        if symbols := Symbols.of([*z, *sums]):
            return self._in_symbols(symbols, weights + powers, values)
        if symbols := Symbols.of(z):
            kinds, kind = numpy.unique(numpy.array(powers), return_inverse=True, axis=1)
            parts = []
            for k, exponents in enumerate(kinds.T.tolist()):
                (rows,) = numpy.nonzero(kind.ravel() == k)
                part = self._in_symbols(symbols, [x[rows] for x in weights], values[rows])
                parts.append(product([*map(power, sums, exponents), part], ring))
            return total(parts, ring)
        # The values without variables come last, so that most sums are sums of numbers.
        pairs = sorted(zip([*z, *sums], weights + powers), key=lambda x: not variables(x[0]))
        inverses = [power(x, -1) for x, column in pairs if column.min() < 0]
        scalars = Scalars(ring, [*z, *sums, *inverses])
        exponents = zip(*(column.tolist() for _, column in pairs))
        terms = dict(zip(exponents, map(constants(scalars.ring), values.tolist())))
        return scalars.outward(evaluate(terms, [scalars.inward(x) for x, _ in pairs]))

    def _expanded(self, plans: Mapping[_Key, Plan], budget: float) -> dict[_Key, Element]:
        """Return the results from their terms, or raise ``TooLong`` if those exceed a budget."""
        routes = {key: plan.operations for key, plan in plans.items()}
        labels, ring = [int(a) + 1 for a in self.labels], self._ring
        expansion = _CoverExpansion(self._datum, labels, self._fold, [*routes.values()], budget)
        monomial = product(map(power, self._z, self._weight), ring)
        return {
            key: product([monomial, self._polynomial(expansion, f)], ring)
            for key, f in follow(routes, expansion.start, expansion.apply)
        }

    def _results(self, plans: Mapping[_Key, Plan]) -> dict[_Key, Element]:
        """Return the results; at numbers, by evaluation once that is less work than the terms."""
        datum, z = self._datum, self._z
        if z and not any(map(variables, z)):
            routes = [plan.operations for plan in plans.values()]
            length = max(_length(datum, route) for route in routes)
            points = min(2**length, datum.order(set().union(*map(_nodes, routes))))
            work = points * min(points, prod(_periods(datum, self._fold)))
            with suppress(TooLong):
                return self._expanded(plans, 100 + 8 * work)
            blocks, gauss = [*map(add, self._weight, datum.shift)], self._gauss
            with suppress(TooLong):
                found = dict(_CoverEvaluation(datum, blocks, plans, self._v, z, constants=gauss))
                back = product((power(x, -k) for x, k in zip(z, datum.shift)), self._ring)
                return {key: product([back, value], self._ring) for key, value in found.items()}
        return self._expanded(plans, inf)

    def each(self, plans: Mapping[_Key, Plan]) -> dict[_Key, Element]:
        """Return the result of each plan; they share their work."""
        for kind, nodes in {operation for plan in plans.values() for operation in plan.operations}:
            if kind == "S":
                check_orbit(self._datum, nodes)
        with no_collection():
            found = self._results(plans) if plans else {}
        return {
            key: product([power(self._v, k), found[key]], self._ring) if k else found[key]
            for key, (_, k) in plans.items()
        }
