"""
Ranking, unranking and sampling.

The states are the routes through a graph whose nodes are a line, a cursor in it, and what has been
left behind so far. Routes are ordered as the states are listed.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sage_ice.lattice.frame import Filling, Frame, Site, to_level, to_spins
from sage_ice.lattice.lines import Cursor, Front, Label
from sage_ice.lattice.rule import Move, Rule
from sage_ice.lattice.scans import Scan
from sage_ice.lattice.walks import Value
from sage_ice.support.memory import no_collection
from sage_ice.support.progress import progress
from sage_ice.weights.spins import Spin
from sage_ice.weights.vertices import Vertex

Node = tuple[int, Cursor, Front]
Branch = tuple[Node, Value, Label | None]  # there is no label on the way to the next line


def locate(lengths: Sequence[Value], place: Value) -> tuple[int, Value]:
    """Return which of consecutive intervals holds ``place``, and the place within it."""
    index = 0
    while place >= lengths[index]:
        place -= lengths[index]
        index += 1
    return index, place


class Completions:
    """
    For each partial state, the sum over its completions; their number if ``weigh`` is ``None``.
    """

    def __init__(self, scan: Scan, weigh: Callable[[Site], Value] | None = None) -> None:
        self._scan, self._lines, self._weigh = scan, scan.lines, weigh
        self._end: Node = (len(self._lines), (0, None, ()), ())
        self._sums: dict[Node, Value] = {self._end: 1}
        self.mixed_signs = False  # whether two states have weights of opposite signs
        first = None if scan.first is None else self._enter(0, scan.first)
        self._first = first or self._end
        self._stack: list[tuple[Node, list[Branch] | None]] = [(self._first, None)]
        with no_collection():
            for _ in progress(iter(self._work, False), "sums of partial states"):
                pass
        self.total = self._sums[first] if first else 0

    def _work(self) -> bool:
        """Find some more of the sums, and return whether any is left."""
        stack, sums = self._stack, self._sums
        for _ in range(10**4):
            if not stack:
                return False
            node, branches = stack.pop()
            if branches is not None:
                shares = [weight * sums[after] for after, weight, _ in branches]
                sums[node] = sum(shares)
                if self._weigh and shares and min(shares) < 0 < max(shares):
                    self.mixed_signs = True
            elif node not in sums:
                branches = self._branches(node)
                stack.append((node, branches))
                stack += [(branch[0], None) for branch in branches]
        return True

    def _enter(self, k: int, front: Front) -> Node | None:
        """Return the node at the start of a line."""
        if k == len(self._lines):
            return self._end
        cursor = self._lines[k].start(front)
        return None if cursor is None else (k, cursor, ())

    def _branches(self, node: Node) -> list[Branch]:
        """Return the next nodes, with the weights and the labels of the steps to them."""
        k, cursor, behind = node
        line, weigh = self._lines[k], self._weigh
        if cursor[0] == line.length:
            following = self._enter(k + 1, line.finish(cursor, behind))
            return [(following, 1, None)] if following else []
        return [
            ((k, after, behind + part), weight, label)
            for after, part, label in line.steps(cursor)
            if (weight := weigh(self._scan.site(k, label)) if weigh else 1)
        ]

    def _walk(self, choose: Callable[[list[Branch], list[Value]], int]) -> Filling:
        """Return the state whose steps ``choose`` picks, given the branches and their sums."""
        node, front = self._first, self._scan.first or ()
        records, labels = [], []
        while node != self._end:
            branches = self._branches(node)
            shares = [weight * self._sums[after] for after, weight, _ in branches]
            k, cursor, behind = node
            node, _, label = branches[choose(branches, shares) if len(branches) > 1 else 0]
            if label:
                labels.append(label)
            else:
                records.append(self._lines[k].record(front, labels, behind))
                front, labels = self._lines[k].finish(cursor, behind), []
        return self._scan.filling(tuple(records))

    def unrank(self, rank: int) -> Filling:
        """Return the state at this place, counting from 0."""

        def choose(_: list[Branch], shares: list[int]) -> int:
            nonlocal rank
            index, rank = locate(shares, rank)
            return index

        return self._walk(choose)

    def rank(self, vertex_at: Callable[[int, int], Vertex]) -> int:
        """
        Return the number of states before the one that has these vertices in each row and block.
        """
        rank = 0

        def choose(branches: list[Branch], shares: list[int]) -> int:
            nonlocal rank
            sites = (self._scan.site(node[0], label) for node, _, label in branches if label)
            index = next(k for k, s in enumerate(sites) if s.vertex == vertex_at(s.row, s.block))
            rank += sum(shares[:index])
            return index

        self._walk(choose)
        return rank

    def sample(self, pick: Callable[[list[Value]], int]) -> Filling:
        """Return a random state; ``pick`` draws an index with the odds that it is given."""
        return self._walk(lambda _, shares: pick(shares))


def pour(
    rule: Rule,
    frame: Frame,
    entries: Sequence[Spin],
    toss: Callable[[int, int, Sequence[Move]], Move],
) -> Filling:
    """
    Return the state in which ``toss`` chooses the outputs of each vertex, given its row and block.

    The top and the ``entries`` are given, and all paths may leave where they like.
    """
    above, crossings = frame.top.level, []
    spins = to_spins(above, frame.m)
    upright = [spins.get(block, ()) for block in range(frame.blocks)]
    for row, row_type in enumerate(progress(list(frame.rows), "rows")):
        carried = entries[row]
        for block in range(frame.blocks)[:: -1 if row_type == "R" else 1]:
            moves = rule.moves(row_type, carried, upright[block])
            carried, upright[block], _ = moves[0] if len(moves) == 1 else toss(row, block, moves)
        below = to_level(enumerate(upright), frame.m)
        crossings.append((above, entries[row], below))
        above = below
    return tuple(crossings)
