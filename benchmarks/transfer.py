"""
The transfer matrix on grids of a user's model, beside the script that a user would write.

That script keeps a dictionary from the spins on a broken line to a polynomial of Sage, and moves
the line over one vertex at a time. It is also run on the polynomials of FLINT, which are faster;
that answer stays in FLINT. Our time includes making the model, the grid and a polynomial of Sage.

Usage: sage -python benchmarks/transfer.py [--runs N] [NAME ...]
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from random import Random
from typing import Any

from harness import Family, Peer, Work, coefficients, main
from sage.all import QQ, PolynomialRing

from sage_ice import VertexModel
from sage_ice.algebra.flint import fmpz_mpoly_ctx

Side = Sequence[int | None]
Weights = Callable[..., dict[tuple[int, ...], Any]]


def six_vertex(z: Any, t: Any, y: Any) -> dict[tuple[int, ...], Any]:
    """Return the weights of the six-vertex model."""
    return {
        **{(0, 0, 0, 0): z - t * y, (1, 1, 1, 1): z - t * y},
        **{(1, 0, 1, 0): z - y, (0, 1, 0, 1): t * (z - y)},
        **{(1, 0, 0, 1): (1 - t) * y, (0, 1, 1, 0): (1 - t) * z},
    }


def free_fermion(z: Any, t: Any, y: Any) -> dict[tuple[int, ...], Any]:
    """Return the weights of Tokuyama's formula."""
    return {
        **{(0, 0, 0, 0): z**0, (1, 1, 1, 1): z, (1, 0, 1, 0): z, (0, 1, 0, 1): t},
        **{(1, 0, 0, 1): (1 + t) * z, (0, 1, 1, 0): z**0},
    }


def three_colors(z: Any, t: Any, y: Any) -> dict[tuple[int, ...], Any]:
    """Return weights in which two paths cross or turn, depending on the order of their colors."""
    table = {}
    for a in range(4):
        for b in range(4):
            table[a, b, b, a] = (1 - t) * z if a > b else z**0
            table[a, b, a, b] = z if a >= b and a else t if b else z**0
    return table


def by_hand(
    gens: Sequence[Any], weights: Weights, top: Side, bottom: Side, left: Side, right: Side
) -> Any:
    """Return the partition function of right-moving rows with given inputs, in a plain sweep."""
    t, *z = gens
    sums = {tuple(top): t**0}
    for row, parameter in enumerate(z):
        moves = defaultdict(list)
        for (a, b, c, d), weight in weights(parameter, t, 1).items():
            moves[a, b].append((c, d, weight))
        halfway = {(left[row], line): value for line, value in sums.items()}
        for j in range(len(top)):
            following: dict[Any, Any] = {}
            for (a, line), value in halfway.items():
                for c, d, weight in moves[a, line[j]]:
                    key = c, (*line[:j], d, *line[j + 1 :])
                    term = value * weight
                    following[key] = following[key] + term if key in following else term
            halfway = following
        sums = {}
        for (c, line), value in halfway.items():
            if right[row] in (None, c):
                sums[line] = sums[line] + value if line in sums else value
    fitting = (x for line, x in sums.items() if all(b in (None, d) for b, d in zip(bottom, line)))
    return sum(fitting, 0 * t)


def grid(title: str, weights: Weights, m: int, *sides: Side) -> Work:
    """Return the partition function of a grid."""

    def ours() -> Any:
        z, t = PolynomialRing(QQ, "z, t").gens()
        model = VertexModel(m, {"R": weights(z, t, 1)})
        return model.grid(*sides).partition_function(algorithm="transfer")

    def in_sage() -> Any:
        return by_hand(PolynomialRing(QQ, count, "x").gens(), weights, *sides)

    def in_flint() -> Any:
        return by_hand(fmpz_mpoly_ctx.get(("x", count), "lex").gens(), weights, *sides)

    def same_in_flint(f: Any, g: Any) -> bool:
        return coefficients(f) == {tuple(map(int, e)): int(c) for e, c in g.terms()}

    count = len(sides[2]) + 1
    peers = (
        Peer("a dict in Sage", in_sage, lambda f, g: coefficients(f) == coefficients(g)),
        Peer("a dict in FLINT", in_flint, same_in_flint),
    )
    return Work(title, ours, peers, lambda f: f"{f.number_of_terms()} terms")


def paths(columns: Sequence[int], width: int, colors: Sequence[int] = ()) -> list[int]:
    """Return a side with paths in these blocks."""
    spins = dict(zip(columns, colors or [1] * len(columns)))
    return [spins.get(block, 0) for block in reversed(range(width))]


def blocks(random: Random, count: int, low: int, high: int) -> list[int]:
    """Return distinct blocks in decreasing order, from ``high - 1`` down to at least ``low``."""
    return [high - 1, *sorted(random.sample(range(low, high - 1), count - 1), reverse=True)]


def wall(n: int) -> Work:
    """Return a square with domain walls."""
    return grid(f"{n} by {n}", six_vertex, 1, [1] * n, [0] * n, [0] * n, [1] * n)


def shape(random: Random, r: int, n: int) -> Work:
    """Return a grid in which a path leaves each row."""
    mu = blocks(random, r, 0, n)
    return grid(f"mu = {mu}", free_fermion, 1, paths(mu, n), [0] * n, [0] * r, [1] * r)


def skew(random: Random, r: int, n: int) -> Work:
    """Return a grid with empty sides, across which four paths move to the right."""
    top, bottom = blocks(random, 4, 3, n), blocks(random, 4, 0, n // 2)
    bottom = list(map(min, top, bottom))
    sides = paths(top, n), paths(bottom, n), [0] * r, [0] * r
    return grid(f"{r} rows from {top} to {bottom}", free_fermion, 1, *sides)


def colors(random: Random, r: int, n: int) -> Work:
    """Return a grid in which three colors reverse their order, and a fourth path crosses them."""
    top, bottom = blocks(random, 3, n // 2, n), blocks(random, 3, 0, n // 2)
    sides = paths(top, n, [3, 2, 1]), paths(bottom, n, [1, 2, 3])
    left, right = paths([r - 2], r, [2]), paths([r // 4], r, [2])
    return grid(f"{r} rows from {top} to {bottom}", three_colors, 3, *sides, left, right)


def free(random: Random, r: int, n: int) -> Work:
    """Return a grid whose bottom and right side are free, with paths on half of the others."""
    top, left = (paths(random.sample(range(k), (k + 1) // 2), k) for k in (n, r))
    return grid(f"{r} by {n}", six_vertex, 1, top, [None] * n, left, [None] * r)


def works() -> dict[str, Family]:
    """Return the rows of the benchmark."""
    random, family = Random(1), partial(Family, warm_up=wall(2))
    return {
        "wall": family("six vertices, domain walls", list(map(wall, range(3, 7)))),
        "shape": family(
            "Tokuyama's weights, a path leaves each row",
            [shape(random, r, n) for r, n in ((3, 7), (4, 8), (5, 8), (5, 10), (6, 10))],
        ),
        "skew": family(
            "Tokuyama's weights, skew shapes",
            [skew(random, r, n) for r, n in ((4, 8), (4, 9), (5, 8), (4, 10), (4, 12))],
        ),
        "colors": family(
            "three colors with given sides",
            [colors(random, r, n) for r, n in ((4, 6), (4, 7), (4, 8), (5, 6), (5, 8))],
        ),
        "free": family(
            "six vertices with free outputs",
            [free(random, r, n) for r, n in ((3, 3), (3, 5), (4, 4), (4, 6), (5, 5))],
        ),
    }


if __name__ == "__main__":
    main(works, "The transfer matrix on grids of a VertexModel.")
