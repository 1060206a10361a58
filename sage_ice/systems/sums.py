"""Sums of Boltzmann weights that assume nothing about them: over states, and line by line."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from sage_ice.algebra.rings import product, total
from sage_ice.lattice.filling import row_sites
from sage_ice.lattice.frame import CAP, OCCUPIED, Filling, Frame, Site
from sage_ice.lattice.scans import Scan
from sage_ice.lattice.tape import Tape
from sage_ice.lattice.walks import Value, Weigh, fillings, transfer
from sage_ice.support.progress import progress
from sage_ice.systems.polynomials import run_in_flint, suits_flint
from sage_ice.systems.valuation import Valuation
from sage_ice.weights.base import Weight
from sage_ice.weights.spins import Spin
from sage_ice.weights.vertices import oriented

Edge = tuple[str, int]  # "top" or "bottom" and a block, or "entry" or "exit" and a row
Marks = tuple[tuple[Edge, Spin], ...]  # the occupied ones among the free edges


def weighted_fillings(scan: Scan, values: Valuation) -> Iterator[tuple[Filling, Weight]]:
    """Iterate over the states with their weights."""
    # Consecutive states agree in their upper rows, whose product is kept.
    products = [values.one]
    previous: Filling = ()
    for filling in progress(fillings(scan), "states"):
        same = next((i for i, (a, b) in enumerate(zip(previous, filling)) if a != b), 0)
        del products[same + 1 :]
        for row in range(same, len(filling)):
            weight = values.row_weight(scan.frame, filling, row)
            products.append(product((products[-1], weight), values.ring))
        previous = filling
        yield filling, products[-1]


def sum_over_states(scan: Scan, values: Valuation) -> Weight:
    """Return the partition function by its definition."""
    return total((weight for _, weight in weighted_fillings(scan, values)), values.ring)


class _Marked:
    """Sums that are kept apart by the free edges met so far."""

    __slots__ = ("parts",)

    def __init__(self, parts: dict[Marks, Value]) -> None:
        self.parts = parts

    def __add__(self, other: _Marked) -> _Marked:
        parts = dict(self.parts)
        for marks, value in other.parts.items():
            parts[marks] = parts[marks] + value if marks in parts else value
        return _Marked(parts)

    def __mul__(self, step: tuple[Value | None, Marks]) -> _Marked:
        weight, new = step
        parts = self.parts.items()
        return _Marked({old + new: x if weight is None else x * weight for old, x in parts})


def _marks(frame: Frame, site: Site) -> Marks:
    """Return the free edges of a site that are occupied."""
    row, block, vertex, times = site
    if block == CAP:
        return ()
    last, forward = len(frame.rows) - 1, frame.rows[row] == "R"
    incoming, top, outgoing, bottom = oriented(frame.rows[row], vertex)
    before = frame.blocks - 1 - block if forward else block
    leaves = frame.exits[row] in (None, OCCUPIED) and before + times == frame.blocks
    edges = (
        (("top", block), top, row == 0 and block in frame.top.free),
        (("bottom", block), bottom, row == last and block in frame.bottom.free),
        (("entry", row), incoming, frame.entries[row] is None and not before),
        (("exit", row), outgoing, leaves and not frame.hands_on(row)),
    )
    return tuple([(edge, spin) for edge, spin, free in edges if free and spin])


def free_edges(frame: Frame, filling: Filling) -> Marks:
    """Return the free edges that are occupied in a state."""
    sites = (site for row, x in enumerate(filling) for site in row_sites(frame, row, x))
    return tuple(sorted(mark for site in sites for mark in _marks(frame, site)))


def _sums(
    values: Valuation, blocks: int, walk: Callable[[Value, Weigh], dict[Marks, Value]]
) -> dict[Marks, Weight]:
    """Return the sums of a walk, in the arithmetic that suits the weights."""
    if suits_flint(values):
        tape = Tape()
        entries = walk(tape.one, tape.number)
        return dict(zip(entries, run_in_flint(tape, list(entries.values()), values, blocks)))

    def weigh(site: Site) -> Weight | None:
        weight = values.weight([site])
        return None if weight is values.one else weight

    return walk(values.one, weigh)


def sum_by_transfer(scan: Scan, values: Valuation) -> Weight:
    """Return the partition function, line by line."""

    def walk(one: Value, weigh: Weigh) -> dict[Marks, Value]:
        result = transfer(scan, one, weigh)
        return {} if result is None else {(): result}

    return _sums(values, scan.frame.blocks, walk).get((), values.ring.zero())


def sums_by_free_edges(scan: Scan, values: Valuation) -> dict[Marks, Weight]:
    """
    Return the partition function for all spins of the free edges that have states, in one walk.
    """

    def walk(one: Value, weigh: Weigh) -> dict[Marks, Value]:
        result = transfer(scan, _Marked({(): one}), lambda s: (weigh(s), _marks(scan.frame, s)))
        return {} if result is None else result.parts

    return _sums(values, scan.frame.blocks, walk)
