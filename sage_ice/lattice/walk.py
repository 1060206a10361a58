"""
The sparse walk: the states of a rectangle whose colors are conserved, found row by row.

It needs no preparation, and skips empty stretches. So it lists states, and it gives the steps of a
sum where whole rows can be passed in few ways: in tiny systems, and in long rows with few paths.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from itertools import accumulate
from typing import Any

from sage_ice.lattice.filling import cap_site
from sage_ice.lattice.frame import (
    OCCUPIED,
    Bend,
    Filling,
    Frame,
    conserves_colors,
    palette,
    side_conditions,
)
from sage_ice.lattice.rows import Frontier, Passage, Reach, Row, RowKind
from sage_ice.lattice.rule import Rule, Values
from sage_ice.lattice.steps import Step
from sage_ice.weights.spins import MAX_SPINS, colors_of

_SMALL_GRID = 100  # the most vertices of a grid whose rows other grids take over
_MOST_ROWS_KEPT, _MOST_STEPS_KEPT = 500, 5000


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


class Walk:
    """
    The rows of a frame. Equal rows are one object, and small ones are kept for other frames.

    A key of a step is a whole row: the spin that arrives at its bend, if any, and its crossing.
    """

    order = None  # the steps have their keys in order

    def __init__(self, rule: Rule, frame: Frame) -> None:
        kept = rule.rows if len(frame.rows) * frame.blocks <= _SMALL_GRID else {}
        if len(kept) > _MOST_ROWS_KEPT:
            kept.clear()
        self._frame, self._rows = frame, []
        m, last, reaches = frame.m, len(frame.rows) - 1, _reaches(frame)
        for i, (row_type, entry, exit) in enumerate(zip(frame.rows, frame.entries, frame.exits)):
            ends = entry, exit, frame.hands_on(i), frame.bottom if i == last else None
            kind = RowKind(m, row_type, frame.blocks, frame.cut, *ends, reaches[i])
            if entry is None or (frame.top.free and not i):
                spins = rule.side_spins(frame) if entry is None else ()
                row = Row(rule, kind, spins, None if i else rule.top_spins(frame))
            elif kind in kept and kept[kind].size() <= _MOST_STEPS_KEPT:
                row = kept[kind]
            else:
                row = kept[kind] = Row(rule, kind)
            self._rows.append(row)

    def fillings(self, patience: float) -> Generator[Filling, None, int | None]:
        """
        Iterate lazily over the states.

        Once the dead ends outnumber them by ``patience``, stop and return how many there were.
        """
        rows, first, count = self._rows, self._frame.top.level, 0
        if not conserves_colors(self._frame):
            return None
        if not rows:
            yield ()
            return None
        dead: list[set[Frontier]] = [set() for _ in rows]
        stack: list[tuple[Frontier, Filling, Iterator[Passage], int]]
        stack = [(first, (), rows[0].passages(first), 0)]
        while stack:
            front, upper, passages, before = stack[-1]
            following = len(stack)
            for after, crossing in passages:
                if following == len(rows):
                    count += 1
                    yield (*upper, crossing)
                elif after not in dead[following]:
                    stack.append(
                        (after, (*upper, crossing), rows[following].passages(after), count)
                    )
                    break
            else:
                stack.pop()
                if count == before:
                    dead[following - 1].add(front)
                    if stack and (patience := patience - 1) + count < 0:
                        return count
        return None

    def steps(self, most: float) -> list[tuple[int, Step]] | None:
        """Return the transfer matrices of the rows, if they have at ``most`` so many entries."""
        if not conserves_colors(self._frame):
            return [(0, Step((), 1, 0))]
        found, fronts = [], {self._frame.top.level: 0}
        for i, row in enumerate(self._rows):
            is_bent, links = isinstance(self._frame.entries[i], Bend), []
            keys: list[tuple[Any, ...]] = []
            following: dict[Frontier, int] = {}
            for source, front in enumerate(fronts):
                # Give up as soon as the frontiers so far suggest many times too many entries.
                limit = min(most, most * 4 * (source + 1) // len(fronts) + 8)
                for after, crossing in row.passages(front):
                    if len(keys) >= limit:
                        return None
                    links.append((source, following.setdefault(after, len(following)), len(keys)))
                    keys.append((front[1] if is_bent else None, crossing))
            found.append((i, Step(keys, len(fronts), len(following), links)))
            fronts, most = following, most - len(keys)
        return found

    def weight(self, values: Values, row: int, key: tuple[Any, ...]) -> Any:
        """Return the weight of a key of a step."""
        return values.row_weight(self._frame, {row - 1: ((), key[0], ()), row: key[1]}, row)

    def filling(self, keys: Sequence[tuple[Any, ...]]) -> Filling:
        """Return the state with these keys."""
        return tuple([crossing for _, crossing in keys])

    def keys(self, filling: Filling) -> tuple[tuple[Any, ...], ...]:
        """Return the keys of a state."""
        caps = (cap_site(self._frame, filling, row) for row in range(len(filling)))
        return tuple([(cap and cap.vertex[0], crossing) for cap, crossing in zip(caps, filling)])
