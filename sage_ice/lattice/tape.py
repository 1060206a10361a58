"""
A sum written down as additions and multiplications, to be carried out later.

The transfer matrix cannot know which partial states will meet the far boundary. Where arithmetic is
dear it therefore runs on the entries of a tape, and only those that a result needs are computed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from sage_ice.lattice.frame import Site
from sage_ice.lattice.walks import Value
from sage_ice.support.memory import HARMLESS_TERMS
from sage_ice.support.progress import progress


class Entry:
    """The result of some operations on a tape. It is multiplied by the number of a site."""

    __slots__ = ("index", "_operations")

    def __init__(self, operations: list[tuple[int, int]], operation: tuple[int, int]) -> None:
        self.index, self._operations = len(operations), operations
        operations.append(operation)

    def __add__(self, other: Entry) -> Entry:
        return Entry(self._operations, (self.index, other.index))

    def __mul__(self, site: int) -> Entry:
        return Entry(self._operations, (self.index, ~site))


class Tape:
    """
    Operations ``(a, b)`` on earlier entries: a sum, or if ``b < 0`` a product with site ``~b``.
    """

    def __init__(self) -> None:
        self.operations: list[tuple[int, int]] = []
        self.one = Entry(self.operations, (0, 0))
        self._sites: list[Site] = []
        self._uses: list[int] = []

    def number(self, site: Site) -> int:
        """Return a new number for a site."""
        self._sites.append(site)
        return len(self._sites) - 1

    def prune(self, results: Sequence[Entry]) -> dict[int, Site]:
        """
        Mark the entries that these results need, and return the sites of those by their numbers.
        """
        uses = self._uses = [0] * len(self.operations)
        sites = {}
        for entry in results:
            uses[entry.index] += 1
        for index in range(len(uses) - 1, 0, -1):
            if uses[index]:
                a, b = self.operations[index]
                uses[a] += 1
                if b >= 0:
                    uses[b] += 1
                else:
                    sites[~b] = self._sites[~b]
        return sites

    def bound(
        self, results: Sequence[Entry], sizes: Mapping[int, tuple[int, int]]
    ) -> tuple[int, int]:
        """
        Return bounds on the norm and the degree of all results, after :meth:`prune`.

        The norm is the sum of the absolute values of the coefficients. ``sizes`` has both numbers
        for each site.
        """
        found = [(1, 0)] * len(self._uses)
        for index, uses in enumerate(self._uses):
            if uses and index:
                a, b = self.operations[index]
                (norm, degree), (other, its) = found[a], sizes[~b] if b < 0 else found[b]
                found[index] = (
                    (norm * other, degree + its) if b < 0 else (norm + other, max(degree, its))
                )
        norms, degrees = zip(found[0], *(found[entry.index] for entry in results))
        return max(norms), max(degrees)

    def run(
        self,
        results: Sequence[Entry],
        one: Value,
        weights: Mapping[int, Value | None],
        times: Callable[[Value, Value], Value],
        watch: Callable[[int], object],
        harmless: int = HARMLESS_TERMS,
    ) -> Iterator[Value]:
        """
        Iterate over the values of the results, after :meth:`prune`, for polynomial ``weights``.

        A weight ``None`` is 1. Weights are multiplied among themselves, by ``times``, until a sum
        needs their product, and what two summands have in common waits longer. ``watch`` is told of
        each new peak in the number of terms that will be held, unless they are ``harmless``.
        """
        uses, operations = self._uses, self.operations
        values: dict[int, tuple[Value, Value | None]] = {0: (one, None)}
        room, peak = harmless, harmless

        def take(index: int) -> tuple[Value, Value | None]:
            uses[index] -= 1
            return values[index] if uses[index] else values.pop(index)

        def expanded(value: Value, factor: Value | None) -> Value:
            nonlocal room, peak
            size = len(value) if factor is None else len(value) * len(factor)
            room -= size
            if room < 0:
                held = size + sum({id(f): len(f) for f, _ in values.values()}.values())
                room = max(held // 2, harmless, 50 * len(values))
                if held + room > peak:
                    peak = (held + room) * 5 // 4
                    watch(peak)
            return value if factor is None else value * factor

        for index in progress([k for k, n in enumerate(uses) if n and k], "polynomials"):
            a, b = operations[index]
            value, factor = take(a)
            if b >= 0:
                other, its_factor = take(b)
                common, factor, its_factor = _split(factor, its_factor)
                value, factor = expanded(value, factor) + expanded(other, its_factor), common
            elif (weight := weights[~b]) is not None:
                factor = weight if factor is None else times(factor, weight)
            if uses[index] > 1 and factor is not None and len(factor) > 2:
                value, factor = expanded(value, factor), None
            values[index] = value, factor
        return (expanded(*take(entry.index)) for entry in results)


def _split(first: Value | None, second: Value | None) -> list[Value | None]:
    """Return the greatest common divisor of two weights and their quotients by it."""
    if not first or not second:
        return [None, first, second]
    common = first.gcd(second)
    return [None if f.is_one() else f for f in (common, first / common, second / common)]
