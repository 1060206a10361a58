"""
Columns, crossed from the top. They suit a grid that is much wider than it is high.

The front beside a column has a horizontal spin for each row. At the side of the grid it has the
boundary conditions instead, so that a free edge gets its spin only when it is reached.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_ice.lattice.frame import OCCUPIED, Bend, Frame, fits
from sage_ice.lattice.lines import Cursor, Front, Line, Step
from sage_ice.lattice.rule import Move, Rule
from sage_ice.weights.spins import Colors, Spin, colors_of

Ends = tuple[Spin | None, ...]  # a condition for each row


def side_conditions(frame: Frame) -> tuple[Ends, Ends]:
    """Return the conditions on the left and on the right side of a grid without bends."""
    entries = [entry for entry in frame.entries if not isinstance(entry, Bend)]
    ends = list(zip(frame.rows, entries, frame.exits, strict=True))
    left, right = (tuple(a if row == first else b for row, a, b in ends) for first in "RL")
    return left, right


class Column(Line):
    """
    A column, whose front moves to the right, or to the left if it is ``mirrored``.

    Horizontal edges have one of the ``spins``, the top edge one of the ``tops``, and the bottom
    edge the spin ``bottom`` unless that is ``None``. The last column has the conditions ``ends`` on
    its far side, and leaves no front.
    """

    def __init__(
        self,
        rule: Rule,
        rows: str,
        spins: Sequence[Spin],
        tops: Sequence[Colors],
        bottom: Colors | None,
        ends: Ends | None = None,
        mirrored: bool = False,
    ) -> None:
        super().__init__(len(rows))
        self._rule, self._rows, self._spins = rule, rows, spins
        self._tops, self._bottom, self._ends = tops, bottom, ends
        self._with_paths = "L" if mirrored else "R"  # the rows whose paths move as the front does
        self._against: dict[tuple[Spin, Colors], list[Move]] = {}

    def start(self, front: Front) -> Cursor:
        return 0, None, front

    def _moves(self, row_type: str, near: Spin, top: Colors) -> Sequence[Move]:
        """Return the vertices with these spins on the near and on the top edge."""
        if row_type == self._with_paths:
            return self._rule.moves(row_type, near, top)
        if (near, top) not in self._against:
            self._against[near, top] = self._rule.moves_back(row_type, near, top, self._spins)
        return self._against[near, top]

    def _find_steps(self, crossed: int, carried: Spin | None, ahead: Front) -> list[Step]:
        nears, last = [ahead[0]], crossed + 1 == self.length
        if ahead[0] in (None, OCCUPIED):
            nears = [spin for spin in self._spins if fits(spin, ahead[0])]
        return [
            (
                (crossed + 1, () if last else bottom, ahead[1:]),
                (far,) if self._ends is None else (),
                (crossed, vertex, 1),
            )
            for top in (self._tops if carried is None else [colors_of(carried)])
            for near in nears
            for far, bottom, vertex in self._moves(self._rows[crossed], near, top)
            if not last or self._bottom in (None, bottom)
            if self._ends is None or fits(far, self._ends[crossed])
        ]
