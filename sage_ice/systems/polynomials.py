"""
The arithmetic of the transfer matrix on Laurent polynomials over the rationals, done in FLINT.

Every state has the same number of vertices in each row. So all weights of a row can be multiplied
by one monomial and one integer, which makes them polynomials over the integers. A variable
that occurs as in `1 - t` is then replaced by a power of 2, so large that the results can be read
back from the digits of their coefficients. That makes far fewer terms.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial, reduce
from math import comb, lcm

from sage.rings.rational_field import QQ

from sage_ice.algebra.flint import fmpz_mpoly_ctx
from sage_ice.algebra.kronecker import MAX_PACKED_BITS, Digits, Flint, pack, to_sage, unpack
from sage_ice.algebra.rings import split_ring, variables
from sage_ice.lattice.frame import CAP
from sage_ice.lattice.tape import Entry, Tape
from sage_ice.support.memory import HARMLESS_TERMS, at_most, check_memory
from sage_ice.systems.valuation import Valuation
from sage_ice.weights.base import Weight

_Terms = dict[tuple[int, ...], Weight]
_WHAT = "the transfer matrix of this partition function"
_FEW_SITES = 100  # packing does not pay for fewer, nor with symbolic column parameters


def suits_flint(values: Valuation) -> bool:
    """Return whether weights are Laurent polynomials over the rationals."""
    field, names = split_ring(values.ring)
    return field is QQ and bool(names)


def _check(terms: int, count: int, bits: int = 64) -> None:
    """Refuse too many terms. In FLINT one takes a small part of the room that it needs in Sage."""
    check_memory(_WHAT, terms // 4, count, bits)


def _times(f: Flint, g: Flint, bits: int = 64) -> Flint:
    """Return a product of weights, if it fits with coefficients of so many bits."""
    if len(f) * len(g) * bits > 64 * HARMLESS_TERMS:
        degrees = [int(a + b) for a, b in zip(f.degrees(), g.degrees())]
        _check(at_most(len(f) * len(g), degrees), len(degrees), bits)
    return f * g


def _norm(f: Flint) -> int:
    """Return the sum of the absolute values of the coefficients."""
    return int(sum(map(abs, f.coeffs())))


def _power(f: Flint, n: int) -> Flint:
    """Return a power of a weight, if it fits."""
    if n > 1 and len(f) > 1:
        degrees = [n * int(degree) for degree in f.degrees()]
        bits = n * _norm(f).bit_length()
        _check(at_most(comb(n + len(f) - 1, n), degrees), len(degrees), bits)
    return f**n


def _dense_variable(weights: Iterable[Flint]) -> int | None:
    """Return the variable whose power is most often all that parts two terms of a weight."""
    scores = Counter[int]()
    for f in weights:
        monomials = f.monoms()
        for k, degree in enumerate(f.degrees() if len(f) > 1 else ()):
            if degree and len({e[:k] + e[k + 1 :] for e in monomials}) < len(f):
                scores[k] += 1
    return max(scores, key=scores.__getitem__, default=None)


def _packing(
    tape: Tape, results: Sequence[Entry], weights: Mapping[int, Flint], k: int
) -> tuple[int, int] | None:
    """Return the bits of a digit and the degree in the variable ``k``, if they can be packed."""
    sizes = {n: (_norm(f), max(int(f.degrees()[k]), 0)) for n, f in weights.items()}
    norm, degree = tape.bound(results, sizes)
    bits = norm.bit_length() + 1
    return (bits, degree) if 0 < bits * degree <= MAX_PACKED_BITS else None


def run_in_flint(
    tape: Tape, results: Sequence[Entry], values: Valuation, blocks: int
) -> Iterator[Weight]:
    """Iterate over the results of a tape for a grid with so many blocks."""
    ring, size = values.ring, values.ring.ngens()
    sites = tape.prune(results)
    factors = {number: values.factors(site) for number, site in sites.items()}
    groups: dict[tuple[int, bool], dict[int, _Terms]] = defaultdict(dict)
    for number, (row, block, _, _) in sites.items():
        group = groups[row, block == CAP]
        for weight, _ in factors[number]:
            if id(weight) not in group:
                group[id(weight)] = {tuple(e): c for e, c in weight.dict().items()}
    monomials = {e for group in groups.values() for terms in group.values() for e in terms}
    places = [k for k, column in enumerate(zip(*monomials)) if any(column)] or [0]
    context = fmpz_mpoly_ctx.get(("x", len(places)), "lex")

    shift, denominator, cleared = [0] * size, 1, {}
    for (row, is_cap), group in groups.items():
        exponents = [e for terms in group.values() for e in terms] or [(0,) * size]
        lowest = [min(e[k] for e in exponents) for k in places]
        scale = lcm(*(int(c.denominator()) for terms in group.values() for c in terms.values()))
        count = 1 if is_cap else blocks
        denominator *= scale**count
        for k, low in zip(places, lowest):
            shift[k] += count * low
        for name, terms in group.items():
            cleared[row, is_cap, name] = context.from_dict(
                {
                    tuple([e[k] - low for k, low in zip(places, lowest)]): int(c * scale)
                    for e, c in terms.items()
                }
            )

    def in_flint(number: int) -> Flint:
        row, block, _, _ = sites[number]
        powers = (_power(cleared[row, block == CAP, id(w)], n) for w, n in factors[number])
        return reduce(_times, powers)

    weights = {number: in_flint(number) for number in sites}
    pays = len(sites) > _FEW_SITES and not any(map(variables, values.y))
    dense = _dense_variable(cleared.values()) if pays else None
    convert, bits = partial(to_sage, ring=ring, places=places, shift=shift), 64
    if dense is not None and (packing := _packing(tape, results, weights, dense)):
        digits = Digits(ring.gen(places[dense]), *packing)
        weights = {number: pack(f, dense, None, digits.bits) for number, f in weights.items()}
        others = [None if k == dense else place for k, place in enumerate(places)]
        convert = partial(unpack, levels=[digits], places=others, shift=shift)
        bits = max(bits, digits.bits * (digits.degree + 1))
    for f in tape.run(
        results,
        context.from_dict({(0,) * len(places): 1}),
        {number: None if f.is_one() else f for number, f in weights.items()},
        partial(_times, bits=bits),
        lambda terms: _check(terms, len(places), bits),
        64 * HARMLESS_TERMS // bits,
    ):
        yield convert(f) if denominator == 1 else convert(f) * QQ((1, denominator))
