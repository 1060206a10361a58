"""
Kronecker substitution: a variable becomes a power of 2, and a polynomial the digits of a number.

It also speeds up the way from FLINT to Sage. A term that passes through Python costs about forty
times as much as one that Singular gets by a multiplication. So the terms along a line are packed
into one coefficient, each distinct line is built once, and it is multiplied by the sum of the
monomials where it occurs. Lines of lines are packed in the same way.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from operator import add, sub
from typing import NamedTuple

from sage.rings.polynomial.polydict import ETuple
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.algebra.rings import power, total
from sage_ice.algebra.terms import (
    CHUNK,
    Chunk,
    Flint,
    Monomial,
    Places,
    check_degree,
    chunks,
    constants,
    from_chunks,
    within_limit,
)
from sage_ice.support.arguments import MAX_DEGREE
from sage_ice.support.memory import check_memory, no_collection

FEW_TERMS = 2000  # packing does not pay for fewer
MAX_PACKED_BITS = 2**14  # nor for longer coefficients

_SAMPLES = 24
_MOST_PLANES = 32
_FEW_LINES = 100  # so few are unpacked term by term


class Digits(NamedTuple):
    """Numbers that are polynomials in ``base`` of at most this ``degree``, at ``2^bits``."""

    base: Element
    bits: int
    degree: int

    @classmethod
    def holding(cls, bound: int, base: Element, degree: int) -> Digits:
        """Return the digits for coefficients up to ``bound`` in absolute value."""
        return cls(base, digit_bits(bound), degree)

    @property
    def radix(self) -> int:
        """The number that stands for the base."""
        return 1 << self.bits


def digit_bits(bound: int) -> int:
    """Return the length of a signed digit that holds numbers up to ``bound`` in absolute value."""
    return int(bound).bit_length() + 1


def pack(f: Flint, k: int, l: int | None, bits: int) -> Flint:
    """
    Return ``f`` with its variable ``k`` replaced by ``2^bits``, times its variable ``l`` if any.
    """
    if l is not None:
        images = list(f.context().gens())
        images[k] *= images[l]
        f = f.compose(*images)
    return f.subs({int(k): 1 << int(bits)})


def _digits(packed: int, bits: int) -> Iterator[tuple[int, int]]:
    """Iterate over the places and the values of the nonzero signed digits of a nonzero number."""
    half, mask = 1 << bits - 1, (1 << bits) - 1
    place = ((packed & -packed).bit_length() - 1) // bits
    packed >>= place * bits
    while packed:
        packed += half
        if digit := (packed & mask) - half:
            yield place, digit
        packed >>= bits
        place += 1


class _Lines:
    """The polynomials for which coefficients stand, all divided by the monomial ``lowest``."""

    def __init__(self, levels: Sequence[Digits]) -> None:
        base, self._bits, degree = levels[-1]
        self._ring = base.parent().polynomial_ring()
        powers = [base.parent().one()]
        for _ in range(degree):
            powers.append(powers[-1] * base)
        rows = [x.dict() for x in powers]
        lowest = [min(column) for column in zip(*chain(*rows))]
        rows = [{tuple(map(sub, e, lowest)): c for e, c in row.items()} for row in rows]
        self._powers = list(map(self._ring, rows))
        self.lowest: list[int] = lowest
        self.degree: int = max(map(max, chain(*rows)))
        self._inner = _Lines(levels[:-1]) if len(levels) > 1 else None
        if self._inner:
            self.lowest = list(map(add, lowest, self._inner.lowest))
            self.degree += self._inner.degree
        self._keys = [e for row in rows for e, c in row.items() if len(row) == 1 and c == 1]
        self._constant = constants(self._ring)
        self._plain = len(set(self._keys)) > degree and self._ring.base_ring() is QQ
        self.has_planes = self._plain and not self._inner and degree < _MOST_PLANES
        self._lines: dict[int, Element] = {}

    def _build(self, packed: int) -> Element:
        """Return the polynomial of a nonzero number."""
        digits = _digits(packed, self._bits)
        if self._plain and not self._inner:
            keys = self._keys
            return self._ring({keys[k]: digit for k, digit in digits})
        value = self._inner or self._constant
        parts = [self._powers[k] * value(digit) for k, digit in digits]
        while len(parts) > 1:
            parts = [*map(add, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
        return parts[0]

    def planes(self, terms: Sequence[tuple[Monomial, int]]) -> Iterator[Element]:
        """Iterate over the parts of packed terms that belong to each power of the base."""
        bits, half, mask = self._bits, 1 << self._bits - 1, (1 << self._bits) - 1
        shifts = range(0, bits * len(self._powers), bits)
        bias = sum(half << shift for shift in shifts)  # which makes all digits nonnegative
        # Each monomial comes in many planes, and FLINT's integers are slow to hash and to convert.
        biased = [(tuple(map(int, monomial)), packed + bias) for monomial, packed in terms]
        rational = constants(QQ)
        for shift, factor in zip(shifts, self._powers):
            plane = {e: rational(c) for e, n in biased if (c := (n >> shift & mask) - half)}
            yield factor * self._ring(plane)

    def __call__(self, packed: int) -> Element:
        if (line := self._lines.get(packed)) is None:
            if len(self._lines) > CHUNK:
                self._lines.clear()
            line = self._lines[packed] = self._build(packed)
        return line


def unpack(
    f: Flint, levels: Sequence[Digits], places: Places, shift: Sequence[int] | None = None
) -> Element:
    """
    Return what :func:`to_sage` does, for a polynomial with packed coefficients.

    The digits of each of the ``levels`` are numbers of the one before it. A digit is less than
    ``2^(bits - 1)`` in absolute value.
    """
    ring = levels[0].base.parent()
    polynomials, one = ring.polynomial_ring(), ring.base_ring().one()
    count = polynomials.ngens()
    moved = [*map(int, shift)] if shift else [0] * count
    if len(f) <= _FEW_LINES and len(levels) == 1:
        base, bits, _ = levels[0]
        p = next((p for p, x in enumerate(ring.gens()) if p not in places and x == base), None)
        if p is not None:
            rows = chain(*chunks(within_limit(f, places, moved), places, count))
            terms = {(*e[:p], k, *e[p + 1 :]): c for e, n in rows for k, c in _digits(n, bits)}
            return ring.element_class(ring, polynomials(terms), ETuple(moved))
    lines = _Lines(levels)
    f = within_limit(f, places, moved, lines.degree)
    moved = list(map(add, lines.lowest, moved))
    if max(f.degrees()) + lines.degree > MAX_DEGREE:
        return _unpack_by_terms(chunks(f, places, count), lines, ring, moved)

    def parts() -> Iterator[Element]:
        size = 0
        for chunk in map(list, chunks(f, places, count)):
            # Lines are built one by one only if they repeat.
            if lines.has_planes and 4 * len({packed for _, packed in chunk}) >= len(chunk):
                for plane in lines.planes(chunk):
                    size += plane.number_of_terms()
                    check_memory("the result", size, count)
                    yield plane
                continue
            groups: dict[int, dict[Monomial, Element]] = defaultdict(dict)
            for monomial, packed in chunk:
                groups[packed][monomial] = one
            pairs = [(lines(packed), monomials) for packed, monomials in groups.items()]
            size += sum(line.number_of_terms() * len(monomials) for line, monomials in pairs)
            check_memory("the result", size, count)
            for line, monomials in pairs:
                yield line * polynomials(monomials)

    with no_collection():
        return ring.element_class(ring, total(parts(), polynomials), ETuple(moved))


def _unpack_by_terms(
    runs: Iterable[Chunk], lines: _Lines, ring: Parent, shift: list[int]
) -> Element:
    """Return the same with no product in Singular, which would refuse degrees near its limit."""
    terms: dict[Monomial, Element] = {}
    for chunk in runs:
        check_memory("the result", 4 * len(terms), ring.ngens())
        for monomial, packed in chunk:
            for exponents, coefficient in lines(packed).dict().items():
                key = tuple(int(a) + b + c for a, b, c in zip(monomial, exponents, shift))
                terms[key] = terms.get(key, 0) + coefficient
    for column in zip(*terms):
        check_degree(max(column) - min(*column, 0))
    return ring(terms)


def _direction(f: Flint, places: Places) -> tuple[int, int | None] | None:
    """Return the variable, or the quotient of two, along which most terms have a neighbor."""
    samples = [[*map(int, f.monomial(n * len(f) // _SAMPLES))] for n in range(_SAMPLES)]

    def hits(direction: tuple[int, int | None]) -> int:
        k, l = direction
        found = 0
        for exponents in map(list, samples):
            exponents[k] += 1
            if l is not None:
                exponents[l] -= 1
            found += min(exponents) >= 0 and bool(f[tuple(exponents)])
        return found

    used = [k for k, degree in enumerate(f.degrees()) if degree > 0][-12:]
    directions = [(k, l) for k in used[::-1] if places[k] is not None for l in (None, used[-1])]
    directions += zip(used, used[1:])
    scores = {(k, l): hits((k, l)) for k, l in directions if k != l}
    least = max(_SAMPLES / 2, 0.8 * max(scores.values(), default=0))
    return next((direction for direction, score in scores.items() if score > least), None)


def _packed(f: Flint, ring: Parent, places: Places) -> tuple[Flint, list[Digits]]:
    """Return ``f`` packed for as long as it has long lines of terms, few of which are distinct."""
    levels: list[Digits] = []
    while len(f) > FEW_TERMS:
        values = set(f.coeffs())
        if 4 * len(values) > len(f) or not (direction := _direction(f, places)):
            break
        k, l = direction
        degree, bits = int(f.degrees()[k]), digit_bits(max(map(abs, values)))
        if degree * bits > MAX_PACKED_BITS:
            break
        packed = pack(f, k, l, bits)
        if 2 * len(packed) + 4 * len(set(packed.coeffs())) > len(f):
            break
        base = ring.gen(places[k])
        if l is not None and places[l] is not None:
            base *= power(ring.gen(places[l]), -1)
        f, levels = packed, [*levels, Digits(base, bits, degree)]
    return f, levels


def to_sage(f: Flint, ring: Parent, places: Places, shift: Sequence[int] | None = None) -> Element:
    """
    Return a polynomial of FLINT over the integers in a flat Laurent polynomial ring.

    INPUT:

    - ``f`` -- an ``fmpz_mpoly``
    - ``ring`` -- a multivariate Laurent polynomial ring over any field
    - ``places`` -- distinct indices: the variable `k` of ``f`` is ``ring.gen(places[k])``.
      ``None`` leaves out a variable that is packed away, or a last one that makes ``f`` homogeneous
    - ``shift`` -- the exponents of a monomial of ``ring`` by which to multiply (default: none)
    """
    if not places:
        constant = ring(int(sum(f.coeffs())))
        return constant * ring.monomial(*shift) if shift else constant
    count, field = ring.ngens(), ring.base_ring()
    moved = [*map(int, shift)] if shift else [0] * count
    f = within_limit(f, places, moved)
    if len(f) <= FEW_TERMS:
        return from_chunks(chunks(f, places, count, field), ring, moved)
    check_memory("the result", len(f), count)
    with no_collection():
        if max(f.degrees()) < MAX_DEGREE // 8:
            f, levels = _packed(f, ring, places)
            if levels:
                return unpack(f, levels, places, moved)
        return from_chunks(chunks(f, places, count, field), ring, moved)
