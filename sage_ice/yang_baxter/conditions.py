"""
The parameters at which the RTT equation has an invertible solution.

The equation is a linear system whose coefficients are polynomials in the parameters. On an
irreducible variety of parameters, either its generic solution is invertible, or an invertible one
exists only where the system has less than its generic rank. That is a smaller variety, to whose
components the same applies. The search begins where short transfer matrices commute, and leaves out
the varieties on which a weight vanishes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from itertools import combinations_with_replacement, product
from random import Random
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from sage_ice.algebra.division import over_common_denominator
from sage_ice.algebra.rings import rational_functions, substitute
from sage_ice.support.arguments import check_size
from sage_ice.weights.base import Weights
from sage_ice.yang_baxter.contraction import Spins
from sage_ice.yang_baxter.diagrams import missing_row_parameter, t_sides
from sage_ice.yang_baxter.solver import (
    Terms,
    Unknown,
    Vector,
    by_powers_of_y,
    linear_forms,
    solutions,
    two_rows,
)

Ideal = Any
Group = tuple[list[Any], list[Vector]]  # unknowns, and linear forms with polynomial entries
Echelon = dict[int, list[dict[int, Element]]]  # linear forms, by the place of their first unknown

# Groebner bases have no useful bound. Models within these limits took seconds.
MAX_CASES = 50000  # enough to find that a model with five colors is solvable
MAX_VERTICES = 40
MAX_VARIABLES = 12
_TRACES = 3  # the most columns of a transfer matrix


class _Units:
    """The irreducible factors of some polynomials that do not vanish."""

    def __init__(self, ring: Parent, nonzero: Iterable[Element]) -> None:
        self.ring = ring
        self._factors = sorted(
            {g for f in set(nonzero) if f.degree() for g, _ in f.factor(proof=False)}
        )

    def stripped(self, f: Element) -> Element:
        """Return a nonzero polynomial without its factors that are units."""
        for unit in self._factors:
            while unit.divides(f):
                f //= unit
        return f

    def saturated(self, polynomials: Iterable[Element]) -> Ideal:
        """Return the ideal of a variety without the components on which a unit vanishes."""
        generators = [self.stripped(f) for f in polynomials if f]
        if any(f.is_constant() for f in generators):
            return self.ring.ideal(1)
        ideal = self.ring.ideal(generators or [0])
        for unit in self._factors if generators else ():
            ideal = ideal.saturation(self.ring.ideal(unit))[0]
        return ideal

    def components(self, polynomials: Iterable[Element]) -> list[Ideal]:
        """Return the prime ideals of the components that remain."""
        ideal = self.saturated(polynomials)
        if ideal.is_zero() or ideal.is_one():
            return [ideal] * ideal.is_zero()
        return ideal.minimal_associated_primes()


def _commutators(
    equations: Iterable[tuple[Terms, Terms]], place: Mapping[Spins, int], field: Parent
) -> list[Element]:
    """
    Return the entries of the commutators of short transfer matrices.

    If `R A = B R` for an invertible `R`, products of the `A` have the traces of those of the `B`.
    """
    n, letters = len(place), []
    for sides in equations:
        entries: dict[Any, Element] = {}
        for k, side in enumerate(sides):
            for key, f in (((k, place[i], place[j]), f) for i in side for j, f in side[i]):
                entries[key] = entries.get(key, 0) + substitute(f, field)
        A, B = (matrix(field.ring(), n, n) for _ in sides)
        for (k, i, j), f in over_common_denominator(entries)[0].items():
            (B if k else A)[(j, i) if k else (i, j)] = f
        letters.append((A, B))
    words: list[tuple[int, Matrix, Matrix]] = [(k, A, B) for k, (A, B) in enumerate(letters)]
    found = set()
    for length in range(_TRACES):
        if length:  # a trace is cyclic, so the first letter can be the least
            words = [(k, A * C, B * D) for k, A, B in words for C, D in letters[k:]]
        found |= {A.trace() - B.trace() for _, A, B in words}
    return sorted(found)


def _echelon(group: Group, prime: Ideal) -> Echelon:
    """
    Return a Groebner basis of the module of the linear forms, modulo a prime.

    The rank drops only where all forms with the same first unknown lose it.
    """
    ring, n = prime.ring(), len(group[0])
    order = TermOrder("lex", n) + ring.term_order()
    big = PolynomialRing(ring.base_ring(), n + ring.ngens(), "x", order=order)
    x, move = dict(zip(group[0], big.gens())), ring.hom(big.gens()[n:], big)
    forms = [sum(x[u] * move(f) for u, f in form.items()) for form in group[1]]
    forms += [a * b for a, b in combinations_with_replacement(x.values(), 2)]
    found: Echelon = {}
    for form in big.ideal([*forms, *map(move, prime.groebner_basis())]).groebner_basis():
        terms: dict[int, Any] = {}
        for exponents, c in form.dict().items():
            if sum(powers := list(exponents)[:n]) == 1:
                terms.setdefault(powers.index(1), {})[tuple(exponents)[n:]] = c
        if terms:
            found.setdefault(min(terms), []).append({k: ring(f) for k, f in terms.items()})
    return found


def _solution(
    unknowns: Sequence[Unknown], echelon: Echelon, prime: Ideal, random: Random
) -> Vector:
    """Return a generic solution modulo a prime: its free unknowns are large random integers."""
    ring = prime.ring()
    values = {k: ring(random.getrandbits(64)) for k in range(len(unknowns)) if k not in echelon}
    for first in sorted(echelon, reverse=True):
        form = echelon[first][-1]
        rest = sum((f * values[k] for k, f in form.items() if k in values), ring.zero())
        if rest not in prime:
            values = {k: prime.reduce(f * form[first]) for k, f in values.items()}
            values[first] = prime.reduce(-rest)
    return {unknowns[k]: f for k, f in values.items()}


def _degenerates(tables: Sequence[Group], prime: Ideal, row_symbols: Sequence[Element]) -> bool:
    """Return whether a row's weights have less rank on a variety than for other row parameters."""
    others = prime.elimination_ideal(list(row_symbols))
    return any(len(_echelon(table, prime)) < len(_echelon(table, others)) for table in tables)


def _varieties(
    groups: Sequence[Group],
    place: Mapping[Spins, int],
    units: _Units,
    known: Iterable[Element],
    degenerates: Callable[[Ideal], bool],
) -> list[Ideal]:
    """
    Return the largest varieties whose generic solution is invertible; ``known`` vanish on them.

    One that ``degenerates`` is left out if another has a greater dimension.
    """
    random, waiting = Random(0), units.components(known)
    found: list[Ideal] = []
    seen: set[tuple[Element, ...]] = set()
    while waiting:
        waiting.sort(key=lambda prime: prime.dimension())
        prime = waiting.pop()
        basis = tuple(prime.groebner_basis())
        if basis in seen or any(all(f in prime for f in other.gens()) for other in found):
            continue
        seen.add(basis)
        if found and found[0].dimension() > prime.dimension() and degenerates(prime):
            continue
        echelons = [_echelon(group, prime) for group in groups]
        R = matrix(units.ring, len(place), len(place))
        for (unknowns, _), echelon in zip(groups, echelons):
            for (_, vertex), f in _solution(unknowns, echelon, prime, random).items():
                R[place[vertex[:2]], place[vertex[2:]]] = f
        if R.det() not in prime:
            found.append(prime)
            continue
        for first, forms in (item for echelon in echelons for item in echelon.items()):
            waiting += units.components([*basis, *(form[first] for form in forms)])
    return found


def _few_equations(primes: Sequence[Ideal], units: _Units) -> list[Element]:
    """Return few polynomials that give the ideal of these varieties, where no unit vanishes."""
    ideal = reduce(lambda a, b: a.intersection(b), primes)
    key = lambda f: (f.degree(), f.number_of_terms(), f)  # noqa: E731
    basis = sorted(filter(None, ideal.groebner_basis()), key=key)

    def suffice(polynomials: list[Element]) -> bool:
        generated = units.saturated(polynomials)
        return all(f in generated for f in basis)

    chosen = next(basis[:k] for k in range(len(basis) + 1) if suffice(basis[:k]))
    for f in chosen[-2::-1]:
        if suffice(rest := [g for g in chosen if g != f]):
            chosen = rest
    return [f * f.denominator() for f in chosen]


def _is_solvable(weights: Weights, rows: str, place: Mapping[Spins, int]) -> bool:
    """Return whether generic rows have an invertible solution: a random point tells at once."""
    ring, random, paths = weights.ring(2), Random(0), weights.most_paths
    point = {name: ring(random.getrandbits(32) + 1) for name in ring.variable_names()}
    found = solutions(weights, rows, True, paths, (ring, point))
    R = matrix(ring.base_ring(), len(place), len(place))
    for solution in found:
        scale = random.getrandbits(64)
        for vertex, f in solution[1].items():
            R[place[vertex[:2]], place[vertex[2:]]] += scale * f.constant_coefficient()
    return R.is_invertible() and len(solutions(weights, rows, True, paths)) == len(found)


def conditions(weights: Weights, rows: str) -> list[Element]:
    """Return polynomials that vanish where the fused RTT equation has an invertible solution."""
    if remark := missing_row_parameter(weights, rows):
        raise ValueError(f"rows = {rows!r} has no conditions to meet: {remark}")
    paths, spins = weights.most_paths, weights.horizontal_spins()
    cases = len(spins) ** 4 * len(weights.vertical_spins(paths))
    check_size(f"the number of cases in the conditions for m = {weights.m}", cases, MAX_CASES)
    place = {pair: k for k, pair in enumerate(product(spins, repeat=2))}
    field = rational_functions(weights.ring(2))
    ring = field.ring()
    if not ring.characteristic() and _is_solvable(weights, rows, place):
        return []
    if not isinstance(ring, MPolynomialRing_libsingular) or ring.characteristic():
        raise ValueError(
            "the weights must have coefficients in QQ or in a number field to find their "
            f"conditions, not in {field.base_ring()}"
        )
    check_size("the number of variables in the conditions", ring.ngens(), MAX_VARIABLES)
    tables = [factor.table for factor in t_sides(weights, rows, 1, True, paths).left]
    check_size(
        "the number of vertices whose conditions are sought", max(map(len, tables)), MAX_VERTICES
    )

    def polynomials(entries: Mapping[Any, Element]) -> tuple[dict[Any, Element], Element]:
        return over_common_denominator({key: substitute(f, field) for key, f in entries.items()})

    quotients = [polynomials(by_powers_of_y(w, weights)) for x in tables for w in x.values()]
    units = _Units(
        ring, [f for parts, g in quotients for f in (reduce(type(g).gcd, parts.values()), g)]
    )
    is_unit = lambda f: units.stripped(substitute(f, field).numerator()).is_constant()  # noqa: E731
    groups = [
        (unknowns, [polynomials(form)[0] for form in forms])
        for unknowns, forms in linear_forms(weights, rows, True, paths, is_unit)
    ]
    matrices = []  # of each row, from the horizontal to the vertical spins
    for table in tables:
        forms: dict[Any, Any] = defaultdict(dict)
        for (left, top, right, bottom), weight in table.items():
            for power, f in by_powers_of_y(weight, weights).items():
                forms[power, top, bottom][left, right] = f
        matrices.append((list(place), [polynomials(form)[0] for form in forms.values()]))
    symbols = [ring(name) for name in weights.row_symbols(2)]
    equations = [] if paths else two_rows(weights, rows, 1, True, None, None).values()
    known = _commutators(equations, place, field)
    found = _varieties(groups, place, units, known, lambda x: _degenerates(matrices, x, symbols))
    return _few_equations(found, units) if found else [ring.one()]
