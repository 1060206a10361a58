"""Symmetric polynomials, known by their dominant terms."""

from __future__ import annotations

from collections.abc import Mapping
from operator import itemgetter
from typing import Any

import numpy

from sage_ice.algebra.rings import Exponents


def is_symmetric(terms: Mapping[Exponents, Any], first: int, count: int) -> bool:
    """
    Return whether some terms are symmetric in the last exponents, from ``first`` up to ``count``.

    A transposition and a cycle generate the symmetric group.
    """
    if count - first < 2:
        return True
    swap = (*range(first), first + 1, first, *range(first + 2, count))
    cycle = (*range(first), *range(first + 1, count), first)
    values = list(terms.values())
    return all([*map(terms.get, map(itemgetter(*g), terms))] == values for g in {swap, cycle})


def dominant_terms(terms: Mapping[Exponents, Any], first: int) -> dict[Exponents, Any]:
    """Return the terms whose exponents decrease weakly from the place ``first`` on."""
    if not terms:
        return {}
    keys = list(terms)
    exponents = numpy.array(keys)[:, first:]
    (rows,) = numpy.nonzero((exponents[:, :-1] >= exponents[:, 1:]).all(axis=1))
    return {keys[k]: terms[keys[k]] for k in rows.tolist()}


def schur_coefficients(dominant: Mapping[Exponents, Any]) -> dict[Exponents, Any]:
    r"""
    Return the Schur expansion of a symmetric polynomial, from its dominant terms.

    The keys are partitions with their zeros. Antisymmetrizing `z^\rho` times a monomial gives a
    Schur polynomial with a sign, or 0 if two exponents are equal. The parts are dealt out to the
    variables from the last one back, and deals that leave the same parts and have taken the same
    exponents go on as one.
    """
    rank = len(next(iter(dominant), ()))
    deals = {(parts, 0): c for parts, c in dominant.items()}  # the exponents taken are bits
    for place in range(rank):
        following: dict[tuple[Exponents, int], Any] = {}
        for (parts, taken), c in deals.items():
            for k, part in enumerate(parts):
                above = taken >> part + place
                if not above & 1 and (not k or part != parts[k - 1]):
                    key = parts[:k] + parts[k + 1 :], taken | 1 << part + place
                    term = -c if above.bit_count() % 2 else c
                    following[key] = following[key] + term if key in following else term
        deals = {key: c for key, c in following.items() if c}

    def shape(taken: int) -> Exponents:
        exponents = [e for e, bit in enumerate(bin(taken)[:1:-1]) if bit == "1"]
        return tuple([e - place for place, e in enumerate(exponents)][::-1])

    return {shape(taken): c for (_, taken), c in deals.items()}
