"""
What an edge can carry.

A *spin* is the collection of colors on an edge, written as an increasing tuple. An edge that holds
at most one path has the short form instead: its color ``1, ..., m``, or ``0`` if it is empty. The
vertical edges of a fused vertex always have tuples.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from itertools import combinations, combinations_with_replacement
from math import comb
from typing import NamedTuple

from sage.sets.set import Set_object

from sage_ice.support.arguments import check_size, integer, integers, shown

Colors = tuple[int, ...]
Spin = int | Colors

MAX_SPINS = 10**6


def colors_of(spin: Spin) -> Colors:
    """Return the colors on an edge."""
    if isinstance(spin, tuple):
        return spin
    return (spin,) if spin else ()


def without(colors: Iterable[int], removed: Iterable[int]) -> Colors | None:
    """
    Return what is left of ``colors``, in increasing order, or ``None`` if they lack one to remove.
    """
    rest = sorted(colors)
    for color in removed:
        if color not in rest:
            return None
        rest.remove(color)
    return tuple(rest)


def parse_colors(name: str, spin: object, m: int, repeats: bool = False) -> Colors:
    """Return the colors that a user gave as ``0``, a color or a collection of colors."""
    if isinstance(spin, (Set, Set_object)):
        spin = list(spin)
    if not isinstance(spin, (list, tuple, range)):
        return colors_of(integer(name, spin, 0, m))
    colors = integers(name, spin, 1, m)
    if not repeats and len(set(colors)) < len(colors):
        raise ValueError(f"{name} = {shown(spin)} must carry each color at most once")
    return tuple(sorted(colors))


class Capacity(NamedTuple):
    """The most ``paths`` on an edge, or ``None`` for any number, and whether a color may repeat."""

    paths: int | None
    repeats: bool

    def holds(self, colors: Colors) -> bool:
        """Return whether these colors fit on the edge."""
        if self.paths is not None and len(colors) > self.paths:
            return False
        return self.repeats or len(set(colors)) == len(colors)

    def most(self, colors: int, limit: int) -> int:
        """
        Return the most paths that fit, with this number of colors and at most ``limit`` paths.
        """
        return min(limit, limit if self.repeats else colors, self.paths or limit)

    def spins(self, palette: Sequence[int], limit: int = MAX_SPINS) -> list[Colors]:
        """
        Return the collections of at most ``limit`` of these colors that fit, the smaller first.
        """
        n = len(palette)
        sizes = range(self.most(n, limit) + 1)
        count = comb(n + sizes[-1], n) if self.repeats else sum(comb(n, k) for k in sizes)
        check_size(f"the number of spins of an edge with {n} colors", count, MAX_SPINS)
        choose = combinations_with_replacement if self.repeats else combinations
        return [spin for size in sizes for spin in choose(palette, size)]

    def short(self, colors: Colors) -> Spin:
        """Return colors as the spin of a horizontal edge with this capacity."""
        return sum(colors) if self.paths == 1 else colors

    def parse(self, name: str, spin: object, m: int) -> Colors:
        """Return the colors that a user gave for an edge with this capacity."""
        colors = parse_colors(name, spin, m, self.repeats)
        if not self.holds(colors):
            raise ValueError(
                f"{name} = {shown(spin)} must carry at most {self.paths} "
                f"path{'s' * (self.paths != 1)} in this model, not {len(colors)}"
            )
        return colors


ONE = Capacity(1, False)
SETS = Capacity(None, False)
MULTISETS = Capacity(None, True)
