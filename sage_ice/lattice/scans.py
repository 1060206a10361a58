"""The order in which a grid is crossed: by rows or by columns."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from math import comb

from sage_ice.lattice.columns import Column, side_conditions
from sage_ice.lattice.frame import (
    OCCUPIED,
    Bend,
    Filling,
    Frame,
    Site,
    conserves_colors,
    palette,
    to_level,
    to_spins,
)
from sage_ice.lattice.lines import Front, Label, Line, Record
from sage_ice.lattice.rows import Reach, Row, RowKind
from sage_ice.lattice.rule import Rule
from sage_ice.weights.spins import MAX_SPINS, Colors, Spin, colors_of
from sage_ice.weights.vertices import oriented

_MOST_STEPS_KEPT = 5000  # by a row that another grid takes over


class Scan:
    """
    The ``lines`` of a grid in order, and the ``first`` front, which is ``None`` if it has no state.

    The front after the last line is empty.
    """

    def __init__(self, frame: Frame, lines: Sequence[Line], first: Front) -> None:
        self.frame, self.lines = frame, lines
        self.first = first if conserves_colors(frame) else None

    def site(self, line: int, label: Label) -> Site:
        """Return the place in the grid of a vertex of this line."""
        return Site(line, *label)

    def filling(self, records: tuple[Record, ...]) -> Filling:
        """Return the state that has these records of its lines."""
        return records


class _ColumnScan(Scan):
    """A scan whose lines are the blocks, from the left or else ``mirrored``."""

    def __init__(self, frame: Frame, lines: Sequence[Line], first: Front, mirrored: bool) -> None:
        super().__init__(frame, lines, first)
        self._order = 1 if mirrored else -1  # a slice step from the order of the blocks' numbers

    def site(self, line: int, label: Label) -> Site:
        return Site(label[0], range(self.frame.blocks)[:: self._order][line], label[1], 1)

    def filling(self, records: tuple[Record, ...]) -> Filling:
        crossings = []
        for row_type, vertices in zip(self.frame.rows, zip(*records[:: self._order])):
            above, below = (
                to_level(enumerate(vertex[side] for vertex in vertices), self.frame.m)
                for side in (1, 3)
            )
            incoming = oriented(row_type, vertices[-1 if row_type == "R" else 0])[0]
            crossings.append((above, incoming, below))
        return tuple(crossings)


def _reaches(frame: Frame) -> Sequence[Reach | None]:
    """Return what the rows from each on can do to a level, if the bottom makes that a limit."""
    bends = any(isinstance(entry, Bend) for entry in frame.entries)
    if not frame.bottom.level or frame.bottom.free or bends:
        return [None] * len(frame.rows)
    most = frame.horizontal.most(len(palette(frame)), MAX_SPINS)
    right, left = [], []
    for row_type, end in zip(frame.rows, side_conditions(frame)[0]):
        low, high = (0, most) if end in (None, OCCUPIED) else [len(colors_of(end or 0))] * 2
        # How many paths this row can move out of, and into, the part to the left of any place.
        right.append(most - low if row_type == "R" else high)
        left.append(high if row_type == "R" else most - low)
    sums = zip(accumulate(reversed(right)), accumulate(reversed(left)))
    reaches = [Reach(frame.bottom.level, *pair) for pair in sums][::-1]
    return [None, *reaches[1:]] if frame.top.free else reaches


def by_rows(rule: Rule, frame: Frame, kept: dict[RowKind, Row]) -> Scan:
    """
    Return the scan from the top. Equal rows are one object, as are those ``kept`` from before.
    """
    rows: list[Line] = []
    last, reaches = len(frame.rows) - 1, _reaches(frame)
    for i, (row_type, entry, exit) in enumerate(zip(frame.rows, frame.entries, frame.exits)):
        hands_on, bottom = frame.hands_on(i), frame.bottom if i == last else None
        kind = RowKind(
            frame.m, row_type, frame.blocks, frame.cut, entry, exit, hands_on, bottom, reaches[i]
        )
        if entry is None or (frame.top.free and not i):
            spins = rule.side_spins(frame) if entry is None else ()
            rows.append(Row(rule, kind, spins, None if i else rule.top_spins(frame)))
            continue
        row = kept.get(kind)
        if row is None or row.size() > _MOST_STEPS_KEPT:
            row = kept[kind] = Row(rule, kind)
        rows.append(row)
    return Scan(frame, rows, frame.top.level)


def block_conditions(rule: Rule, frame: Frame) -> list[tuple[tuple[Colors, ...], Colors | None]]:
    """
    Return for each block, from left to right, its possible top spins and its bottom spin if given.
    """
    top, bottom = (to_spins(side.level, frame.m) for side in (frame.top, frame.bottom))
    free = rule.top_spins(frame)
    return [
        (
            tuple(free.get(block) or [top.get(block, ())]),
            None if block in frame.bottom.free else bottom.get(block, ()),
        )
        for block in reversed(range(frame.blocks))
    ]


def by_columns(rule: Rule, frame: Frame) -> Scan:
    """Return the scan from the side at which most rows begin. The grid has no bend and no cut."""
    mirrored = frame.rows.count("L") > frame.rows.count("R")
    order, spins = -1 if mirrored else 1, rule.side_spins(frame)
    near, far = side_conditions(frame)[::order]
    *inner, last = block_conditions(rule, frame)[::order]
    kinds = {kind: Column(rule, frame.rows, spins, *kind, None, mirrored) for kind in set(inner)}
    lines = [*map(kinds.__getitem__, inner), Column(rule, frame.rows, spins, *last, far, mirrored)]
    return _ColumnScan(frame, lines, near, mirrored)


def _paths(end: Spin | Bend | None) -> int:
    """Return a rough number of the paths at the end of a row."""
    return 1 if end is None or isinstance(end, Bend) else len(colors_of(end))


def is_wide(frame: Frame) -> bool:
    """
    Return whether a grid has far fewer fronts between its columns than between its rows.

    This fixes the order of the states of a grid, so it must not change.
    """
    r, n, m = len(frame.rows), frame.blocks, frame.m
    if r < 2 or n <= r or frame.cut or any(isinstance(entry, Bend) for entry in frame.entries):
        return False
    entering = len(frame.top.level) + len(frame.top.free) + sum(map(_paths, frame.entries))
    given = [column // m for column in frame.top.level + frame.bottom.level]
    span, leaving = n, set(map(_paths, frame.exits))
    closed = not (frame.top.free or frame.bottom.free or any(map(_paths, frame.entries)))
    if given and closed and None not in frame.exits and len(leaving) == 1:
        span = max(given) - min(given) + 1  # the paths stay between the given ones
    colors, inside = len(palette(frame)), max(entering - min(leaving), 0)
    # Rows see early which colors cannot meet their exits, so given colors hardly add to the levels.
    choices = colors if frame.top.free else 1
    levels = max(comb(span, k) * choices**k for k in range(min(inside, span, 64) + 1))
    cuts = sum(comb(r, k) * colors**k for k in range(min(entering, r) + 1))
    guesses = colors ** min(map(frame.rows.count, "RL"))  # paths against the scan are not known yet
    return cuts * guesses * n < levels * min(span, 2 * entering)
