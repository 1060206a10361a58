"""
A line of vertices, that is a row or a column, crossed one vertex at a time.

A *front* is what lies between two lines. A *cursor* is a place within a line: the number of
vertices behind us, the spin on the edge ahead, and the part of the front that is still to be met.
Each step leaves a part of the next front behind. All walks know a line only in these terms.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage_ice.weights.spins import Spin
from sage_ice.weights.vertices import Vertex

Front = tuple[Any, ...]  # its entries are the business of the lines on its two sides
Cursor = tuple[int, Spin | None, Front]
Label = tuple[int, Vertex, int]  # the place of a vertex in its line, and how often it is repeated
Step = tuple[Cursor, Front, Label]  # the next cursor, the part left behind, and the vertex
Record = tuple[Any, ...]  # what a state keeps of one line
Passage = tuple[Front, Record]

_MEMORY = 10**6  # the number of passages that a line remembers while states are listed


class Line:
    """What rows and columns share. A cursor is at the end when its first entry is ``length``."""

    def __init__(self, length: int) -> None:
        self.length = length
        self._steps: dict[Cursor, list[Step]] = {}
        self._dead: set[Cursor] = set()
        self._passages: dict[Front, list[Passage]] = {}
        self._room = _MEMORY

    def start(self, front: Front) -> Cursor | None:
        """Return the cursor before the first vertex, or ``None`` if no state has this front."""
        raise NotImplementedError

    def finish(self, cursor: Cursor, behind: Front) -> Front:
        """Return the next front, from the cursor at the end and all that was left behind."""
        return behind

    def record(self, front: Front, labels: Sequence[Label], behind: Front) -> Record:
        """Return what a state keeps of one way through this line."""
        return tuple(vertex for _, vertex, _ in labels)

    def _find_steps(self, crossed: int, carried: Spin | None, ahead: Front) -> list[Step]:
        """Return the steps from a cursor."""
        raise NotImplementedError

    def steps(self, cursor: Cursor) -> list[Step]:
        """Return the admissible steps from a cursor, less some that cannot meet the boundary."""
        steps = self._steps.get(cursor)
        if steps is None:
            steps = self._steps[cursor] = self._find_steps(*cursor)
        return steps

    def size(self) -> int:
        """Return a measure of what this line remembers."""
        return len(self._steps) + _MEMORY - self._room

    def passages(self, front: Front) -> Iterator[Passage]:
        """Iterate lazily over the ways through this line, as the next front and a record."""
        known = self._passages.get(front)
        return self._search(front) if known is None else iter(known)

    def _search(self, front: Front) -> Iterator[Passage]:
        found: list[Passage] = []
        labels: list[Label] = []
        count, first = 0, self.start(front)
        # The steps to take, each with the number of steps before it. An entry without a label
        # marks the end of the search from its cursor, and has the count at its beginning.
        stack: list[tuple[Cursor, Front, Label | None, int]] = []
        if first is not None:
            stack += [(*step, 0) for step in reversed(self.steps(first))]
        while stack:
            cursor, behind, label, number = stack.pop()
            if label is None:
                if number == count:
                    self._dead.add(cursor)
                continue
            labels[number:] = [label]
            if cursor[0] == self.length:
                count += 1
                passage = self.finish(cursor, behind), self.record(front, labels, behind)
                if count <= self._room:
                    found.append(passage)
                yield passage
            elif cursor not in self._dead:
                steps = self.steps(cursor)
                if len(steps) > 1:
                    stack.append((cursor, (), None, count))
                for after, part, label in reversed(steps):
                    stack.append((after, behind + part, label, number + 1))
        if count < self._room:
            self._room -= count + 1
            self._passages[front] = found
