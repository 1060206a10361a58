"""
Sums at numbers in a user's model, beside a NumPy script that is written for that model alone.

The weights have no symmetry, and differ from row to row. Our time includes making the model and
the grid, and specializing the weights, which the scripts are handed as numbers.

Usage: sage -python benchmarks/contraction.py [--runs N] [NAME ...]
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from math import lcm, prod
from random import Random
from typing import Any

import numpy
from harness import Family, Peer, Work, main
from sage.all import GF, QQ, RR, ZZ, polygen

from sage_ice import VertexModel

Table = dict[tuple[int, ...], Any]
P = 2**31 - 1


def six(z: Any) -> Table:
    """Return weights of six vertices."""
    return {
        **{(0, 0, 0, 0): z + 2, (1, 1, 1, 1): 2 * z + 1, (0, 1, 0, 1): z + 5},
        **{(1, 0, 1, 0): 3 * z, (1, 0, 0, 1): z * z + 1, (0, 1, 1, 0): z + 7},
    }


def colored(m: int, z: Any) -> Table:
    """Return weights with which any two colors cross or turn."""
    pairs = list(product(range(m + 1), repeat=2))
    table = {(a, b, a, b): z + a + 2 * b + 1 for a, b in pairs}
    return {**table, **{(a, b, b, a): (a + 2) * z + b for a, b in pairs if a != b}}


def walls(n: int, tables: Sequence[Table] | None, kind: Any, p: int = 0) -> Any:
    """
    Return the sum with domain walls, or the count if there are no ``tables``.

    Two vectors are indexed by the sets of columns of one size: with an empty horizontal edge, and
    with a path on it. A vertex mixes the first where a column is occupied with the second where it
    is not, and that bijection keeps the order. So nothing is sorted or searched.
    """
    masks = numpy.arange(1 << n, dtype=numpy.int32)
    sizes = sum(masks >> j & 1 for j in range(n))
    full, upper = numpy.ones(1, kind), masks[-1:]
    for row in range(n):
        lower = masks[sizes == n - row - 1]
        empty, full, w = full, numpy.zeros(len(lower), kind), tables and tables[row]
        for j in range(n):
            above, below = upper & 1 << j != 0, lower & 1 << j == 0
            first, second = above.nonzero()[0], below.nonzero()[0]
            x, y = empty.take(first), full.take(second)
            if not w:
                empty[first] = full[second] = x + y
                continue
            if kind is object:
                empty[~above] *= w[0, 0, 0, 0]
                full[~below] *= w[1, 1, 1, 1]
            else:
                empty *= w[0, 0, 0, 0]
                full *= w[1, 1, 1, 1]
            empty[first] = w[0, 1, 0, 1] * x + w[1, 0, 0, 1] * y
            full[second] = w[0, 1, 1, 0] * x + w[1, 0, 1, 0] * y
            if p:
                empty -= empty // p * p
                full -= full // p * p
        upper = lower
    return full[0]


def rainbow(n: int, tables: Sequence[Table]) -> int:
    """Return the sum modulo ``P`` for ``n`` colors with free exits, on sorted arrays of cuts."""
    cuts, sums = numpy.array([sum(j + 1 << 4 * j + 4 for j in range(n))]), numpy.ones(1, int)
    for table in tables:
        straight, turn = numpy.zeros((2, 256), int)
        for (a, b, c, _), weight in table.items():
            (straight if c == a else turn)[16 * a + b] = weight
        for shift in range(4, 4 * n + 4, 4):
            a, b = cuts & 15, cuts >> shift & 15
            pair, moves = 16 * a + b, (a != b).nonzero()[0]
            cuts = numpy.concatenate([cuts, (cuts ^ (a ^ b) * (1 << shift | 1))[moves]])
            sums = numpy.concatenate([sums * straight[pair], (sums * turn[pair])[moves]]) % P
            order = cuts.argsort(kind="stable")
            cuts = cuts[order]
            starts = numpy.concatenate([[True], cuts[1:] != cuts[:-1]]).nonzero()[0]
            cuts, sums = cuts[starts], numpy.add.reduceat(sums[order], starts) % P
        leaving = (cuts & 15).nonzero()[0]
        cuts, sums = cuts[leaving] & ~15, sums[leaving]
    return int(sums.sum() % P)


def at_fractions(n: int, z: Sequence[Any]) -> Any:
    """Return the sum with domain walls, with the denominators of each row cleared."""
    tables = [six(x) for x in z]
    scales = [lcm(*(int(w.denominator()) for w in table.values())) for table in tables]
    tables = [{key: int(w * d) for key, w in t.items()} for t, d in zip(tables, scales)]
    return ZZ(walls(n, tables, object)) / prod(scales) ** n


def square(n: int, m: int = 1) -> Any:
    """Return the square with paths on top, which leave on the right."""
    if m == 1:
        return VertexModel(1, {"R": six(polygen(QQ, "z"))}).grid([1] * n, 0, 0, [1] * n)
    model = VertexModel(m, {"R": colored(m, polygen(QQ, "z"))}, vertical="color")
    return model.grid(range(1, m + 1), 0, 0, None, rows="R" * n)


def work(kind: str, n: int) -> Work:
    """Return one computation."""
    random = Random(n)
    z = [QQ(random.randrange(1, 30)) for _ in range(n)]
    agrees: Callable[[Any, Any], bool] = lambda ours, theirs: ours == theirs != 0  # noqa: E731
    if kind == "count":
        pair = lambda: square(n).cardinality(), lambda: walls(n, None, object)
    elif kind in ("integers", "fractions"):
        z = [x / random.randrange(2, 9) for x in z] if kind == "fractions" else z
        pair = lambda: square(n).partition_function(z), lambda: at_fractions(n, z)
    elif kind == "floats":
        z = [float(x) / 30 for x in z]
        pair = (
            lambda: square(n).partition_function(z, "floating"),
            lambda: walls(n, [{k: w / 4 for k, w in six(x).items()} for x in z], float),
        )
        agrees = lambda ours, theirs: abs(ours / RR(4) ** n**2 / theirs - 1) < 1e-10  # noqa: E731
    else:
        z, m = [GF(P)(random.randrange(P)) for _ in z], n if kind == "colors" else 1
        tables = [{k: int(w) for k, w in (colored(m, x) if m > 1 else six(x)).items()} for x in z]
        pair = (
            lambda: square(n, m).partition_function(z),
            lambda: rainbow(n, tables) if m > 1 else int(walls(n, tables, numpy.int64, P)),
        )
    return Work(f"{n} by {n}", pair[0], (Peer("a NumPy script", pair[1], agrees),), lambda _: "")


def works() -> dict[str, Work | Family]:
    """Return the rows of the benchmark."""
    rows = {
        "count": ("counting with domain walls", (14, 16, 18, 20)),
        "integers": ("the sum at integers", (12, 14, 16, 17)),
        "fractions": ("the sum at fractions", (12, 14, 16, 17)),
        "residues": ("the sum in GF(p)", (14, 16, 18, 20)),
        "floats": ("the sum at floats", (14, 16, 18, 20)),
        "colors": ("n colors with free exits, in GF(p)", (7, 8, 9)),
    }
    return {
        kind: Family(title, [work(kind, n) for n in sizes], work(kind, 3))
        for kind, (title, sizes) in rows.items()
    }


if __name__ == "__main__":
    main(works, "The contraction at numbers, beside scripts for one model.")
