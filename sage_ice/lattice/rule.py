"""The one local rule: the admissible vertices that have two given edges."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sage_ice.lattice.frame import Frame, palette, to_spins
from sage_ice.weights.spins import MAX_SPINS, Capacity, Colors, Spin, colors_of, without
from sage_ice.weights.vertices import Vertex, oriented, outputs

Move = tuple[Spin, Colors, Vertex]  # the other horizontal spin, the bottom spin, and the vertex
# From a row type, a fused vertex and the number of columns that its block lacks, to a truth value.
Admissible = Callable[[str, Vertex, int], object]


class Rule:
    """The vertices that conserve colors, fit on their edges and are ``admissible``."""

    def __init__(self, horizontal: Capacity, vertical: Capacity, admissible: Admissible) -> None:
        self.horizontal, self.vertical, self.admissible = horizontal, vertical, admissible
        self._moves: dict[tuple[str, Spin, Colors, int], tuple[Move, ...]] = {}

    def moves(self, row_type: str, incoming: Spin, top: Colors, cut: int = 0) -> tuple[Move, ...]:
        """Return the vertices with these inputs, each after its outgoing and its bottom spin."""
        key = row_type, incoming, top, cut
        moves = self._moves.get(key)
        if moves is None:
            found = []
            for outgoing, bottom in outputs(incoming, top, self.horizontal, self.vertical):
                vertex = oriented(row_type, (incoming, top, outgoing, bottom))
                if self.admissible(row_type, vertex, cut):
                    found.append((outgoing, bottom, vertex))
            moves = self._moves[key] = tuple(found)
        return moves

    def moves_back(
        self, row_type: str, outgoing: Spin, top: Colors, spins: Sequence[Spin]
    ) -> list[Move]:
        """
        Return the vertices with this outgoing and top spin, whose incoming one is among ``spins``.
        """
        found = []
        for incoming in spins:
            bottom = without(top + colors_of(incoming), colors_of(outgoing))
            if bottom is not None and self.vertical.holds(bottom):
                vertex = oriented(row_type, (incoming, top, outgoing, bottom))
                if self.admissible(row_type, vertex, 0):
                    found.append((incoming, bottom, vertex))
        return found

    def side_spins(self, frame: Frame) -> list[Spin]:
        """Return the spins that a horizontal edge of this grid can have."""
        return list(map(self.horizontal.short, self.horizontal.spins(palette(frame))))

    def top_spins(self, frame: Frame) -> dict[int, list[Colors]]:
        """
        Return the spins that each free edge at the top can have.

        An edge without a limit has no more paths than can leave its block, below or sideways.
        """
        if not frame.top.free:
            return {}
        colors, bottom = palette(frame), to_spins(frame.bottom.level, frame.m)
        sideways = len(frame.rows) * self.horizontal.most(len(colors), MAX_SPINS)
        limits = {
            block: MAX_SPINS
            if block in frame.bottom.free
            else sideways + len(bottom.get(block, ()))
            for block in frame.top.free
        }
        spins = {limit: self.vertical.spins(colors, limit) for limit in set(limits.values())}
        return {block: spins[limit] for block, limit in limits.items()}
