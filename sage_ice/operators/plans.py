r"""
Divided difference operators that lead from a monomial to a partition function of Iwahori ice.

Let `a` be the monomial of a simple root and `s` its reflection. The exchange relation says that
`T = \frac{a - v}{a - 1} (1 - s) - 1` turns a decreasing pair of exit colors into an increasing one,
and `U = v T^{-1} = T + 1 - v` does the opposite up to a factor `v`. The Demazure operator `P` is
`U` at `v = 0`, and `F` multiplies by `1 - v/a` for each of several roots.

The operators act on `z^\rho` times a function, with `\rho = (n - 1, \ldots, 0)` in every type. So
the last reflection of types B and C inverts `z_n` and then divides by `a`.

Rows are counted from 0 in this module. The root ``(i, j)`` is `z_i / z_j`, where the row `n` stands
for 1 and the row ``~k`` for `1 / z_k`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import combinations, groupby
from operator import itemgetter
from typing import NamedTuple, TypeVar

from sage_ice.support.progress import progress

Root = tuple[int, int]
Operation = tuple[str, tuple[Root, ...]]  # "T", "U" or "P" and a simple root, or "F" and any roots

END = {"A": 0, "B": 1, "C": 2}  # the power of the last row parameter that is a simple root

_Key = TypeVar("_Key")
_State = TypeVar("_State")


class Plan(NamedTuple):
    """The operations to apply to the monomial of the top blocks, and a final power of ``v``."""

    operations: tuple[Operation, ...]
    exponent: int = 0


def _places(source: Sequence[int], target: Sequence[int]) -> list[int]:
    """Return the place in ``source`` of each entry of ``target``; equal ones keep their order."""
    places = [0] * len(source)
    indices = range(len(source))
    for i, j in zip(
        sorted(indices, key=source.__getitem__), sorted(indices, key=target.__getitem__)
    ):
        places[j] = i
    return places


def _insertion_sort(keys: list[int], blocks: Sequence[int]) -> list[int]:
    """
    Return the exchanges that sort ``keys`` by inserting one after another into an interval.

    The interval starts where two ``blocks`` are closest and grows to the side of the nearer one.
    So a polynomial involves few variables and small degrees for as long as possible, and the lists
    for different ``keys`` share their beginnings.
    """
    gaps = [a - b for a, b in zip(blocks, blocks[1:])]
    low = high = gaps.index(min(gaps)) if gaps else 0
    word = []
    for _ in gaps:
        if high == len(gaps) or (low and gaps[low - 1] < gaps[high]):
            low -= 1
            route = range(low, high)
        else:
            high += 1
            route = range(high - 1, low - 1, -1)
        for i in route:
            if keys[i] < keys[i + 1]:
                break
            keys[i], keys[i + 1] = keys[i + 1], keys[i]
            word.append(i)
    return word


def _word(source: Sequence[int], target: Sequence[int], blocks: Sequence[int] | None) -> list[int]:
    """Return a shortest list of exchanges from one order to another; see :func:`make_plan`."""
    if blocks is None:
        return _insertion_sort(_places(source, target), [0] * len(source))[::-1]
    return _insertion_sort(_places(target, source), blocks)


def _symmetrizer(rows: Sequence[int], blocks: Sequence[int] | None) -> list[Operation]:
    """Return the sum of `T_w` over the permutations of consecutive rows, in product form."""
    word = _word(rows, rows[::-1], blocks and [blocks[i] for i in rows])
    operations: list[Operation] = [("P", ((rows[i], rows[i + 1]),)) for i in word]
    return [*operations, ("F", tuple(combinations(rows, 2)))] if word else []


def make_plan(
    top_colors: Sequence[int],
    sigma: Sequence[int] | None,
    blocks: Sequence[int] | None = None,
    *,
    shared: bool = False,
    at_zero: bool = False,
) -> Plan:
    """
    Return the plan for these exit colors, or for the sum over all of them.

    Equal colors are first told apart, then brought together and summed over, and then moved to
    their exits. They gather near their exits, which takes the fewest steps, or else in decreasing
    order: if the plan is ``shared`` with other exit colors, or ``at_zero``, that is for `v = 0`,
    whose final power must not be negative.

    With the top ``blocks`` the order of the operations suits polynomials, which grow from the first
    one on. Without them it suits numbers, where the work grows from the last one back.
    """
    colors = list(top_colors)
    if sigma is None:  # the sum of all T_w absorbs each U_i
        return Plan(tuple(_symmetrizer(range(len(colors)), blocks)))
    operations: list[Operation] = []
    exponent = sum(a < b for a, b in combinations(colors, 2))

    def move_to(target: Sequence[int]) -> None:
        nonlocal exponent
        for i in _word(colors, target, blocks):
            operations.append(("T" if colors[i] > colors[i + 1] else "U", ((i, i + 1),)))
            exponent -= colors[i] < colors[i + 1]
            colors[i], colors[i + 1] = colors[i + 1], colors[i]

    if len(set(sigma)) < len(sigma):
        places: dict[int, list[int]] = {}
        for i, color in enumerate(sigma):
            places.setdefault(color, []).append(i)
        if shared or at_zero:
            gathered = sorted(sigma, reverse=True)
        else:
            gathered = sorted(sigma, key=lambda c: (places[c][len(places[c]) // 2], c))
        move_to(gathered)
        for _, rows in groupby(range(len(sigma)), gathered.__getitem__):
            operations += _symmetrizer(list(rows), blocks)
    move_to(sigma)
    return Plan(tuple(operations), exponent)


def make_sorting_plan(
    kind: str, source: Sequence[int], target: Sequence[int], blocks: Sequence[int]
) -> Plan:
    """Return operators of one ``kind`` along a shortest word from one order to another."""
    return Plan(tuple([(kind, ((i, i + 1),)) for i in _word(source, target, blocks)]))


def positive_roots(letter: str, rank: int, first: int = 0) -> list[Root]:
    """Return the positive roots of type A, B or C in the rows from ``first`` on."""
    rows = range(first, rank)
    roots = list(combinations(rows, 2))
    if letter == "A":
        return roots
    roots += [(i, ~j) for i, j in roots]
    return roots + [(i, rank if letter == "B" else ~i) for i in rows]


def _signed_word(sigma: Sequence[int]) -> list[int]:
    """
    Return the rows of a reduced word for signed exit colors, in the order in which they act.

    The colors from `n` down to 1 go to their places in turn, a barred one by way of the last row.
    """
    rank = len(sigma)
    paths = [min(color, 2 * rank + 1 - color) - 1 for color in sigma]
    word: list[int] = []
    for path in reversed(range(rank)):
        row = paths.index(path)
        place = path + sum(other > path for other in paths[:row])
        if sigma[row] > rank:
            word += [*range(path, rank), *range(rank - 2, place - 1, -1)]
        else:
            word += range(path, place)
    return word


def _signed_inverse(sigma: Sequence[int]) -> list[int]:
    """Return the inverse of a signed permutation that is written as colors."""
    mirrored = [*sigma, *(2 * len(sigma) + 1 - color for color in reversed(sigma))]
    return [mirrored.index(color) + 1 for color in range(1, len(sigma) + 1)]


def shortest_sigma(weight: Sequence[int]) -> tuple[int, ...]:
    """
    Return the shortest signed permutation, as colors, that takes a dominant weight to this one.
    """
    mirrored = [*weight, *(-part for part in reversed(weight))]
    order = sorted(range(len(mirrored)), key=lambda i: -mirrored[i])
    return tuple(order.index(i) + 1 for i in range(len(weight)))


def make_signed_plan(
    letter: str,
    sigma: Sequence[int],
    joined: Collection[int] = (),
    *,
    kind: str = "T",
    backward: bool = False,
) -> Plan:
    """
    Return the plan of type B or C for these exit colors, which run from 1 to `2n`.

    It sums over their coset of the simple reflections ``joined``, which are counted from 1. Its
    operators are of this ``kind``. The order suits polynomials, or numbers if ``backward``.
    """
    rank = len(sigma)
    simple = [(i, i + 1) for i in range(rank - 1)] + positive_roots(letter, rank, rank - 1)
    operations: list[Operation] = []
    if joined:
        weight = [sum(i not in joined for i in range(k, rank + 1)) for k in range(1, rank + 1)]
        for part, group in groupby(range(rank), weight.__getitem__):
            rows = list(group)
            if part:
                operations += _symmetrizer(rows, None if backward else weight)
            else:
                longest = _signed_word(range(2 * len(rows), len(rows), -1))
                operations += [("P", (simple[rows[i]],)) for i in longest]
                operations.append(("F", tuple(positive_roots(letter, rank, rows[0]))))
        mirrored = [*weight, *(-part for part in reversed(weight))]
        sigma = shortest_sigma([mirrored[color - 1] for color in sigma])
    word = _signed_word(_signed_inverse(sigma))[::-1] if backward else _signed_word(sigma)
    return Plan((*operations, *((kind, (simple[i],)) for i in word)))


def rows_of(operation: Operation, rank: int) -> set[int]:
    """Return the rows whose parameters occur in an operation."""
    return {max(row, -1 - row) for root in operation[1] for row in root} - {rank}


def follow(
    routes: Mapping[_Key, Sequence[Operation]],
    start: _State,
    apply: Callable[[Operation, _State], _State],
) -> Iterator[tuple[_Key, _State]]:
    """Iterate over the keys of some routes and their results; a common beginning is done once."""
    items = sorted(routes.items(), key=itemgetter(1))
    shared = [
        next((n for n, (x, y) in enumerate(zip(route, after)) if x != y), len(route))
        for (_, route), (_, after) in zip(items, items[1:])
    ]
    wanted = set(shared)
    kept = {0: start}
    for (key, route), done in progress(zip(items, [0, *shared]), "exit colors", len(items)):
        state = kept[done]
        for length in progress(range(done + 1, len(route) + 1), "operators"):
            state = apply(route[length - 1], state)
            if length in wanted:
                kept[length] = state
        yield key, state
