"""Paths in a grid as text, with the color of each occupied edge written on it."""

from __future__ import annotations

from collections import defaultdict

from sage_ice.display.diagram import Diagram
from sage_ice.support.arguments import check_size

# Indexed by the occupied edges of a vertex: left 1, top 2, right 4, bottom 8.
_UNICODE_VERTICES = "·╴╵┘╶─└┴╷┐│┤┌┬├┼"
_ASCII_VERTICES = ".++++-++++|+++++"
_ASCII_NAMES = {"Γ": "Gamma", "Δ": "Delta"}

_Edges = dict[tuple[int, int], list[int]]


def _edges(diagram: Diagram) -> tuple[_Edges, _Edges]:
    """
    Return the colors on the vertical and on the horizontal edges.

    The key ``(row, n)`` stands for the edge above, or to the right of, the vertex in column ``n``.
    """
    vertical: _Edges = defaultdict(list)
    horizontal: _Edges = {}
    for color, expanded in sorted(diagram.paths, key=lambda path: path[0]):
        columns = [diagram.column(n) for n in expanded]
        outside = -1 if diagram.rows[len(columns) - 1] == "R" else diagram.width()
        for row, (start, end) in enumerate(zip(columns, [*columns[1:], outside]), 1):
            vertical[row, start].append(color)
            crossed = range(min(start, end) + 1, max(start, end) + 1)
            horizontal.update({(row, n): [color] for n in crossed})
    return dict(vertical), horizontal


def text_lines(diagram: Diagram, unicode: bool) -> list[str]:
    r"""
    Return the lines of a picture in ASCII, or with box-drawing characters if ``unicode``.

    EXAMPLES::

        sage: from sage_ice.display.diagram import Diagram
        sage: from sage_ice.display.text import text_lines
        sage: paths = [(1, [5, 2, 2]), (2, [4, 4]), (3, [0])]
        sage: diagram = Diagram(3, "RRR", 2, paths, False, "RRR")
        sage: print("\n".join(text_lines(diagram, unicode=False)))
        column   5   4   3   2   1   0
        color    1   2   3   1   2   3
                 1   2               3
        R z1     +-1-+-1---1-+   .   +-3
                     2       1
        R z2     .   +-2---2-+-2---2---2
                             1
        R z3     .   .   .   +-1---1---1
        sage: print("\n".join(text_lines(diagram._replace(fused=True), unicode=True)))
        block   1    0
               1,2   3
        R z1    ├─1──┼─3
                2    1
        R z2    └─2──┼─2
                     1
        R z3    ·    └─1
    """
    m, width = diagram.m, diagram.width()
    check_size("the number of vertices to draw", width * len(diagram.rows))
    vertical, horizontal = _edges(diagram)
    above = {edge: ",".join(map(str, colors)) for edge, colors in vertical.items()}
    glyphs, dash = (_UNICODE_VERTICES, "─") if unicode else (_ASCII_VERTICES, "-")
    columns = range(width - 1, -1, -1)

    # A cell is a vertex and the edge to its right; entries are centered on the vertex.
    longest = max([len(str(width - 1)), *map(len, above.values())])
    pitch = max(len(str(m)) + 3, longest + 2)
    indent = max(len(str(m)) + 1, longest // 2)

    def spread(entries: list[str]) -> str:
        line: list[str] = []
        for k, entry in enumerate(entries):
            line += " " * (indent + k * pitch - (len(entry) - 1) // 2 - len(line)) + entry
        return "".join(line)

    def spin(row: int, n: int) -> str:
        return str(horizontal[row, n][0]) if (row, n) in horizontal else ""

    def grid_line(row: int) -> str:
        parts = [(spin(row, width) and spin(row, width) + dash).rjust(indent)]
        for n in columns:
            around = [spin(row, n + 1), (row, n) in above, spin(row, n), (row + 1, n) in above]
            parts.append(glyphs[sum(2**k for k, edge in enumerate(around) if edge)])
            color = spin(row, n)
            edge = color.center(pitch - 1, dash) if n else dash + color
            parts.append(edge if color else " " * (pitch - 1))
        return "".join(parts)

    lines = [("block" if diagram.fused else "column", spread([str(n) for n in columns]))]
    if not diagram.fused:
        lines.append(("color", spread([str(m - n % m) for n in columns])))
    for row, (name, index) in enumerate(diagram.row_titles(), 1):
        lines.append(("", spread([above.get((row, n), "") for n in columns])))
        title = name if unicode else _ASCII_NAMES.get(name, name)
        lines.append((f"{title} z{index}", grid_line(row)))
    margin = max(len(title) for title, _ in lines)
    return [f"{title:{margin}} {line}".rstrip() for title, line in lines]
