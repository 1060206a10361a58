"""
Time the models of ``vertex_models`` beside the best ways to their polynomials in Sage.

Sage keeps the Hall-Littlewood polynomials of a degree once it has one, so a family has one shape of
each degree. Schubert polynomials are compared with ``lrcalc`` where Sage has that module.

Run::

    sage -python benchmarks/catalog.py [--runs 3] [NAME ...]
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, permutations, product
from random import Random
from typing import Any

from harness import Family, Peer, Work, alone, coefficients, main
from sage.all import QQ, ZZ, Partitions, SchubertPolynomialRing, SymmetricFunctions, matrix, prod
from sage.structure.element import Element

from sage_ice import vertex_models

try:
    from lrcalc import schubert_poly
except ImportError:
    schubert_poly = None


def with_t(f: Element) -> dict[tuple[int, ...], Element]:
    """Return the coefficients of a polynomial over ``QQ(t)``, with the exponent of ``t`` first."""
    return {(k, *e): a for e, c in coefficients(f).items() for k, a in QQ["t"](c).dict().items()}


def symmetric_functions() -> Element:
    """Return Sage's symmetric functions over ``QQ(t)``."""
    return SymmetricFunctions(QQ["t"].fraction_field())


def schubert(*words: Sequence[int], together: bool = False) -> Work:
    """Return the Schubert polynomials of some permutations of one size, from pipe dreams."""
    n = len(words[0])

    def run() -> list[Element]:
        model = vertex_models.PipeDreams(n, 0)
        if not together:
            return [model.permutation_system(w).partition_function(y=0) for w in words]
        sums = model.permutation_system(words[0]).partition_functions(y=0)
        return [sums[w] for w in words]

    def agrees(ours: list[Element], theirs: list[dict[Any, Any]]) -> bool:
        padded = [{(*e, *[0] * n)[:n]: c for e, c in terms.items()} for terms in theirs]
        return list(map(coefficients, ours)) == padded

    if schubert_poly:
        peer = Peer("lrcalc", lambda: [schubert_poly(list(w)) for w in words], agrees)
    else:
        ring = SchubertPolynomialRing(ZZ)
        peer = Peer("Sage", lambda: [ring(list(w)).expand().dict() for w in words], agrees)
    return Work(
        str(words[0]) if len(words) == 1 else f"all of S_{n}",
        run,
        (peer,),
        lambda sums: f"{sum(f.number_of_terms() for f in sums)} terms",
        "The peer's answers are dictionaries, and ours are polynomials of Sage.",
    )


def hall_littlewood(shape: list[int], r: int) -> Work:
    """Return a Hall-Littlewood polynomial as a sum over states of bosons."""
    peer = Peer(
        "hall_littlewood().P()",
        lambda: symmetric_functions().hall_littlewood().P()(shape).expand(r),
        lambda ours, theirs: coefficients(ours) == with_t(theirs),
    )
    return Work(
        f"{shape} in {r} variables",
        lambda: vertex_models.Bosons(1).skew_grid(shape, r).partition_function(),
        (peer,),
    )


def llt(shapes: list[list[int]], r: int) -> Work:
    """Return an LLT polynomial."""

    def agrees(ours: Element, theirs: Element) -> bool:
        top = max(coefficients(ours))[0]
        return {(top - k, *e): c for (k, *e), c in coefficients(ours).items()} == with_t(theirs)

    m = len(shapes)
    return Work(
        f"{shapes} in {r} variables",
        lambda: vertex_models.LLT(m).skew_grid(shapes, r).partition_function(),
        (Peer("cospin", lambda: symmetric_functions().llt(m).cospin(shapes).expand(r), agrees),),
    )


def schur_terms(f: Element) -> dict[tuple[int, Any], Element]:
    """Return the coefficients of a symmetric function, by powers of ``t`` and Schur functions."""
    pairs = f.parent().realization_of().schur()(f)
    return {(k, shape): a for shape, c in pairs for k, a in QQ["t"](str(c)).dict().items()}


def schur_size(f: Element) -> str:
    """Return the size of a Schur expansion."""
    return f"{len(f)} Schur functions"


def hall_littlewood_function(shape: list[int]) -> Work:
    """Return a Hall-Littlewood function in the Schur basis."""
    peer = Peer(
        "hall_littlewood().P()",
        lambda: symmetric_functions().schur()(symmetric_functions().hall_littlewood().P()(shape)),
        lambda ours, theirs: schur_terms(ours) == schur_terms(theirs),
    )
    return Work(
        str(shape),
        lambda: vertex_models.Bosons(1).skew_grid(shape, sum(shape)).symmetric_function(),
        (peer,),
        schur_size,
    )


def llt_function(shapes: list[list[int]]) -> Work:
    """Return an LLT function in the Schur basis. The peer may leave it in the monomial one."""

    def agrees(ours: Element, theirs: Element) -> bool:
        top = max(k for k, _ in schur_terms(ours))
        return {(top - k, x): c for (k, x), c in schur_terms(ours).items()} == schur_terms(theirs)

    m, cells = len(shapes), sum(map(sum, shapes))
    return Work(
        f"{cells} cells, {shapes}",
        lambda: vertex_models.LLT(m).skew_grid(shapes, cells).symmetric_function(),
        (Peer("cospin", lambda: symmetric_functions().llt(m).cospin(shapes), agrees),),
        schur_size,
    )


def domain_wall(n: int, random: Random) -> Work:
    """Return the sum with domain walls at integers, for ``t = -2``."""
    numbers = list(map(ZZ, random.sample(range(1, 4 * n), 2 * n)))
    z, y = numbers[:n], numbers[n:]

    def by_formula() -> Element:
        entries = [(a - b) * (a + 2 * b) for a, b in product(z, y)]
        below = prod((z[i] - z[k]) * (y[k] - y[i]) for i, k in combinations(range(n), 2))
        return 3**n * prod(z) * prod(entries) * matrix(n, [1 / x for x in entries]).det() / below

    return Work(
        f"size {n}",
        lambda: vertex_models.SixVertex(1, -2).domain_wall_system(n).partition_function(z, y=y),
        (Peer("Izergin's formula with Sage's det", by_formula, lambda a, b: a == b),),
        lambda Z: f"{ZZ(Z).ndigits()} digits",
    )


def stochastic(m: int, n: int) -> Work:
    """Return a sample of the stochastic model."""

    def run() -> Element:
        grid = vertex_models.StochasticSixVertex(m, QQ(1) / 3).rainbow_grid(n)
        return grid.random_element(QQ(3) / 4)

    return Work(
        f"size {n}, m = {m}",
        run,
        size=lambda state: f"{state.height_function()[n, n]} paths leave on the right",
    )


def partition(cells: int, random: Random, parts: int = 4) -> list[int]:
    """Return a random partition with at most so many parts."""
    return list(random.choice(Partitions(cells, max_length=parts).list()))


def three_shapes(cells: int, random: Random) -> list[list[int]]:
    """Return three random partitions of nearly equal size, with so many cells in all."""
    return [partition((cells + k) // 3, random, 3) for k in range(3)]


def works() -> dict[str, Work | Family]:
    """Return the rows of the benchmark."""
    random = Random(1)
    words = [random.sample(range(1, n + 1), n) for n in (7, 8, 9, 10, 10, 11)]
    return {
        "schubert": Family(
            "one Schubert polynomial", list(map(schubert, words)), schubert([1, 3, 2])
        ),
        "schubert-large": Family(
            "one large Schubert polynomial",
            [schubert([1, 4, 3, 2, *range(n, 4, -1)]) for n in (7, 8, 9)],
            schubert([1, 3, 2]),
        ),
        "schubert-all": Family(
            "all Schubert polynomials, by partition_functions()",
            [schubert(*permutations(range(1, n + 1)), together=True) for n in (4, 5, 6, 7)],
            schubert([1, 3, 2], together=True),
        ),
        "schubert-each": Family(
            "all Schubert polynomials, one by one",
            [schubert(*permutations(range(1, n + 1))) for n in (4, 5, 6)],
            schubert([1, 3, 2]),
        ),
        "hall-littlewood": Family(
            "Hall-Littlewood polynomials",
            [hall_littlewood(partition(n, random), 4 + n // 9) for n in range(5, 12)],
            hall_littlewood([2], 2),
        ),
        "llt": Family(
            "LLT polynomials",
            [llt(three_shapes(n, random), 4) for n in range(4, 10)],
            llt([[1], [1]], 2),
        ),
        "hall-littlewood-schur": Family(
            "Hall-Littlewood functions in the Schur basis",
            [
                hall_littlewood_function([5, 3, 1] if n == 9 else partition(n, random))
                for n in range(5, 12)
            ],
            hall_littlewood_function([2]),
        ),
        "llt-schur": Family(
            "LLT functions in the Schur basis",
            [llt_function(three_shapes(n, random)) for n in (5, 6, 7, 8, 9, 9)],
            llt_function([[1], [1]]),
        ),
        "llt-schur-large": alone(llt_function([[2, 2], [3, 1], [2, 1, 1], [4]])),
        "domain-wall": Family(
            "domain walls at integers",
            [domain_wall(n, random) for n in (6, 12, 24, 40, 60)],
            domain_wall(2, random),
        ),
        "stochastic": Family(
            "stochastic samples", [stochastic(m, n) for n in (50, 500) for m in (1, n)]
        ),
    }


if __name__ == "__main__":
    main(works, "Time the standard models.")
