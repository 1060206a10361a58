"""Rearrangements of tuples."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import factorial, prod
from typing import TypeVar

from sage.combinat.permutation import Permutations

from sage_ice.support.arguments import check_size

MAX_SIGMAS = 10**6

_T = TypeVar("_T")


def swapped(entries: Sequence[_T], i: int) -> tuple[_T, ...]:
    """
    Return the entries with those at the places ``i`` and ``i + 1`` exchanged, counting from 1.
    """
    return (*entries[: i - 1], entries[i], entries[i - 1], *entries[i + 1 :])


def number_of_orders(colors: Sequence[int]) -> int:
    """Return the number of rearrangements of these colors."""
    return factorial(len(colors)) // prod(map(factorial, Counter(colors).values()))


def all_sigmas(colors: Sequence[int]) -> list[tuple[int, ...]]:
    """Return the rearrangements of the top colors in lexicographic order."""
    check_size("the number of possible sigma", number_of_orders(colors), MAX_SIGMAS)
    return sorted(tuple(map(int, sigma)) for sigma in Permutations(sorted(colors)))
