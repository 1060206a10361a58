"""Metaplectic Whittaker functions, at symbols from their terms and at numbers by evaluation."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from math import inf, prod
from operator import add
from typing import Any, TypeVar

import numpy
from sage.structure.element import Element

from sage_ice.algebra.rings import power, product, total, variables
from sage_ice.algebra.root_data import RootDatum
from sage_ice.algebra.scalars import Scalars, evaluate
from sage_ice.algebra.terms import constants, from_arrays
from sage_ice.operators.arrays import (
    Array,
    TermArrays,
    Terms,
    nodes_of,
    periods,
    subgroup_sum,
    word_length,
)
from sage_ice.operators.evaluation import Combination, Evaluation, Point, TooLong
from sage_ice.operators.expansion import Symbols, as_rational
from sage_ice.operators.plans import Operation, Plan, follow
from sage_ice.operators.weyl import check_orbit
from sage_ice.support.memory import no_collection

_Key = TypeVar("_Key")


class _CoverEvaluation(Evaluation[_Key]):
    """
    The operators at numbers, as in the action of Chinta and Gunnells.

    A function is the sum of its parts whose labels are constant modulo the `M`, and an operator
    acts on each part by a formula of its own. So a point has these labels as its last entry.
    """

    def _poles(self, operation: Operation) -> int:
        return word_length(self._datum, [operation])

    def _mirrored(self, node: int, labels: Point) -> Point:
        """Return the labels of the mirror image of a part."""
        image = self._datum.reflect([node], labels)
        return tuple([a % M for a, M in zip(image, self._periods)])

    def _results(self) -> dict[_Key, Element]:
        datum = self._datum
        self._periods, self._mirror = periods(datum, len(self._constants)), cache(self._mirrored)
        self._factors = cache(self._coefficients_at)
        labels = map(add, datum.labels(self._blocks), datum.offsets)
        own = tuple([a % M for a, M in zip(labels, self._periods)])
        self._parts = parts = {own}
        for operation in (x for plan in self._plans.values() for x in plan.operations):
            new = parts
            while new := {self._mirror(i, x) for x in new for i in nodes_of([operation])} - parts:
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
            return subgroup_sum(self._datum, node, combination, self._pull, _collected_sum)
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

    def _polynomial(self, expansion: TermArrays, f: Terms) -> Element:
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
        expansion = TermArrays(self._datum, labels, self._fold, [*routes.values()], budget)
        v, results = as_rational(self._v), {}
        for key, terms in follow(routes, expansion.start, expansion.apply):
            f, scale = expansion.at_rational(terms, *v) if v else (terms, 1)
            polynomial = self._polynomial(expansion, f)
            factors = [power(ring(scale), -1), *map(power, self._z, self._weight), polynomial]
            results[key] = product(factors, ring)
        return results

    def _results(self, plans: Mapping[_Key, Plan]) -> dict[_Key, Element]:
        """Return the results; at numbers, by evaluation once that is less work than the terms."""
        datum, z = self._datum, self._z
        if z and not any(map(variables, z)):
            routes = [plan.operations for plan in plans.values()]
            length = max(word_length(datum, route) for route in routes)
            points = min(2**length, datum.order(set().union(*map(nodes_of, routes))))
            work = points * min(points, prod(periods(datum, self._fold)))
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
