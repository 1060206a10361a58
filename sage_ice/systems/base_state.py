"""What the states of all boundaries share: vertices, weights and pictures."""

from __future__ import annotations

from sage.plot.graphics import Graphics
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp
from sage.typeset.ascii_art import AsciiArt
from sage.typeset.unicode_art import UnicodeArt

from sage_ice.algebra.rings import product
from sage_ice.display.diagram import Diagram, diagram_scene
from sage_ice.display.drawable import Drawable
from sage_ice.display.scene import Scene
from sage_ice.display.text import text_lines
from sage_ice.lattice.filling import cap_site, trace_paths, vertex_grid
from sage_ice.lattice.frame import Filling
from sage_ice.support.arguments import boolean
from sage_ice.systems.specialization import Specialization
from sage_ice.weights.base import Weight
from sage_ice.weights.spins import Spin
from sage_ice.weights.vertices import Vertex, vertex_name


class BaseState(Drawable, Element):
    """
    An admissible state of a system, a grid or a U-turn system.

    Methods with an argument ``fused`` describe it with one column for each block if that is true,
    and with one for each color of each block if it is false. The default is fused for crystal ice
    and for models that have fused weights only.

    EXAMPLES::

        sage: from sage_ice import *
        sage: s = IwahoriIce(2).system([3, 0]).last()
        sage: s.vertex_types(fused=True), s.weight()
        ([['c2', "a2'"], ['a1', 'c2']], -v*z1 + z1)
    """

    def __init__(self, parent: Parent, filling: Filling) -> None:
        Element.__init__(self, parent)
        self.filling = filling

    def __hash__(self) -> int:
        return hash(self.filling)

    def _richcmp_(self, other: BaseState, op: int) -> bool:
        return richcmp(self.filling, other.filling, op)

    def __bool__(self) -> bool:
        return True

    def __copy__(self) -> BaseState:
        return self

    def _parse_fused(self, fused: object) -> bool:
        """Return whether to describe this state by blocks."""
        return self.parent().model().weights.parse_fused(fused)

    def vertices(self, *, fused: bool | None = None) -> list[list[Vertex]]:
        """
        Return the vertices ``(left, top, right, bottom)``, row by row and from left to right.

        EXAMPLES::

            sage: from sage_ice import *
            sage: s = IwahoriIce(2).system([1, 0]).from_levels([[1, 0], [1]])
            sage: s.vertices()
            [[(0, 1, 0, 1), (0, 2, 2, 0)], [(0, 1, 1, 0), (1, 0, 1, 0)]]
            sage: s.vertices(fused=True)
            [[(0, (1, 2), 2, (1,))], [(0, (1,), 1, ())]]
        """
        return vertex_grid(self.parent().frame, self.filling, self._parse_fused(fused))

    def vertex_types(self, *, fused: bool | None = None) -> list[list[str]]:
        """
        Return the names of the :meth:`vertices`.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(2).system([1, 0]).from_levels([[1, 0], [1]]).vertex_types()
            [['b1', 'c2'], ['c2', 'b2']]
        """
        rows = zip(self.parent().rows(), self.vertices(fused=fused))
        return [[vertex_name(row_type, vertex) for vertex in line] for row_type, line in rows]

    def edges(self, *, fused: bool | None = None) -> tuple[list[list[Spin]], list[list[Spin]]]:
        """
        Return the spins of the horizontal and of the vertical edges, boundary included.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(2).system([1, 0]).from_levels([[1, 0], [1]]).edges()
            ([[0, 0, 2], [0, 1, 1]], [[1, 2], [1, 0], [0, 0]])
        """
        grid = self.vertices(fused=fused)
        if not grid:
            empty: list[Spin] = [()] if self._parse_fused(fused) else [0] * self.parent().frame.m
            return [], [empty * self.parent().blocks()]
        horizontal = [[line[0][0], *(vertex[2] for vertex in line)] for line in grid]
        return horizontal, [*([v[1] for v in line] for line in grid), [v[3] for v in grid[-1]]]

    def _vertex_weights(self, values: Specialization, fused: bool) -> list[list[Weight]]:
        """Return the exact weights of the vertices."""
        frame = self.parent().frame
        size = 1 if fused else frame.m
        return [
            [
                values.vertex_weight(
                    row, frame.blocks - 1 - k // size, vertex, None if fused else k % size + 1
                )
                for k, vertex in enumerate(line)
            ]
            for row, line in enumerate(vertex_grid(frame, self.filling, fused))
        ]

    def vertex_weights(
        self, z: object = None, *, fused: bool | None = None, y: object = None
    ) -> list[list[Weight]]:
        """
        Return the weights of the :meth:`vertices`, at the parameters ``z`` and ``y`` if given.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(2).system([3, 0]).from_levels([[3, 0], [1]]).vertex_weights()
            [[1, 1, -v*z1 + z1, 1], [1, 1, 1, 1]]
        """
        values = self.parent()._valuation(z, y)
        lines = self._vertex_weights(values, self._parse_fused(fused))
        return [list(map(values.rounding, line)) for line in lines]

    def weight(self, z: object = None, *, fused: bool = True, y: object = None) -> Weight:
        """
        Return the Boltzmann weight, at the parameters ``z`` and ``y`` if they are given.

        With ``fused=False`` it is the product of the expanded weights. That differs only in the
        Delta rows of crystal ice, whose fused weights carry an extra `z`.

        EXAMPLES::

            sage: from sage_ice import *
            sage: s = IwahoriIce(2).system([3, 0]).from_levels([[3, 0], [1]])
            sage: s.weight(), s.weight([2, 3]), s.weight(fused=False)
            (-v*z1 + z1, -2*v + 2, -v*z1 + z1)
        """
        system, filling = self.parent(), self.filling
        values, frame = system._regular(system._valuation(z, y)), system.frame
        rows = range(len(filling))
        if boolean("fused", fused):
            factors = [values.row_weight(frame, filling, row) for row in rows]
        else:
            lines = self._vertex_weights(values, self._parse_fused(False))
            caps = filter(None, (cap_site(frame, filling, row) for row in rows))
            factors = [values.weight(caps), *(weight for line in lines for weight in line)]
        return system._finished(product(factors, values.ring), values)

    def _diagram(
        self, fused: object = None, weights: object = False, z: object = None, y: object = None
    ) -> Diagram:
        """Return all that a picture of this state needs."""
        system = self.parent()
        frame, table = system.frame, system.model().weights
        fused = self._parse_fused(fused)
        labels = {}
        if boolean("weights", weights):
            first = 0 if fused else frame.cut
            for row, line in enumerate(self.vertex_weights(z, fused=fused, y=y), 1):
                places = enumerate(reversed(line), first)
                labels.update({(row, k): weight for k, weight in places if not weight.is_one()})
        names = [row if not table.gamma else "ΔΓ"[row == table.gamma] for row in frame.rows]
        return Diagram(
            *(frame.m, frame.rows, frame.blocks, trace_paths(frame, self.filling), fused, names),
            labels=labels,
            bends=[row + 1 for row in range(len(frame.rows)) if frame.hands_on(row)],
            column_symbols=table.has_y,
            cut_columns=frame.cut,
            style=table.style,
        )

    def _scene(self) -> Scene:
        return diagram_scene(self._diagram())

    def plot(  # type: ignore[override]
        self, *, fused: bool | None = None, weights: bool = False, **options: object
    ) -> Graphics:
        """
        Return a picture of the paths, as Sage graphics.

        INPUT:

        - ``fused`` -- whether to draw one column for each block
        - ``weights`` -- whether to write each weight other than 1 at its vertex
        - ``options`` -- options of Sage's ``show``, such as ``figsize``

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(2).grid([1, 0], [1, 2], [2], [0]).first().plot(weights=True)
            Graphics object consisting of 1 graphics primitive
        """
        return diagram_scene(self._diagram(fused, weights)).graphics(**options)

    def tikz(self, *, fused: bool | None = None, weights: bool = False) -> str:
        r"""
        Return the picture of :meth:`plot` as TikZ. With the defaults this is ``latex(self)``.

        EXAMPLES::

            sage: from sage_ice import *
            sage: print(IwahoriIce(2).grid([1, 0], [1, 2], [2], [0]).first().tikz(fused=True))
            \begin{tikzpicture}...
            \end{tikzpicture}
        """
        return diagram_scene(self._diagram(fused, weights)).tikz()

    def _ascii_art_(self) -> AsciiArt:
        return AsciiArt(text_lines(self._diagram(), False))

    def _unicode_art_(self) -> UnicodeArt:
        return UnicodeArt(text_lines(self._diagram(), True))

    def _test_admissible(self, **options: object) -> None:
        """Check that the edges, vertices and paths describe this state, with nonzero weight."""
        tester, system = self._tester(**options), self.parent()
        tester.assertTrue(self.weight())
        tester.assertEqual(system.from_paths(self.paths()), self)
        tester.assertEqual(system.from_edges(*self.edges()), self)
        tester.assertEqual(system.from_vertices(self.vertices(fused=True)), self)


def diagram_of(state: BaseState) -> Diagram:
    """Return the diagram of a state, for a picture of which it is a part."""
    return state._diagram()
