r"""
Plans carried out on polynomials over the integers, in FLINT.

FLINT sees the row parameters and the symbols of the column parameters. A rational `v = a/b` is
cleared of its denominator. Any other `v` is replaced by a power of 2 so large that the polynomial
in `v` can be read back from the digits of each coefficient. That makes fewer terms, and terms are
what operators and a hand-over cost. A large result of type A at `v = 0` often has a short
numerator over a product of roots, and is then found from that.

In types B and C all exponents are raised until none can be negative, and one more variable makes
the polynomial homogeneous. The last reflection is then a substitution of monomials too.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from math import lcm, prod
from typing import Any, Generic, TypeVar

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_ice.algebra.flint import fmpz_mpoly_ctx
from sage_ice.algebra.kronecker import (
    FEW_TERMS,
    MAX_PACKED_BITS,
    Digits,
    Flint,
    pack,
    to_sage,
    unpack,
)
from sage_ice.algebra.rings import power, split_ring
from sage_ice.operators.plans import Operation, Plan, Root, follow
from sage_ice.support.memory import check_memory, fits
from sage_ice.support.progress import progress

Fraction = tuple[int, int]
Column = dict[Any, Fraction]  # the coefficients of a column parameter, by their exponents

_Key = TypeVar("_Key")
_MAX_NUMERATOR = 40000  # terms; dividing a larger one is no faster than the operators
_WHAT = "the polynomial in the row parameters"


def _fraction(c: Element) -> Fraction | None:
    """Return a numerator and a denominator for a coefficient that lies in the prime field."""
    try:
        rational = QQ(ZZ(c) if c.parent().characteristic() else c)
    except (TypeError, ValueError, NotImplementedError):
        return None
    return int(rational.numerator()), int(rational.denominator())


def _rational(x: Element) -> Fraction | None:
    """Return an element of a Laurent ring as a rational, if it is one; 0 always is."""
    if not x:
        return 0, 1
    (exponents, c), *others = x.dict().items()
    if others or not exponents.is_constant() or c.parent().characteristic():
        return None
    return _fraction(c)


class Symbols:
    """
    Row parameters that are powers of distinct variables, and column parameters that FLINT can hold.
    """

    def __init__(
        self, z: Sequence[Element], powers: Mapping[int, int], columns: Sequence[Column]
    ) -> None:
        self.ring, self.z, self.columns = z[0].parent(), z, columns
        self.places, self.stretch = list(powers), list(powers.values())
        self.others = sorted({i for y in columns for e in y for i in e.nonzero_positions()})

    @classmethod
    def of(cls, z: Sequence[Element], y: Sequence[Element] = ()) -> Symbols | None:
        """
        Return these parameters, which lie in one Laurent ring, if they are of that kind.

        The entries of ``y`` must be polynomials over the prime field in variables other than ``z``.
        """
        if not z or not split_ring(z[0].parent())[1]:
            return None
        powers: dict[int, int] = {}
        for x in z:
            if len(terms := x.dict()) != 1:
                return None
            ((exponents, c),) = terms.items()
            places = exponents.nonzero_positions()
            if len(places) != 1 or exponents[places[0]] < 0 or not c.is_one():
                return None
            powers[places[0]] = exponents[places[0]]
        columns: list[Column] = []
        for x in y:
            columns.append({})
            for exponents, c in x.dict().items():
                fraction = _fraction(c)
                if not fraction or min(exponents) < 0 or any(exponents[i] for i in powers):
                    return None
                columns[-1][exponents] = fraction
        return cls(z, powers, columns) if len(powers) == len(z) else None


@lru_cache(maxsize=64)
def _variables(count: int) -> tuple[Any, tuple[Flint, ...]]:
    """Return a ring of FLINT and its generators."""
    context = fmpz_mpoly_ctx.get(("z", count), "lex")
    return context, context.gens()


def _degree_in_v(operations: Sequence[Operation]) -> int:
    """Return the number of factors with ``v`` in some operations."""
    return sum(len(roots) for kind, roots in operations if kind != "P")


class Expansion(Generic[_Key]):
    """
    The results of some plans on the monomial with exponents ``blocks``, or on its factorial form.

    The last simple root is the power ``end`` of the last row parameter: 1 in type B, 2 in type C,
    and 0 if there is none. Only without column parameters may ``blocks`` be negative.
    """

    def __init__(
        self,
        blocks: Sequence[int],
        plans: Mapping[_Key, Plan],
        v: Element,
        symbols: Symbols,
        end: int = 0,
    ) -> None:
        self._plans, self._v, self._symbols, self._end = plans, v, symbols, end
        self._rank = rank = len(blocks)
        self._places: list[int | None] = [*symbols.places, *symbols.others, *[None] * bool(end)]
        self._context, self._gens = _variables(len(self._places))
        if end:
            self._lowest = int(min(min(blocks), -max(blocks) - 2))  # room for both types
            self._degree = -2 * self._lowest - end
        else:
            self._lowest = 0 if symbols.columns else int(min(blocks))
            self._degree = int(max(blocks)) - self._lowest
        self._exponents = [int(block) - self._lowest for block in blocks]
        self._scale = self._height = 1  # the denominator of the start, and a bound of its size
        if symbols.columns:
            self._start = self._factorial_monomial()
        else:
            filler = [rank * self._degree - sum(self._exponents)] * bool(end)
            self._start = self._context.from_dict({(*self._exponents, *filler): 1})
        self._levels: list[Digits] = []
        if rational := _rational(v):
            self._a, self._b = rational
        else:
            self._a = self._b = 1
            routes = [plan.operations for plan in plans.values()]
            bits = (self._height * sum(map(self._growth, routes))).bit_length() + 1
            self._levels = [Digits(v, bits, max(map(_degree_in_v, routes)))]
            self._a = 1 << bits
        self._bits = self._height.bit_length()  # about the size of the present coefficients

    def _factorial_monomial(self) -> Flint:
        """Return the product of `z_i + y_j` over `j` below the block of `i`, over the integers."""
        columns, others = self._symbols.columns[: self._degree], self._symbols.others
        alone = {e for y in columns for e in y if len(y) == 1 and len(e.nonzero_positions()) == 1}
        check_memory(_WHAT, 2 ** len({e.nonzero_positions()[0] for e in alone}), len(self._gens))
        f = self._context.constant(1)
        for j, column in enumerate(progress(columns, "column parameters")):
            scale = lcm(*(b for _, b in column.values()))
            terms = {
                (*[0] * self._rank, *(e[i] for i in others)): a * scale // b
                for e, (a, b) in column.items()
            }
            y = self._context.from_dict(terms)
            for x, block in zip(self._gens, self._exponents):
                if block > j:
                    self._scale *= scale
                    self._height *= scale + sum(map(abs, terms.values()))
                    size = len(f) * (len(y) + 1)
                    check_memory(_WHAT, size, len(self._gens), self._height.bit_length())
                    f *= scale * x + y
        return f

    def _growth(self, operations: Sequence[Operation]) -> int:
        """
        Return a bound for the factor by which operations enlarge the largest coefficient.

        A coefficient of a divided difference is a sum of at most ``degree`` old ones.
        """
        degree, factor = max(self._degree, 1), abs(self._a) + self._b
        growth = {"P": degree, "F": factor, "T": factor * (degree + 1), "U": factor * (degree + 1)}
        return prod(growth[kind] ** len(roots) for kind, roots in operations)

    def _sides(self, root: Root) -> tuple[Flint, Flint]:
        """Return two monomials of one degree whose quotient is the root."""
        (i, j), gens = root, self._gens
        return (gens[i], gens[j]) if j >= 0 else (gens[i] * gens[~j], gens[-1] * gens[-1])

    def _reflect(self, root: Root, f: Flint) -> Flint:
        """Return the image of ``f`` under the reflection in a simple root."""
        (i, j), images = root, list(self._gens)
        if 0 <= j < self._rank:
            images[i], images[j] = images[j], images[i]
            return f.compose(*images)
        x, u = images[i:]
        excess = x ** (i * self._degree) * u**self._degree
        return f.compose(*(other * x for other in images[:i]), u * u, x * u) / excess

    def _check_step(self, root: Root, f: Flint) -> None:
        """Refuse a divided difference that cannot fit; it fills the lines of the terms of ``f``."""
        count, length = len(self._gens), self._degree + 1
        if fits(len(f) * length, count, self._bits):
            return
        i, j = root[0], root[1] if root[1] >= 0 else self._rank
        images = list(self._gens)
        images[i] = images[j]
        check_memory(_WHAT, len(f), count, self._bits)
        lines = max(len(g.compose(*images)) for g in (f, f.derivative(i)))
        if fits(lines * length, count, self._bits):
            return
        lengths: dict[int, int] = {}
        for n in progress(range(len(f)), "estimating the size"):
            e = list(map(int, f.monomial(n)))
            reach = abs(e[i] - e[j]) if j < self._rank else abs(2 * e[i] - self._degree)
            e[i], e[j] = 0, e[i] + e[j]
            line = hash(tuple(e))
            lengths[line] = max(lengths.get(line, 0), reach + 1)
        check_memory(_WHAT, sum(lengths.values()), count, self._bits)

    def _apply(self, operation: Operation, f: Flint) -> Flint:
        """Return the image of ``f``, times the denominator of ``v`` for each root that has one."""
        (kind, roots), a, b = operation, self._a, self._b
        if len(f) * (self._degree + 1) > FEW_TERMS:
            self._bits = f.coefficient(len(f) // 2).bit_length() + (abs(a) + b).bit_length()
            if kind != "F":
                self._check_step(roots[0], f)
        if kind == "F":
            if not a:
                return f
            sides = [self._sides(root) for root in roots]
            for x, y in progress(sides, "factors"):
                self._bits += (abs(a) + b).bit_length() - 1
                check_memory(_WHAT, 2 * len(f), len(self._gens), self._bits)
                f *= b * x - a * y
            return f / prod(x for x, _ in sides)
        x, y = self._sides(roots[0])
        return self._combine(kind, x, y, (f - self._reflect(roots[0], f)) / (x - y), f)

    def _combine(self, kind: str, x: Flint, y: Flint, difference: Flint, f: Flint) -> Flint:
        """Return the image of ``f`` under the operator of the root ``x/y``, from its difference."""
        a, b = self._a, self._b
        if kind == "P" or not a:
            return x * difference - f if kind == "T" else x * difference
        shift = b if kind == "T" else a
        return (b * x - a * y) * difference - (f if shift == 1 else shift * f)

    def _numerator(self, route: Sequence[Operation], most: int) -> tuple[Flint, set[Root]] | None:
        """
        Return a result of type A times `z_i - z_j` for each of some roots, and these roots.

        As in Weyl's formula, the number of its terms does not grow with the weight. Return ``None``
        if it exceeds ``most``.
        """
        f, gens = self._start, self._gens
        roots: set[Root] = set()
        for kind, ((i, j),) in route:
            swap = {i: j, j: i}
            mirrored = {(swap.get(k, k), swap.get(l, l)) for k, l in roots - {(i, j)}}
            for k, l in mirrored - roots:
                f *= gens[k] - gens[l]
                if len(f) > most:
                    return None
            x, y, image = gens[i], gens[j], self._reflect((i, j), f)
            if (i, j) in roots:
                f = self._combine(kind, x, y, (f + image) / (x - y), f)
            else:
                f = self._combine(kind, x, y, f - image, f * (x - y))
            roots |= {*mirrored, (i, j)}
        return f, roots

    def _quotient(self, f: Flint, roots: set[Root], bits: int) -> Flint:
        """
        Return a numerator over its roots, which must have coefficients of fewer than ``bits`` bits.

        Packing is a substitution, so it can come before the divisions, while there are few terms.
        """
        images, last, z = list(self._gens), max(j for _, j in roots), self._symbols.z
        for k in last - 1, last - 2:
            if (k, last) not in roots or bits * self._degree > MAX_PACKED_BITS:
                break
            self._levels.append(Digits(z[k] * power(z[last], -1), bits, self._degree))
            f, images[k] = pack(f, k, last, bits), (1 << bits) * images[last]
            bits *= self._degree + 1
        # In this order the quotient fills one dimension after another.
        for i, j in progress(sorted(roots, key=lambda root: (-root[0], root[1])), "divisions"):
            f /= images[i] - images[j]
        return f

    def _shortcut(self, route: Sequence[Operation], done: int, f: Flint) -> Flint | None:
        """Return the result of a route, if its numerator is smaller than the ``f`` on its way."""
        if self._a or self._end or self._symbols.columns:
            return None
        rows = {row for _, (root,) in route for row in root}
        bits = (max(map(abs, f.coeffs())) * self._growth(route[done:])).bit_length() + 1
        box = (self._degree + len(rows)) ** (len(rows) - 1)
        found = fits(box, self._rank, bits) and self._numerator(route, min(len(f), _MAX_NUMERATOR))
        return self._quotient(*found, bits) if found else None

    def _alone(self, route: Sequence[Operation]) -> Flint:
        """Return the result of the only plan."""
        if not self._a:
            route = [operation for operation in route if operation[0] != "F"]
        f, tried = self._start, FEW_TERMS
        for done, operation in enumerate(progress(route, "operators")):
            if tried < _MAX_NUMERATOR and len(f) > 3 * tried // 2:
                tried = len(f)
                if (result := self._shortcut(route, done, f)) is not None:
                    return result
            f = self._apply(operation, f)
        return f

    def __iter__(self) -> Iterator[tuple[_Key, Flint]]:
        """Iterate, once, over the keys of the plans and their results in FLINT."""
        routes = {key: plan.operations for key, plan in self._plans.items()}
        if len(routes) == 1:
            return ((key, self._alone(route)) for key, route in routes.items())
        return follow(routes, self._start, self._apply)

    def factor(self, key: _Key) -> Element:
        """Return the factor that the result of a plan lacks in FLINT."""
        operations, exponent = self._plans[key]
        scale = self._scale
        if self._b > 1:
            scale *= self._b ** _degree_in_v(operations)
        factor = power(self._v, exponent)
        return factor if scale == 1 else factor * power(self._symbols.ring(scale), -1)

    def to_sage(self, f: Flint, weight: Sequence[int] | None = None) -> Element:
        """
        Return one of the results, or a sum of them, in Sage's ring, times ``z`` to the ``weight``.
        """
        symbols = self._symbols
        shift = [0] * symbols.ring.ngens()
        for place, stretch, part in zip(
            symbols.places, symbols.stretch, weight or [0] * self._rank
        ):
            shift[place] = stretch * (self._lowest + part)
        if max(symbols.stretch) > 1:
            f = f.inflate(symbols.stretch + [1] * (len(self._gens) - self._rank))
        if self._levels:
            return unpack(f, self._levels, self._places, shift)
        return to_sage(f, symbols.ring, self._places, shift)
