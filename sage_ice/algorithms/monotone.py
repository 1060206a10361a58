"""
Exactly uniform monotone triangles, by Propp and Wilson's coupling from the past.

A monotone triangle has strictly decreasing rows that interlace weakly. Two Markov chains on those
with one top row have the uniform law, and keep the order of two triangles that are given the same
random numbers. So when the least and the greatest triangle have met, all have. One chain moves
heights by 1, many at once; the other moves an entry any distance, and serves sparse top rows.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from math import comb, prod
from random import Random
from typing import Generic, TypeVar

from sage.misc.prandom import getrandbits

from sage_ice.support.progress import progress

Row = tuple[int, ...]
Triangle = tuple[Row, ...]
Boards = tuple[int, int]  # the parities at the even and at the odd places
Tables = list[list[list[int]]]  # the rows of two triangles

_Pair = TypeVar("_Pair")

_STEPS_PER_SEED = 256
_DIGITS = 64  # the bits of a uniform real number that are drawn at a time


class _Chain(ABC, Generic[_Pair]):
    """A monotone chain on the triangles below ``top``, run on two of them at once."""

    def __init__(self, top: Row) -> None:
        self._top = top

    @abstractmethod
    def _join(self, first: Triangle, second: Triangle) -> _Pair:
        """Return two triangles in the form that the chain works on."""

    @abstractmethod
    def _run(self, pair: _Pair, steps: int, seed: int) -> _Pair:
        """Return the two triangles after some steps, which depend on ``seed`` alone."""

    @abstractmethod
    def _common(self, pair: _Pair) -> Triangle | None:
        """Return the triangle that both have become, if they have met."""

    def _sample(self, steps: int) -> Triangle:
        """Return a uniform triangle. The first try starts about ``steps`` steps in the past."""
        top, lengths = self._top, range(len(self._top), 0, -1)
        extremes = self._join(tuple(top[:k] for k in lengths), tuple(top[-k:] for k in lengths))
        more = steps // _STEPS_PER_SEED + 1
        steps = steps // more + 1
        seeds: list[int] = []
        while True:
            seeds = [getrandbits(128) for _ in range(len(seeds) or more)] + seeds
            pair = extremes
            for seed in progress(seeds, "coupling from the past"):
                pair = self._run(pair, steps, seed)
            triangle = self._common(pair)
            if triangle:
                return triangle


class _Heights(_Chain[Boards]):
    """
    The chain that tosses a coin for each height to which its four neighbors leave a choice.

    The height at `(k, c)` is the number of entries less than `c` in the row of length `k`, and the
    parities of the heights determine them. Its place is `ks + c` for an odd stride `s`. The even
    places, a class of the checkerboard, are the bits of one integer and the odd places those of
    another, so that a dozen operations on integers update a whole class in both triangles.
    """

    def __init__(self, top: Row) -> None:
        super().__init__(top)
        self._width = top[0] - top[-1] + 1
        self._stride = self._width + 1 | 1
        self._size = (len(top) + 1) * self._stride // 2 + 1  # the bits of one board
        inner = sum((1 << self._width) - 2 << k * self._stride for k in range(1, len(top)))
        self._inner = self._boards(inner, inner)

    def _join(self, first: Triangle, second: Triangle) -> Boards:
        return self._boards(self._parities(first), self._parities(second))

    def _parities(self, triangle: Triangle) -> int:
        bits = 0
        for row in triangle:
            line = 0
            for entry in row:
                line ^= (2 << self._width) - (2 << entry - self._top[-1])
            bits |= line << len(row) * self._stride
        return bits

    def _boards(self, first: int, second: int) -> Boards:
        """Return the boards that hold two sets of places side by side."""
        digits = f"{first | second << 2 * self._size:0{4 * self._size}b}"
        return int(digits[1::2], 2), int(digits[::2], 2)

    def _run(self, pair: Boards, steps: int, seed: int) -> Boards:
        (even, odd), (inner_even, inner_odd) = pair, self._inner
        size, half, coins = self._size, self._stride // 2, Random(seed).getrandbits
        for _ in range(steps):
            # A height may be that on its left or one more, if the one in the shorter row equals
            # the left one and the other two neighbors are one more.
            left, rises, toss = odd << 1, odd ^ odd << half + 1, coins(size)
            free = (left ^ odd) & rises & rises >> half & inner_even
            even ^= (even ^ left ^ (toss | toss << size)) & free
            right, rises, toss = even >> 1, even ^ even << half + 1, coins(size)
            free = (right ^ even) & (rises & rises >> half) >> 1 & inner_odd
            odd ^= (odd ^ even ^ (toss | toss << size)) & free
        return even, odd

    def _common(self, pair: Boards) -> Triangle | None:
        size, low = self._size, (1 << self._size) - 1
        if any(board >> size != board & low for board in pair):
            return None
        even, odd = (f"{board & low:0{size}b}" for board in pair)
        digits = "".join(map(str.__add__, odd, even))[::-1]
        columns, least = range(self._width - 1, -1, -1), self._top[-1]
        lines = (
            digits[k * self._stride : (k + 1) * self._stride] for k in range(len(self._top), 0, -1)
        )
        return tuple(
            tuple([c + least for c in columns if line[c] != line[c + 1]]) for line in lines
        )


class _Entries(_Chain[Tables]):
    """The chain that draws each entry anew from the interval that its six neighbors leave it."""

    def __init__(self, top: Row) -> None:
        super().__init__(top)
        # The later digits of the few real numbers that need them, to be the same in each try.
        self._digits: dict[tuple[int, ...], int] = defaultdict(lambda: getrandbits(_DIGITS))

    def _join(self, first: Triangle, second: Triangle) -> Tables:
        """Return the rows and an empty one, each between two entries that bound nothing."""
        high, low = self._top[0] + 1, self._top[-1] - 1
        return [[[high, *row, low] for row in (*triangle, ())] for triangle in (first, second)]

    def _floor(self, count: int, real: int, place: tuple[int, ...]) -> int:
        """Return the floor of ``count`` times the number below 1 that begins with ``real``."""
        bits = _DIGITS
        while real * count >> bits != (real + 1) * count - 1 >> bits:
            real = real << _DIGITS | self._digits[(*place, bits)]
            bits += _DIGITS
        return real * count >> bits

    def _run(self, pair: Tables, steps: int, seed: int) -> Tables:
        pair = [[row[:] for row in rows] for rows in pair]
        rank, draw = len(self._top), Random(seed).getrandbits
        places = [(i, j) for i in range(1, rank) for j in range(1, rank - i + 1)]
        for step in range(steps):
            for i, j in places:
                real = draw(_DIGITS)
                for rows in pair:
                    above, row, below = rows[i - 1 : i + 2]
                    low = max(above[j + 1], row[j + 1] + 1, below[j])
                    high = min(above[j], row[j - 1] - 1, below[j - 1])
                    row[j] = low + self._floor(high - low + 1, real, (seed, step, i, j))
        return pair

    def _common(self, pair: Tables) -> Triangle | None:
        first, second = pair
        return tuple(tuple(row[1:-1]) for row in first[:-1]) if first == second else None


def uniform_levels(top: Row) -> Triangle:
    """
    Return an exactly uniform monotone triangle whose first row is the strictly decreasing ``top``.

    It follows ``set_random_seed``.
    """
    top = tuple(map(int, top))
    rank = len(top)
    if rank < 2:
        return (top,) * rank
    # The steps after which each chain has usually met, and their microseconds, as measured.
    width, gap = top[0] - top[-1] + 1, max(a - b for a, b in zip(top, top[1:]))
    steps = rank * width * rank.bit_length() // 4 + gap**2 // 2
    sweeps = rank**2 * width.bit_length() // 8
    if width < 4 * rank or steps * (3 + rank * width // 500) < 2 * sweeps * rank**2:
        return _Heights(top)._sample(steps)
    return _Entries(top)._sample(sweeps)


def is_quick(top: Row) -> bool:
    """
    Return whether :func:`uniform_levels` is likely to beat sampling by counting.

    Counting visits every row that can occur, but only once for all samples, so it wins where
    these rows are few.
    """
    rank = len(top)
    if rank < 2 or rank > 8:
        return rank > 8
    rows = 0
    for k in range(1, rank):
        choices = prod(a - b + 1 for a, b in zip(top, top[rank - k :]))
        rows += min(choices, comb(top[0] - top[-1] + 1, k))
    return rows > 200
