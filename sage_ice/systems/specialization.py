"""The weights of a grid at the row and column parameters that a user gave."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from numbers import Number
from typing import NamedTuple

from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_ice.algebra.parameters import Rounding, read_values
from sage_ice.algebra.rings import degrees, power, product, row_names, substitute
from sage_ice.algebra.values import evaluation_ring, specialize
from sage_ice.lattice.filling import cap_site, row_sites
from sage_ice.lattice.frame import Crossing, Filling, Frame, Site
from sage_ice.support.arguments import MAX_DEGREE, check_size, shown
from sage_ice.weights.base import Weight, Weights, column_names
from sage_ice.weights.vertices import Vertex

_MOST_ROWS = 5000  # whose weights a specialization keeps


class Point(NamedTuple):
    """Exact row and column parameters in one ring, and how to round what is computed from them."""

    ring: Parent
    z: tuple[Weight, ...]
    y: tuple[Weight, ...] = ()
    rounding: Rounding = Rounding()


def symbolic_point(weights: Weights, rank: int, blocks: int) -> Point:
    """Return the symbols of ``rank`` rows and of ``blocks`` blocks."""
    ring = weights.ring(rank, blocks)
    symbols = ring.gens()[len(weights.names) :] if rank or (blocks and weights.has_y) else ()
    return Point(ring, symbols[:rank], symbols[rank:])


def refuse_y(weights: Weights, y: object) -> None:
    """Refuse the argument ``y`` unless there are column parameters."""
    if y is not None and not weights.has_y:
        raise ValueError(
            f"y = {shown(y)} needs a model with column parameters: see with_column_parameters(), "
            "or column_parameter=True in a VertexModel"
        )


def read_point(
    weights: Weights, rank: int, blocks: int, z: object, y: object, inverted: Iterable[int]
) -> Point:
    """
    Return the user's ``z`` and ``y`` in a ring with the inverses of the entries ``inverted`` of z.
    """
    refuse_y(weights, y)
    count = blocks * weights.has_y
    scalar = (Number, RingElement, Expression)
    if weights.stochastic and isinstance(z, scalar):
        z = [z] * rank
    rows, first = read_values("z", z, row_names(rank))
    columns, second = read_values(
        "y", [y] * count if isinstance(y, scalar) else y, column_names(count)
    )
    given = rows + columns
    if any(x is None for x in given):
        symbols = symbolic_point(weights, rank, count * any(x is None for x in columns))
        defaults = [*symbols.z, *(symbols.y or columns)]
        given = [symbol if x is None else x for x, symbol in zip(given, defaults)]
    labels = [f"entry {i + 1} of z" for i in range(rank)] + [f"y[{j}]" for j in range(count)]
    units = [labels[i] for i in inverted] + labels[rank:] * weights.divides_by_y()
    ring, images = evaluation_ring(weights.parameters, dict(zip(labels, given)), units)
    values = tuple(images.values())
    weights.check_values(values[:rank], values[rank:])
    return Point(ring, values[:rank], values[rank:], first | second)


def check_degree(values: Specialization, steps: int) -> None:
    """Refuse parameters whose powers would be too high after so many ``steps`` in each row."""
    check_size(
        "the degree in a symbolic z (numbers have no limit)", steps * values.degree, MAX_DEGREE
    )


class Specialization:
    """
    The weights of a grid with these ``rows`` at a ``point``, which has a ``z`` for each row.

    A grid with bends has a subclass, whose :meth:`factors` knows the weights of its caps.
    """

    def __init__(self, weights: Weights, rows: str, point: Point, cut: int = 0) -> None:
        self.weights, self.rows, self.cut = weights, rows, cut
        self.ring, self.z, self.y, self.rounding = point
        self.one, self.given_z = self.ring.one(), self.z
        self.degree = max(sum(map(degrees, self.z), Counter[str]()).values(), default=0)
        self._rows: dict[tuple[int, int, Crossing], Weight] = {}
        # Both have the row, and the block if it matters, in their keys.
        self._vertices: dict[tuple[int, int, Vertex, int | None], Weight] = {}
        self._formulas: dict[tuple[int, int, int], tuple[Weight, Weight]] = {}

    def regular(self) -> Specialization:
        """Return the weights to multiply and add in place of these, which avoid poles."""
        return self

    def finished(self, weight: Weight) -> Weight:
        """
        Return what a user gets for the product of the :meth:`regular` weights of a whole state, or
        for a sum of such products.
        """
        return self.rounding(weight)

    def constant(self, value: Weight) -> Weight:
        """Return a parameter of the model in the ring of these weights."""
        key = -1, 0, id(value)
        if key not in self._formulas:
            self._formulas[key] = value, substitute(value, self.ring)
        return self._formulas[key][1]

    def specialized(self, formula: Weight, row: int, block: int) -> Weight:
        """Return a weight of the model at the parameters of a row and a block, counted from 0."""
        key = row, block if self.y else 0, id(formula)
        if key not in self._formulas:
            images = {"z": self.z[row], "y": self.y[block]} if self.y else {"z": self.z[row]}
            weight = specialize(formula, self.ring, images)
            self._formulas[key] = formula, self.one if weight.is_one() else weight
        return self._formulas[key][1]

    def vertex_weight(
        self, row: int, block: int, vertex: Vertex, color: int | None = None
    ) -> Weight:
        """
        Return the weight of one vertex, which is fused unless the color of its column is given.
        """
        cut = 0 if block else self.cut
        key = row, block if self.y else cut, vertex, color
        weight = self._vertices.get(key)
        if weight is None:
            if color is None:
                formula = self.weights.block_weight(self.rows[row], vertex, cut)
            else:
                formula = self.weights.t_weight(self.rows[row], vertex, color)
            weight = self._vertices[key] = self.specialized(formula, row, block)
        return weight

    def factors(self, site: Site) -> Sequence[tuple[Weight, int]]:
        """
        Return the weights of the single vertices of a site, each with the number that have it.
        """
        row, block, vertex, times = site
        if not self.y:
            return [(self.vertex_weight(row, block, vertex), times)]
        step = -1 if self.rows[row] == "R" else 1
        return [(self.vertex_weight(row, block + step * k, vertex), 1) for k in range(times)]

    def weight(self, sites: Iterable[Site]) -> Weight:
        """
        Return the product of the weights of some sites; that is ``self.one`` if they are all 1.
        """
        one = self.one
        found = [
            weight if times == 1 else power(weight, times)
            for site in sites
            for weight, times in self.factors(site)
            if weight is not one
        ]
        return one if not found else found[0] if len(found) == 1 else product(found, self.ring)

    def row_weight(self, frame: Frame, filling: Filling, row: int) -> Weight:
        """
        Return the product of the weights in one row of a state, with the cap that leads into it.
        """
        key = row, frame.blocks, filling[row]
        weight = self._rows.get(key)
        if weight is None:
            if len(self._rows) > _MOST_ROWS:
                self._rows.clear()
            weight = self._rows[key] = self.weight(row_sites(frame, row, filling[row]))
        cap = cap_site(frame, filling, row)
        return product((weight, self.weight([cap])), self.ring) if cap else weight
