"""
Time sage_ice beside the ways in which Sage computes the same sums, counts and lists.

Our time includes building the Sage polynomial. See ``harness.py`` for the method. Run::

    sage -python benchmarks/speed.py [--runs 3] [NAME ...]
"""

from __future__ import annotations

from itertools import combinations
from operator import eq
from random import Random
from typing import Any

from harness import Family, Peer, Work, alone, coefficients, main
from sage.all import (
    QQ,
    GelfandTsetlinPatterns,
    SixVertexModel,
    matrix,
    prod,
)

from sage_ice import (
    CrystalIce,
    IwahoriIce,
    gelfand_tsetlin_sum,
    gelfand_tsetlin_weight,
)


def at_numbers(r: int) -> Work:
    """Return the partition function with one color at random fractions."""
    random, v = Random(0), QQ(1) / 3
    mu = sorted(random.sample(range(2 * r), r), reverse=True)
    z = [QQ(a) / random.choice((1, 2, 3)) for a in random.sample(range(1, 60 * r, 6), r)]

    def theirs() -> Any:
        alternant = matrix(QQ, [[x**k for k in mu] for x in z]).determinant()
        return alternant * prod([(a - v * b) / (a - b) for a, b in combinations(z, 2)])

    return Work(
        f"Z for m = 1 at numbers, {r} rows in {2 * r} columns",
        lambda: IwahoriIce(1, v=v).system(mu).partition_function(z),
        (Peer("the determinant times its product", theirs, eq),),
        lambda value: f"{value.numerator().ndigits()} digits",
    )


def one_sigma(r: int, word: list[int]) -> Work:
    """Return a value of Iwahori ice at numbers, for exit colors with a small Bruhat interval."""

    def run(algorithm: str | None = None) -> Any:
        system = IwahoriIce(r, v=QQ(1) / 3).system(shape=range(r - 1, -1, -1), word=word)
        return system.partition_function(range(2, r + 2), algorithm)

    return Work(
        f"Z for m = {r} at numbers, shape rho, a word of length {len(word)}",
        run,
        (Peer('"transfer"', lambda: run("transfer"), eq),),
        lambda value: f"{value.numerator().ndigits()} digits",
    )


def pattern_sum(top: list[int], n: int) -> Work:
    """Return the sum over the strict patterns of metaplectic ice."""

    def theirs() -> Any:
        patterns = GelfandTsetlinPatterns(top_row=top, strict=True)
        return sum(gelfand_tsetlin_weight(pattern, n) for pattern in patterns)

    peer = Peer("pattern by pattern", theirs, eq)
    return Work(f"gelfand_tsetlin_sum({top}, {n})", lambda: gelfand_tsetlin_sum(top, n), (peer,))


def tokuyama(mu: tuple[int, ...]) -> Work:
    """Return the partition function with one color; Sage has t = -v and the z in reverse."""

    def agrees(f: Any, g: Any) -> bool:
        found = coefficients(g).items()
        return coefficients(f) == {(e[0], *e[:0:-1]): (-1) ** e[0] * QQ(c) for e, c in found}

    def theirs() -> Any:
        return GelfandTsetlinPatterns(top_row=mu, strict=True).Tokuyama_formula()

    def ours() -> Any:
        return IwahoriIce(1).system(mu).partition_function()

    return Work(f"Z for m = 1, mu = {mu}", ours, (Peer("Tokuyama_formula", theirs, agrees),))


def counting(r: int) -> Work:
    """Return the number of alternating sign matrices."""
    peer = Peer("SixVertexModel", lambda: SixVertexModel(r, None, "ice").cardinality(), eq)
    return Work(
        f"counting states, m = 1, mu = rho, {r} rows",
        lambda: IwahoriIce(1).system(shape=[0] * r).cardinality(),
        (peer,),
    )


def listing(shape: tuple[int, ...]) -> Work:
    """Return the list of the crystal states of a shape."""

    def agrees(states: Any, patterns: Any) -> bool:
        ours = (state.to_pattern(shifted=False) for state in states)
        return sorted(map(list, ours)) == sorted(map(list, patterns))

    peer = Peer(
        "GelfandTsetlinPatterns", lambda: [*iter(GelfandTsetlinPatterns(top_row=shape))], agrees
    )
    return Work(
        f"listing the crystal states of shape {shape}",
        lambda: CrystalIce(len(shape)).system(shape=shape).list(),
        (peer,),
    )


def works() -> dict[str, Work | Family]:
    """Return the rows."""
    random = Random(0)

    def top(r: int, width: int) -> tuple[int, ...]:
        return (width, *sorted(random.sample(range(1, width), r - 2), reverse=True), 0)

    tops = [top(3, 6), top(4, 6), top(4, 9), top(5, 6), (7, 5, 3, 1, 0)]
    shapes = [top(3, 6), top(4, 6), top(5, 6), (5, 4, 3, 2, 1, 0)]
    words = {r: [*range(1, r), *range(1, r - 3)] for r in (5, 6, 7, 8)}
    return {
        "tokuyama": Family("Z with one color", list(map(tokuyama, tops)), tokuyama((2, 0))),
        "counting": Family("counting states", list(map(counting, (4, 5, 6, 7))), counting(2)),
        "listing": Family("listing crystal states", list(map(listing, shapes)), listing((1, 0))),
        "numbers": Family(
            "Z with one color at fractions", list(map(at_numbers, (10, 25, 50, 100))), at_numbers(2)
        ),
        "one-sigma": Family(
            "Z for one sigma at numbers", [one_sigma(*x) for x in words.items()], one_sigma(2, [1])
        ),
        "patterns": Family(
            "sums over patterns", [pattern_sum(list(x), 3) for x in tops], pattern_sum([2, 0], 3)
        ),
        "tokuyama-large": alone(tokuyama((12, 9, 6, 3, 0))),
    }


if __name__ == "__main__":
    main(works, "Time sage_ice beside its peers in Sage.")
