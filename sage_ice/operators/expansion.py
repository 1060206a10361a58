r"""
Plans carried out on polynomials over the integers, in FLINT.

FLINT sees the row parameters and the symbols of the column parameters. A rational `v = a/b` is
cleared of its denominator. Any other `v` is replaced by a power of 2 so large that the polynomial
in `v` can be read back from the digits of each coefficient. That makes fewer terms, and terms are
what operators and a hand-over cost. A large result of type A at `v = 0` often has a short
numerator over a product of roots, and is then found from that.

Outside `GL(r)` all exponents are raised until none can be negative, and one more variable makes the
polynomial homogeneous. Every reflection is then a substitution of monomials, up to a monomial.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from math import lcm, prod
from operator import add
from typing import Any, Generic, NamedTuple, TypeVar

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_ice.algebra.flint import fmpz_mpoly_ctx
from sage_ice.algebra.kronecker import (
    FEW_TERMS,
    MAX_PACKED_BITS,
    Digits,
    Flint,
    digit_bits,
    pack,
    to_sage,
    unpack,
)
from sage_ice.algebra.rings import power, split_ring, terms
from sage_ice.algebra.root_data import RootDatum, Vector, pairing
from sage_ice.operators.plans import Operation, Plan, follow
from sage_ice.support.memory import check_memory, fits
from sage_ice.support.progress import progress

Fraction = tuple[int, int]
Pair = tuple[int, int]  # the rows of a root of type A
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


def as_rational(x: Element) -> Fraction | None:
    """Return an element of a Laurent ring as a rational, if it is one; 0 always is."""
    if not x:
        return 0, 1
    (exponents, c), *others = terms(x)
    return None if others or exponents or c.parent().characteristic() else _fraction(c)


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
            if len(monomials := x.dict()) != 1:
                return None
            ((exponents, c),) = monomials.items()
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


def _monomial(count: int, entries: Iterable[tuple[int, int]]) -> Flint:
    """Return the monomial in ``count`` variables with the positive ones of some exponents."""
    context, gens = _variables(count)
    return prod((gens[k] ** a for k, a in entries if a > 0), start=context.constant(1))


def _balanced(root: Vector, count: int) -> Vector:
    """Return a root with the exponent of the last variable that gives it the degree 0."""
    excess = sum(a for _, a in root)
    return (*root, (count - 1, -excess)) if excess else root


@lru_cache(maxsize=1024)
def _sides(root: Vector, count: int) -> tuple[Flint, Flint]:
    """Return two monomials of one degree whose quotient is the root."""
    root = _balanced(root, count)
    return _monomial(count, root), _monomial(count, [(k, -a) for k, a in root])


class _Mirror(NamedTuple):
    """The reflection in the root ``x/y``: the images of the variables, each times ``z^excess``."""

    x: Flint
    y: Flint
    difference: Flint
    images: tuple[Flint, ...]
    excess: dict[int, int]


@lru_cache(maxsize=256)
def _mirror(datum: RootDatum, node: int, count: int) -> _Mirror:
    """Return a simple reflection on ``count`` variables."""
    root, moved = _balanced(datum.roots[node], count), {}
    for k, c in datum.coroots[node]:
        moved[k] = Counter({place: -c * a for place, a in root})
        moved[k][k] += 1
    excess = +Counter({k: -min(image[k] for image in moved.values()) for k, _ in root})
    common = _monomial(count, excess.items())
    images = [x * common for x in _variables(count)[1]] if excess else [*_variables(count)[1]]
    for k, image in moved.items():
        images[k] = _monomial(count, [(place, image[place] + excess[place]) for place in image])
    x, y = _sides(root, count)
    return _Mirror(x, y, x - y, tuple(images), excess)


def _degree_in_v(operations: Sequence[Operation]) -> int:
    """Return the number of factors with ``v`` in some operations."""
    return sum(len(roots) if kind == "F" else kind != "P" for kind, roots in operations)


class Expansion(Generic[_Key]):
    """
    The results of some plans on the monomial with exponents ``blocks``, or on its factorial form.

    These are a weight plus the shift of the root ``datum``. Only without column parameters may they
    be negative.
    """

    def __init__(
        self,
        datum: RootDatum,
        blocks: Sequence[int],
        plans: Mapping[_Key, Plan],
        v: Element,
        symbols: Symbols,
    ) -> None:
        self._datum, self._plans, self._v, self._symbols = datum, plans, v, symbols
        self._rank = len(blocks)
        self._places: list[int | None] = [*symbols.places, *symbols.others]
        # The degree bounds the labels of all terms, and so the lengths of their strings.
        if datum.is_general_linear:
            self._lowest = 0 if symbols.columns else int(min(blocks))
            self._degree, filler = int(max(blocks)) - self._lowest, []
        else:
            self._degree = int(
                datum.largest_label([*map(add, datum.labels(blocks), datum.offsets)])
            )
            self._lowest = -int(max(map(abs, blocks)) if datum.is_ambient else self._degree) - 2
            self._total = -2 * self._lowest * self._rank
            filler = [self._total + self._lowest * self._rank - int(sum(blocks))]
            self._places.append(None)
        self._context, self._gens = _variables(len(self._places))
        self._exponents = [int(block) - self._lowest for block in blocks]
        self._divisors: dict[int, Flint] = {}
        self._scale = self._height = 1  # the denominator of the start, and a bound of its size
        if symbols.columns:
            self.start = self._factorial_monomial()
        else:
            self.start = self._context.from_dict({(*self._exponents, *filler): 1})
        self._levels: list[Digits] = []
        if rational := as_rational(v):
            self._a, self._b = rational
        else:
            self._a = self._b = 1
            routes = [plan.operations for plan in plans.values()]
            bound = self._height * sum(map(self._growth, routes))
            self._levels = [Digits.holding(bound, v, max(map(_degree_in_v, routes)))]
            self._a = self._levels[0].radix
        self._bits = self._height.bit_length()  # about the size of the present coefficients

    def _factorial_monomial(self) -> Flint:
        """Return the product of `z_i + y_j` over `j` below the block of `i`, over the integers."""
        columns, others = self._symbols.columns[: self._degree], self._symbols.others
        alone = {e for y in columns for e in y if len(y) == 1 and len(e.nonzero_positions()) == 1}
        check_memory(_WHAT, 2 ** len({e.nonzero_positions()[0] for e in alone}), len(self._gens))
        f = self._context.constant(1)
        for j, column in enumerate(progress(columns, "column parameters")):
            scale = lcm(*(b for _, b in column.values()))
            entries = {
                (*[0] * self._rank, *(e[i] for i in others)): a * scale // b
                for e, (a, b) in column.items()
            }
            y = self._context.from_dict(entries)
            for x, block in zip(self._gens, self._exponents):
                if block > j:
                    self._scale *= scale
                    self._height *= scale + sum(map(abs, entries.values()))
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
        return prod(growth[kind] ** (len(x) if kind == "F" else 1) for kind, x in operations)

    def _offset(self, node: int) -> int:
        """Return the label that the exponents 0 stand for."""
        datum = self._datum
        return datum.offsets[node] + self._lowest * sum(c for _, c in datum.coroots[node])

    def _reflect(self, node: int, mirror: _Mirror, f: Flint) -> Flint:
        """Return the image of ``f`` under a simple reflection."""
        image = f.compose(*mirror.images)
        if not mirror.excess:
            return image
        if node not in self._divisors:
            count, offset, excess = len(self._gens), self._offset(node), mirror.excess
            root = _balanced(self._datum.roots[node], count)
            entries = [(k, self._total * excess[k] + offset * a) for k, a in root]
            self._divisors[node] = _monomial(count, entries)
        return image / self._divisors[node]

    def _check_step(self, node: int, mirror: _Mirror, f: Flint) -> None:
        """Refuse a divided difference that cannot fit; it fills the lines of the terms of ``f``."""
        count, length = len(self._gens), self._degree + 1
        if fits(len(f) * length, count, self._bits):
            return
        check_memory(_WHAT, len(f), count, self._bits)
        root, coroot = _balanced(self._datum.roots[node], count), self._datum.coroots[node]
        middles = [x * image for x, image in zip(self._gens, mirror.images)]
        lines = max(len(g.compose(*middles)) for g in (f, f.derivative(root[0][0])))
        if fits(lines * length, count, self._bits):
            return
        lengths: dict[int, int] = {}
        offset = self._offset(node)
        for n in progress(range(len(f)), "estimating the size"):
            e = list(map(int, f.monomial(n)))
            label = pairing(coroot, e) + offset
            for k, a in root:
                e[k] -= label // 2 * a
            line = hash(tuple(e))
            lengths[line] = max(lengths.get(line, 0), abs(label) + 1)
        check_memory(_WHAT, sum(lengths.values()), count, self._bits)

    def is_large(self, f: Flint) -> bool:
        """Return whether an operator may make many terms of ``f``."""
        return len(f) * (self._degree + 1) > FEW_TERMS

    def apply(self, operation: Operation, f: Flint) -> Flint:
        """Return the image of ``f``, times the denominator of ``v`` for each root that has one."""
        (kind, where), a, b, count = operation, self._a, self._b, len(self._gens)
        if large := self.is_large(f):
            self._bits = f.coefficient(len(f) // 2).bit_length() + (abs(a) + b).bit_length()
        if kind == "F":
            if not a:
                return f
            sides = [_sides(root, count) for root in where]
            for x, y in progress(sides, "factors"):
                self._bits += (abs(a) + b).bit_length() - 1
                check_memory(_WHAT, 2 * len(f), count, self._bits)
                f *= b * x - a * y
            return f / prod(x for x, _ in sides)
        mirror = _mirror(self._datum, where, count)
        if large:
            self._check_step(where, mirror, f)
        difference = (f - self._reflect(where, mirror, f)) / mirror.difference
        return self._combine(kind, mirror.x, mirror.y, difference, f)

    def _combine(self, kind: str, x: Flint, y: Flint, difference: Flint, f: Flint) -> Flint:
        """Return the image of ``f`` under the operator of the root ``x/y``, from its difference."""
        a, b = self._a, self._b
        if kind == "P" or not a:
            return x * difference - f if kind == "T" else x * difference
        shift = b if kind == "T" else a
        return (b * x - a * y) * difference - (f if shift == 1 else shift * f)

    def _numerator(self, route: Sequence[Operation], most: int) -> tuple[Flint, set[Pair]] | None:
        """
        Return a result of type A times `z_i - z_j` for each of some roots, and these roots.

        As in Weyl's formula, the number of its terms does not grow with the weight. Return ``None``
        if it exceeds ``most``.
        """
        f, gens = self.start, self._gens
        roots: set[Pair] = set()
        for kind, i in route:
            swap = {i: (j := i + 1), j: i}
            mirrored = {(swap.get(k, k), swap.get(l, l)) for k, l in roots - {(i, j)}}
            for k, l in mirrored - roots:
                f *= gens[k] - gens[l]
                if len(f) > most:
                    return None
            x, y, image = gens[i], gens[j], f.compose(*_mirror(self._datum, i, len(gens)).images)
            if (i, j) in roots:
                f = self._combine(kind, x, y, (f + image) / (x - y), f)
            else:
                f = self._combine(kind, x, y, f - image, f * (x - y))
            roots |= {*mirrored, (i, j)}
        return f, roots

    def _quotient(self, f: Flint, roots: set[Pair], bits: int) -> Flint:
        """
        Return a numerator over its roots, which must have coefficients of fewer than ``bits`` bits.

        Packing is a substitution, so it can come before the divisions, while there are few terms.
        """
        images, last, z = list(self._gens), max(j for _, j in roots), self._symbols.z
        for k in last - 1, last - 2:
            if (k, last) not in roots or bits * self._degree > MAX_PACKED_BITS:
                break
            self._levels.append(digits := Digits(z[k] * power(z[last], -1), bits, self._degree))
            f, images[k] = pack(f, k, last, bits), digits.radix * images[last]
            bits *= self._degree + 1
        # In this order the quotient fills one dimension after another.
        for i, j in progress(sorted(roots, key=lambda root: (-root[0], root[1])), "divisions"):
            f /= images[i] - images[j]
        return f

    def _shortcut(self, route: Sequence[Operation], done: int, f: Flint) -> Flint | None:
        """Return the result of a route, if its numerator is smaller than the ``f`` on its way."""
        if self._a or self._symbols.columns or not self._datum.is_general_linear:
            return None
        rows = {row for _, i in route for row in (i, i + 1)}
        bits = digit_bits(max(map(abs, f.coeffs())) * self._growth(route[done:]))
        box = (self._degree + len(rows)) ** (len(rows) - 1)
        found = fits(box, self._rank, bits) and self._numerator(route, min(len(f), _MAX_NUMERATOR))
        return self._quotient(*found, bits) if found else None

    def finish(self, route: Sequence[Operation], start: int, f: Flint) -> Flint:
        """Return the result of the only plan, from the ``f`` after ``start`` of its operations."""
        if not self._a:
            route = [operation for operation in route if operation[0] != "F"]
        tried = FEW_TERMS
        for done, operation in enumerate(progress(route[start:], "operators"), start):
            if tried < _MAX_NUMERATOR and len(f) > 3 * tried // 2:
                tried = len(f)
                if (result := self._shortcut(route, done, f)) is not None:
                    return result
            f = self.apply(operation, f)
        return f

    def __iter__(self) -> Iterator[tuple[_Key, Flint]]:
        """Iterate, once, over the keys of the plans and their results in FLINT."""
        routes = {key: plan.operations for key, plan in self._plans.items()}
        if len(routes) == 1:
            return ((key, self.finish(route, 0, self.start)) for key, route in routes.items())
        return follow(routes, self.start, self.apply)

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
