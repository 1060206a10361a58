r"""
Plans carried out at numbers.

The value of `T_w f` at a point is a combination of the values of `f` at the images of that point
under the Bruhat interval below `w`. Its coefficients are found from the last operation back. Where
an operator would divide by zero, the point moves along a line, and the values are series in the
parameter of that line, whose poles cancel in the end.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from math import prod
from typing import Generic, TypeVar

from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.algebra.rings import power
from sage_ice.algebra.root_data import RootDatum, Vector
from sage_ice.algebra.scalars import Scalars, horner, long_product
from sage_ice.operators.plans import Operation, Plan, follow
from sage_ice.support.memory import fits, no_collection

Point = tuple[int, ...]  # for each variable, the number of the weight whose value it has there
Combination = dict[Point, Element]

_Key = TypeVar("_Key")


class TooLong(Exception):
    """An evaluation would take more steps or memory than it may, or has no line to move along."""


def _series(ring: Parent, coefficients: list[Element]) -> Element:
    """Return a Laurent series; its ring would try to read the list as one coefficient."""
    return ring.element_class(ring, ring.power_series_ring()(coefficients))


def _span(datum: RootDatum, operation: Operation) -> tuple[int, int]:
    """Return the first and the last variable of an operation."""
    kind, where = operation
    roots = where if kind == "F" else [datum.roots[where]]
    return min(root[0][0] for root in roots), max(root[-1][0] for root in roots)


def _independent(datum: RootDatum, route: Sequence[Operation]) -> dict[range, list[Operation]]:
    """Return the shortest runs of variables that no operation leaves, with their operations."""
    spans, reach = [_span(datum, operation) for operation in route], list(range(datum.dimension))
    for first, last in spans:
        reach[first] = max(reach[first], last)
    ends = [0, *(k + 1 for k, last in enumerate(accumulate(reach, max)) if last == k)]
    runs = map(range, ends, ends[1:])
    return {run: [x for x, (first, _) in zip(route, spans) if first in run] for run in runs}


class Evaluation(Generic[_Key]):
    """
    The results of some plans at constants ``z``, with no power of ``v``, in ``budget`` steps.

    The arguments are otherwise those of :class:`~sage_ice.operators.expansion.Expansion`. A
    subclass may give further ``constants``.
    """

    def __init__(
        self,
        datum: RootDatum,
        blocks: Sequence[int],
        plans: Mapping[_Key, Plan],
        v: Element,
        z: Sequence[Element],
        y: Sequence[Element] = (),
        budget: float = float("inf"),
        constants: Sequence[Element] = (),
    ) -> None:
        self._datum, self._blocks, self._plans, self._budget = datum, blocks, plans, budget
        self._rank = len(z)
        self._scalars = scalars = Scalars(v.parent(), [v, *y, *constants])
        self._v, self._y = scalars.inward(v), [scalars.inward(a) for a in y]
        self._constants = [scalars.inward(a) for a in constants]
        self._z = list(map(Scalars(v.parent(), ()).inward, z))
        self._use(self._z, scalars.ring)
        self._precision = 0

    def _use(self, z: list[Element], ring: Parent) -> None:
        """Start afresh at a point, for results in ``ring``."""
        self._ring, self._values, self._one = ring, list(z), z[0].parent().one()
        self._weights = [16**k for k in range(self._rank)]  # their coordinates are signed digits
        self._numbers = {weight: k for k, weight in enumerate(self._weights)}
        self._known: dict[tuple[str, int, int], tuple[Element, Element]] = {}
        self._steps: dict[Operation, dict[Point, tuple[Element, Element, Point]]] = {}
        self._powers: dict[tuple[int, int], Element] = {}

    def _poles(self, operation: Operation) -> int:
        """Return the order of the pole that an operation may have."""
        kind, where = operation
        return 1 if kind != "F" else 0 if all(self._z) else len(where)

    def _deform(self) -> None:
        """Replace the point by a line through it on which no root is 1."""
        field, ring = self._scalars.field, self._scalars.ring
        if 0 < field.characteristic() <= (1 if self._datum.is_general_linear else 2) * self._rank:
            raise TooLong
        routes = [plan.operations for plan in self._plans.values()]
        self._precision = 2 + max(sum(map(self._poles, route)) for route in routes)
        self._budget /= 3 * self._precision
        series = LaurentSeriesRing(field, "line_")
        slopes = zip(self._z, self._datum.regular_coweight())
        z = [_series(series, [a, k * (a or field.one())]) for a, k in slopes]
        self._use([a.add_bigoh(self._precision) for a in z], LaurentSeriesRing(ring, "line_"))
        self._v = _series(self._ring, [self._v])
        self._y = [_series(self._ring, [a]) for a in self._y]
        self._constants = [_series(self._ring, [a]) for a in self._constants]

    def _lift(self, x: Element) -> Element:
        """Return a function of the point in the ring of the results."""
        ring = self._scalars.ring
        if not self._precision:
            return ring.one() * x
        if not x:
            return self._ring.zero().add_bigoh(x.prec())
        lifted = _series(self._ring, [ring.one() * c for c in x.list()])
        return lifted.shift(x.valuation()).add_bigoh(x.prec())

    def _sides(self, root: Vector, point: Point) -> tuple[Element, Element]:
        """Return the numerator and the denominator of the monomial of a root at a point."""
        sides = [self._one] * 2
        for k, a in root:
            value = self._values[point[k]]
            value = value if abs(a) == 1 else value ** abs(a)
            sides[a < 0] = value if sides[a < 0] is self._one else sides[a < 0] * value
        return sides[0], sides[1]

    def _weight(self, root: Vector, point: Point) -> int:
        """Return the weight whose value a root has at a point."""
        return sum([a * self._weights[point[k]] for k, a in root])

    def _image(self, node: int, point: Point) -> Point:
        """Return the mirror image of a point."""
        root, image = self._datum.roots[node], list(point)
        step = self._weight(root, point)
        for k, c in self._datum.coroots[node]:
            weight = self._weights[point[k]] - c * step
            image[k] = self._numbers.setdefault(weight, len(self._weights))
            if image[k] == len(self._weights):
                x, y = self._sides(root, point)
                self._values.append(self._values[point[k]] * (y / x) ** c)
                self._weights.append(weight)
        return tuple(image)

    def _coefficients(
        self, kind: str, root: Vector, point: Point, offset: int = 0
    ) -> tuple[Element, Element]:
        """Return the coefficients of the point and of its mirror image in an operation."""
        key = kind, self._weight(root, point), offset
        if key not in self._known:
            (x, y), one = self._sides(root, point), self._ring.one()
            if not (divisor := x if kind == "F" else x - y):
                raise ZeroDivisionError  # which not every field of Sage would raise
            inverse = ~divisor
            factor = self._lift(x * inverse)
            if kind != "P":
                factor -= self._v * self._lift(y * inverse)
            stay = factor - one if kind == "T" else factor - self._v if kind == "U" else factor
            self._known[key] = stay, -factor * self._lift(y / x) if offset else -factor
        return self._known[key]

    def _spend(self, steps: int) -> None:
        """Count the steps for this many points."""
        self._budget -= steps
        if self._budget < 0 or not fits(4 * steps * (1 + self._precision), self._rank):
            raise TooLong

    def _pull(self, operation: Operation, combination: Combination) -> Combination:
        """Return the combination of values of `f` that equals this one of values of its image."""
        (kind, where), datum = operation, self._datum
        self._spend(len(combination))
        if kind == "F":
            if not self._v:
                return combination
            return {
                point: prod((self._coefficients(kind, root, point)[0] for root in where), start=c)
                for point, c in combination.items()
            }
        root, steps = datum.roots[where], self._steps.setdefault(operation, {})
        low, high = root[0][0], root[-1][0] + 1
        result: Combination = {}
        for p, c in combination.items():
            if (step := steps.get(p[low:high])) is None:
                stay, move = self._coefficients(kind, root, p, datum.offsets[where])
                step = steps[p[low:high]] = stay, move, self._image(where, p)[low:high]
            stay, move, moved = step
            q = p[:low] + moved + p[high:]
            result[p] = result[p] + stay * c if p in result else stay * c
            result[q] = result[q] + move * c if q in result else move * c
        return result

    def _power(self, row: int, source: int) -> Element:
        """Return the factor of a row in the monomial, at the value of the weight ``source``."""
        if (row, source) not in self._powers:
            x, block = self._values[source], self._blocks[row]
            if self._y:
                x = self._lift(x)
                value = long_product([x + a for a in self._y[:block]], self._ring)
            else:
                value = self._lift(power(x, block)) if block else self._ring.one()
            self._powers[row, source] = value
        return self._powers[row, source]

    def _value(self, combination: Combination, rows: range) -> Element:
        """Return a combination of values of the monomial in some rows, one row after another."""
        self._spend(len(combination))
        value = horner(combination, rows, self._power)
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
        parts = _independent(self._datum, route)
        values = [self._value(c, rows) for rows, c in follow(parts, start, self._pull)]
        return {key: long_product(values, self._scalars.ring)}

    def __iter__(self) -> Iterator[tuple[_Key, Element]]:
        """Iterate, once, over the keys of the plans and their results, or raise ``TooLong``."""
        with no_collection():
            try:
                results = self._results()
            except ZeroDivisionError:
                self._deform()
                try:
                    results = self._results()
                except ZeroDivisionError:  # a root is 1 on the whole line, in characteristic p
                    raise TooLong from None
        return ((key, self._scalars.outward(value)) for key, value in results.items())
