"""Pictures of paths in a grid, as in Figures 2, 3, 6 and 7."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, groupby
from math import sqrt
from typing import NamedTuple

from sage_ice.display.lettering import formula, typeset, words
from sage_ice.display.palette import LANE, color_label, path_lines
from sage_ice.display.primitives import BLACK, GRAY, Label, Line, Point, Primitive
from sage_ice.display.scene import (
    LINE_WIDTH,
    MAX_COLUMNS_DRAWN,
    MAX_FIGURES_DRAWN,
    MAX_VERTICES_DRAWN,
    Scene,
    arrow,
    wrapped,
)
from sage_ice.support.arguments import check_size

_STEP = 0.7  # between rows, and at least between columns
_STUB = 0.55  # the length of a boundary edge
_WEIGHT_SIZE = 0.75
_ROW_NAMES = {"R": r"\mathtt{R}", "L": r"\mathtt{L}", "Γ": r"\Gamma", "Δ": r"\Delta"}


class Diagram(NamedTuple):
    """
    Colored paths in a grid, and what to write around them.

    INPUT:

    - ``m`` -- the number of colors
    - ``rows`` -- a word in ``R`` and ``L``
    - ``blocks`` -- the number of blocks
    - ``paths`` -- pairs ``(color, columns)``. The path is in the expanded column ``columns[k]``
      just above row ``k + 1``, and leaves through the side of row ``len(columns)``
    - ``fused`` -- whether a block is drawn as one column
    - ``row_names`` -- ``"R"``, ``"L"``, ``"Γ"`` or ``"Δ"`` for each row
    - ``parameters`` -- the index of `z` for each row (default: `1, 2, ...`)
    - ``labels`` -- what to write beside the vertex ``(row, column)``; rows count from 1, and the
      column is a block if ``fused``
    - ``cut`` -- ``(i, j)``, to outline the part of the grid that defines the flag `Σ_{i,j}`

    EXAMPLES::

        sage: from sage_ice.display.diagram import Diagram
        sage: diagram = Diagram(2, "RL", 3, [(1, [5]), (2, [0, 0])], False, "ΓΔ")
        sage: diagram.width(), diagram._replace(fused=True).width()
        (6, 3)
    """

    m: int
    rows: str
    blocks: int
    paths: Sequence[tuple[int, Sequence[int]]]
    fused: bool
    row_names: Sequence[str]
    parameters: Sequence[int] = ()
    labels: Mapping[tuple[int, int], object] | None = None
    cut: tuple[int, int] | None = None

    def width(self) -> int:
        """
        Return the number of columns that are drawn.

        EXAMPLES::

            sage: from sage_ice.display.diagram import Diagram
            sage: Diagram(3, "R", 2, [(1, [5])], False, "R").width()
            6
        """
        return self.blocks if self.fused else self.blocks * self.m

    def column(self, expanded: int) -> int:
        """
        Return the number of the column in which an expanded column is drawn.

        EXAMPLES::

            sage: from sage_ice.display.diagram import Diagram
            sage: Diagram(3, "R", 2, [(1, [5])], True, "R").column(5)
            1
        """
        return expanded // self.m if self.fused else expanded

    def row_titles(self) -> list[tuple[str, int]]:
        """
        Return the name of each row and the index of its parameter.

        EXAMPLES::

            sage: from sage_ice.display.diagram import Diagram
            sage: Diagram(1, "RL", 2, [(1, [1]), (1, [0, 0])], True, "RL").row_titles()
            [('R', 1), ('L', 2)]
        """
        return list(zip(self.row_names, self.parameters or range(1, len(self.rows) + 1)))


class _Run(NamedTuple):
    """A vertical part of a path: the edges just above the rows ``first + 1`` to ``last + 1``."""

    expanded: int
    first: int
    last: int


def _runs(diagram: Diagram, columns: Sequence[int]) -> list[_Run]:
    """Return the vertical parts of a path, from the top."""
    groups = groupby(range(len(columns)), lambda level: diagram.column(columns[level]))
    spans = [list(levels) for _, levels in groups]
    return [_Run(columns[span[0]], span[0], span[-1]) for span in spans]


def _chains(runs: list[_Run]) -> Iterator[list[_Run]]:
    """Iterate over the connected groups among the runs of one column."""
    chain: list[_Run] = []
    end = 0
    for run in sorted(runs, key=lambda run: run.first):
        if chain and run.first > end + 1:
            yield chain
            chain = []
        chain.append(run)
        end = max(end, run.last)
    yield chain


def _offsets(diagram: Diagram, runs: list[_Run]) -> dict[_Run, float]:
    """
    Return how far each run lies to the right of its grid line.

    Runs that share an edge get different lanes. Runs that share an edge or a vertex keep the order
    of their expanded columns, so that paths cross exactly where they do in the expanded state.
    """
    by_column = defaultdict(list)
    for run in runs:
        by_column[diagram.column(run.expanded)].append(run)
    offsets = {}
    for chain in (chain for group in by_column.values() for chain in _chains(group)):
        taken: dict[int, int] = {}
        lanes = {}
        for run in sorted(chain, reverse=True):
            levels = range(run.first, run.last + 1)
            free = max(taken.get(level, -1) + 1 for level in levels)
            lanes[run] = max(free, taken.get(run.first - 1, 0), taken.get(run.last + 1, 0))
            taken.update(dict.fromkeys(levels, lanes[run]))
        middle = max(lanes.values()) / 2
        offsets.update({run: LANE * (lane - middle) for run, lane in lanes.items()})
    return offsets


class _Grid:
    """The coordinates of a diagram, and the parts of its picture."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self.runs = [_runs(diagram, columns) for _, columns in diagram.paths]
        self.offsets = _offsets(diagram, [run for runs in self.runs for run in runs])
        self.weights = {place: typeset(value) for place, value in (diagram.labels or {}).items()}

        # Each column needs room on both sides for its lanes, and on the right for its weights.
        self.reach = [0.0] * diagram.width()
        for run, offset in self.offsets.items():
            column = diagram.column(run.expanded)
            self.reach[column] = max(self.reach[column], abs(offset))
        room = [0.0] * diagram.width()
        for (_, column), weight in self.weights.items():
            room[column] = max(room[column], _WEIGHT_SIZE * weight.width + 0.3)
        gaps = [
            max(_STEP, self.reach[n] + max(room[n], 0.5) + self.reach[n - 1]) if n else 0
            for n in range(diagram.width())
        ]
        self.x = [-x for x in accumulate(gaps)]
        self.left = self.x[-1] - self.reach[-1] - _STUB if self.x else -_STUB
        self.right = self.reach[0] + max(room[0], _STUB) if self.x else _STUB
        self.top = self.y(1) + _STUB
        self.bottom = self.y(max(len(diagram.rows), 1)) - _STUB

    def y(self, row: float) -> float:
        """Return the height of a row; the middle of the grid is at height 0."""
        return _STEP * ((len(self.diagram.rows) + 1) / 2 - row)

    def lines(self) -> Iterator[Primitive]:
        """Iterate over the grid lines."""
        for x in self.x:
            yield Line(((x, self.bottom), (x, self.top)), GRAY, 0.014)
        for y in map(self.y, range(1, len(self.diagram.rows) + 1)):
            yield Line(((self.left, y), (self.right, y)), GRAY, 0.014)

    def paths(self) -> Iterator[Primitive]:
        """Iterate over the paths and the names of their colors at the exits."""
        for (color, columns), runs in zip(self.diagram.paths, self.runs):
            points: list[Point] = []
            for run in runs:
                x = self.x[self.diagram.column(run.expanded)] + self.offsets[run]
                points += [(x, self.y(run.first) if run.first else self.top)]
                points += [(x, self.y(run.last + 1))]
            y = self.y(len(columns))
            if self.diagram.rows[len(columns) - 1] == "R":
                end, label = self.right, color_label(color, (self.right + 0.14, y), align=0)
            else:
                end, label = self.left, color_label(color, (self.left - 0.14, y), align=1)
            yield from path_lines(color, [*points, (end, y)], rounding=0.16)
            if self.diagram.m > 1:
                yield label

    def row_titles(self) -> Iterator[Primitive]:
        """Iterate over the types and parameters of the rows."""
        diagram = self.diagram
        x = self.left - 0.15
        if "L" in diagram.rows and diagram.m > 1:
            x -= color_label(diagram.m, (0, 0)).lettering.width + 0.2
        titles = [(name, formula(f"z_{{{i}}}")) for name, i in diagram.row_titles()]
        x -= max((z.width for _, z in titles), default=0)
        for row, (name, z) in enumerate(titles, 1):
            yield Label(((x, self.y(row)),), z, align=0)
            yield Label(((x - 0.3, self.y(row) - 0.03),), formula(_ROW_NAMES[name]))

    def column_titles(self) -> Iterator[Primitive]:
        """Iterate over the colors and numbers of the columns, and the brackets over blocks."""
        diagram, m = self.diagram, self.diagram.m
        colors: dict[int, list[int]] = defaultdict(list)
        if m > 1 and diagram.fused:
            for color, columns in diagram.paths:
                colors[diagram.column(columns[0])].append(color)
        elif m > 1:
            colors.update({n: [m - n % m] for n in range(len(self.x))})
        for column, stack in colors.items():
            for height, color in enumerate(sorted(stack, reverse=True)):
                yield color_label(color, (self.x[column], self.top + 0.3 + 0.34 * height))
        y = self.top + 0.3 + 0.34 * max(map(len, colors.values()), default=0) + 0.08 * (m > 1)
        for column, x in enumerate(self.x):
            yield Label(((x, y),), formula(str(column)), size=0.85)
        if m > 1 and not diagram.fused:
            y += 0.42
            for block in range(diagram.blocks):
                start, end = self.x[block * m + m - 1] - 0.2, self.x[block * m] + 0.2
                bracket = ((start, y - 0.14), (start, y), (end, y), (end, y - 0.14))
                yield Line(bracket, BLACK, 0.016, 0.08)
                yield Label((((start + end) / 2, y + 0.22),), words(f"block {block}"), size=0.85)

    def vertex_labels(self) -> Iterator[Primitive]:
        """Iterate over the weights, each above and to the right of its vertex."""
        for (row, column), weight in self.weights.items():
            point = (self.x[column] + self.reach[column] + 0.11, self.y(row) + 0.25)
            yield Label((point,), weight, size=_WEIGHT_SIZE, align=0)

    def cut(self) -> Iterator[Primitive]:
        """Iterate over the arrow along which a flag is read, and the name of the flag."""
        if self.diagram.cut is None:
            return
        i, j = self.diagram.cut
        left, right = self.left + 0.2, self.right - 0.2
        upper, lower = self.y(i + 0.5), self.y(i + 1.5)
        if j in (0, self.diagram.blocks):
            route = [(x, lower if j else upper) for x in (left, right)]
        else:
            from_left = self.diagram.rows[i] == "R"
            n = (self.diagram.blocks - j if from_left else j) * len(self.x) // self.diagram.blocks
            x = (self.x[n] + self.reach[n] + self.x[n - 1] - self.reach[n - 1]) / 2
            first, second = (lower, upper) if from_left else (upper, lower)
            route = [(left, first), (x, first), (x, second), (right, second)]
        end = self.top + 0.2
        yield from arrow([(left, end), *route, (right, end)], dashes=(0.11, 0.07))
        yield Label(((right + 0.15, end),), formula(rf"\Sigma_{{{i},{j}}}"), align=0)


def _check_size(diagrams: Sequence[Diagram]) -> None:
    """Refuse diagrams that are too large to draw."""
    columns = sum(diagram.width() for diagram in diagrams)
    vertices = sum(diagram.width() * len(diagram.rows) for diagram in diagrams)
    labels = sum(len(diagram.labels or ()) for diagram in diagrams)
    check_size("the number of columns to draw", columns, MAX_COLUMNS_DRAWN)
    check_size("the number of vertices to draw", vertices, MAX_VERTICES_DRAWN)
    check_size("the number of weights to draw", labels, 10 * MAX_FIGURES_DRAWN)


def diagram_scene(diagram: Diagram) -> Scene:
    r"""
    Return the picture of a diagram.

    EXAMPLES::

        sage: from sage_ice.display.diagram import Diagram, diagram_scene
        sage: print(diagram_scene(Diagram(1, "R", 1, [(1, [0])], True, "Γ")).tikz())
        \begin{tikzpicture}[baseline=(current bounding box.center),
          inner sep=0pt, line cap=round, line join=round]
        \definecolor{ice000000}{RGB}{0,0,0}
        \definecolor{ice808080}{RGB}{128,128,128}
        \definecolor{iceD55E00}{RGB}{213,94,0}
        \draw[ice808080, line width=0.014cm] (0,-0.55) -- (0,0.55);
        \draw[ice808080, line width=0.014cm] (-0.55,0) -- (0.55,0);
        \draw[iceD55E00, line width=0.085cm, rounded corners=0.16cm] (0,0.55) -- (0,0) -- (0.55,0);
        \node[ice000000, anchor=base west] at (-1.04,-0.0879) {$z_{1}$};
        \node[ice000000, anchor=base] at (-1.34,-0.1179) {$\Gamma$};
        \node[ice000000, anchor=base, scale=0.85] at (0,0.7753) {$0$};
        \end{tikzpicture}
    """
    _check_size([diagram])
    grid = _Grid(diagram)
    parts = [grid.lines, grid.paths, grid.row_titles, grid.column_titles, grid.vertex_labels]
    items = [item for part in [*parts, grid.cut] for item in part()]
    return Scene(items or [Label(((0, 0),), formula(r"\emptyset"))])


def chain_scene(diagrams: Sequence[Diagram], captions: Sequence[str]) -> Scene:
    """
    Return the picture of diagrams joined by arrows, in several lines if there are many.

    ``captions`` has a formula or a word for each arrow, written by the package.

    EXAMPLES::

        sage: from sage_ice.display.diagram import Diagram, chain_scene
        sage: first = Diagram(1, "R", 1, [(1, [0])], True, "Γ")
        sage: second = Diagram(1, "L", 1, [(1, [0])], True, "Δ")
        sage: "{flip}" in chain_scene([first, second], ["flip"]).tikz()
        True
    """
    _check_size(diagrams)
    check_size("the number of states to draw", len(diagrams), MAX_FIGURES_DRAWN)
    if len(captions) != len(diagrams) - 1:
        raise ValueError(
            f"captions must have one entry for each of the {len(diagrams) - 1} arrows, "
            f"not {len(captions)}"
        )
    scenes = [diagram_scene(diagram) for diagram in diagrams]
    names = [words(text) if text.isalpha() and text[1:] else formula(text) for text in captions]
    length = max([0.9] + [name.width + 0.2 for name in names])
    pitch = max(scene.box.width for scene in scenes) + length + 0.5

    # Every state but the last is followed by its arrow, and all get equal room.
    links = []
    for k, scene in enumerate(scenes):
        items = scene.moved(-scene.box.left, 0)
        if k < len(names):
            items += arrow([(pitch - length - 0.25, 0), (pitch - 0.25, 0)])
            items.append(Label(((pitch - 0.28 - length / 2, 0.28),), names[k]))
        links.append(Scene(items))
    square = sqrt(len(scenes) * pitch * scenes[0].box.height)
    return wrapped(links, 0.4, max(1.6 * LINE_WIDTH, 1.2 * square))
