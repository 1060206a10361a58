r"""
Plans carried out at numbers.

The value of `T_w f` at a point is a combination of the values of `f` at the images of that point
under the Bruhat interval below `w`. Its coefficients are found from the last operation back. Where
an operator would divide by zero, the point moves along a line, and the values are series in the
parameter of that line, whose poles cancel in the end.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import prod
from typing import Generic, TypeVar

from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.structure.element import Element

from sage_ice.operators.plans import Operation, Plan, Root, follow, rows_of
from sage_ice.operators.scalars import Scalars, long_product
from sage_ice.support.memory import fits, no_collection

Point = tuple[int, ...]  # for each row, the row whose parameter it has, as in a root
Combination = dict[Point, Element]

_Key = TypeVar("_Key")


class TooLong(Exception):
    """An evaluation would take more steps or memory than it may, or has no line to move along."""


def _independent(operations: Sequence[Operation], rank: int) -> Iterator[range]:
    """Iterate over the shortest runs of rows that no operation leaves."""
    reach = list(range(rank))
    for operation in operations:
        rows = rows_of(operation, rank)
        reach[min(rows)] = max(reach[min(rows)], *rows)
    start = last = 0
    for row in range(rank):
        last = max(last, reach[row])
        if last == row:
            yield range(start, row + 1)
            start = row + 1


class Evaluation(Generic[_Key]):
    """
    The results of some plans at constants ``z``, with no power of ``v``, in ``budget`` steps.

    The arguments are otherwise those of :class:`~sage_ice.operators.expansion.Expansion`.
    """

    def __init__(
        self,
        blocks: Sequence[int],
        plans: Mapping[_Key, Plan],
        v: Element,
        z: Sequence[Element],
        y: Sequence[Element] = (),
        end: int = 0,
        budget: float = float("inf"),
    ) -> None:
        self._blocks, self._plans, self._end, self._budget = blocks, plans, end, budget
        self._rank = len(z)
        self._scalars = scalars = Scalars(v.parent(), [v, *y])
        self._v, self._y = scalars.inward(v), [scalars.inward(a) for a in y]
        self._z = list(map(Scalars(v.parent(), ()).inward, z))
        self._use(self._z, scalars.field, scalars.ring)
        self._precision = 0

    def _use(self, z: list[Element], field: Element, ring: Element) -> None:
        """Start afresh at a point with coordinates in ``field``, for results in ``ring``."""
        self._ring = ring
        self._values = [*z, field.one(), *(~a for a in reversed(z) if self._end)]
        self._known: dict[tuple[str, int, int, bool], tuple[Element, Element]] = {}
        self._powers: dict[tuple[int, int], Element] = {}

    def _deform(self) -> None:
        """Replace the point by a line through it on which no root is 1."""
        field, ring = self._scalars.field, self._scalars.ring
        if 0 < field.characteristic() <= (2 if self._end else 1) * self._rank:
            raise TooLong
        self._precision = 2 + max(
            sum(len(roots) for kind, roots in plan.operations if kind != "F" or not all(self._z))
            for plan in self._plans.values()
        )
        self._budget /= 3 * self._precision
        series = LaurentSeriesRing(field, "line_")
        z = [series([a, k * (a or field.one())]) for k, a in enumerate(self._z, 1)]
        z = [a.add_bigoh(self._precision) for a in z]
        self._use(z, series, LaurentSeriesRing(ring, "line_"))
        self._v = self._ring([self._v])
        self._y = [self._ring([a]) for a in self._y]

    def _lift(self, x: Element) -> Element:
        """Return a function of the point in the ring of the results."""
        ring = self._scalars.ring
        if not self._precision:
            return ring.one() * x
        if not x:
            return self._ring.zero().add_bigoh(x.prec())
        lifted = self._ring([ring.one() * c for c in x.list()])
        return lifted.shift(x.valuation()).add_bigoh(x.prec())

    def _coefficients(self, kind: str, point: Point, root: Root) -> tuple[Element, Element]:
        """Return the coefficients of the point and of its mirror image in an operation."""
        i, j = root
        last = not 0 <= j < self._rank
        key = kind, point[i], j if j == self._rank else point[j] if j >= 0 else ~point[~j], last
        if key not in self._known:
            x, y, one = self._values[key[1]], self._values[key[2]], self._ring.one()
            inverse = ~(x if kind == "F" else x - y)
            factor = self._lift(x * inverse)
            if kind != "P":
                factor -= self._v * self._lift(y * inverse)
            stay = factor - one if kind == "T" else factor - self._v if kind == "U" else factor
            self._known[key] = stay, -factor * self._lift(y / x) if last else -factor
        return self._known[key]

    def _spend(self, steps: int) -> None:
        """Count the steps for this many points."""
        self._budget -= steps
        if self._budget < 0 or not fits(4 * steps * (1 + self._precision), self._rank):
            raise TooLong

    def _pull(self, operation: Operation, combination: Combination) -> Combination:
        """Return the combination of values of `f` that equals this one of values of its image."""
        kind, roots = operation
        self._spend(len(combination))
        if kind == "F":
            if not self._v:
                return combination
            return {
                point: prod((self._coefficients(kind, point, root)[0] for root in roots), start=c)
                for point, c in combination.items()
            }
        ((i, j),) = roots
        result: Combination = {}
        for p, c in combination.items():
            stay, move = self._coefficients(kind, p, (i, j))
            q = (*p[:i], p[j], p[i], *p[j + 1 :]) if 0 <= j < self._rank else (*p[:i], ~p[i])
            result[p] = result[p] + stay * c if p in result else stay * c
            result[q] = result[q] + move * c if q in result else move * c
        return result

    def _power(self, row: int, source: int) -> Element:
        """Return the factor of a row in the monomial, at the parameter of the row ``source``."""
        if (row, source) not in self._powers:
            x, block = self._values[source], self._blocks[row]
            if self._y:
                x = self._lift(x)
                value = long_product([x + a for a in self._y[:block]], self._ring)
            else:
                value = self._lift(x**block) if block else self._ring.one()
            self._powers[row, source] = value
        return self._powers[row, source]

    def _value(self, combination: Combination, rows: range) -> Element:
        """Return a combination of values of the monomial in some rows, one row after another."""
        self._spend(len(combination))
        for row in reversed(rows):
            sums: Combination = {}
            for point, c in combination.items():
                head, term = point[:row], c * self._power(row, point[row])
                sums[head] = sums[head] + term if head in sums else term
            combination = sums
        (value,) = combination.values()
        if not self._precision:
            return value
        if value.prec() <= 0:
            raise TooLong
        return value[0]

    def _results(self) -> dict[_Key, Element]:
        """Return the results in the ring of the scalars."""
        start, rank = {tuple(range(self._rank)): self._ring.one()}, self._rank
        routes = {key: plan.operations[::-1] for key, plan in self._plans.items()}
        if len(routes) != 1:
            return {k: self._value(c, range(rank)) for k, c in follow(routes, start, self._pull)}
        ((key, route),) = routes.items()
        parts = {
            rows: [operation for operation in route if operation[1][0][0] in rows]
            for rows in _independent(route, rank)
        }
        values = [self._value(c, rows) for rows, c in follow(parts, start, self._pull)]
        return {key: long_product(values, self._scalars.ring)}

    def __iter__(self) -> Iterator[tuple[_Key, Element]]:
        """Iterate, once, over the keys of the plans and their results, or raise ``TooLong``."""
        with no_collection():
            try:
                results = self._results()
            except ZeroDivisionError:
                self._deform()
                results = self._results()
        return ((key, self._scalars.outward(value)) for key, value in results.items())
