"""
All R-matrices that satisfy the RTT equation for given T-weights.

The equation is linear in the weights of the R-vertex, and none of them is assumed to
vanish. The unknowns fall into groups that share no equation, and Sage finds the kernel of each.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

from sage.matrix.constructor import matrix
from sage.sets.disjoint_set import DisjointSet
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_ice.algebra.rings import rational_functions, substitute
from sage_ice.weights.base import Table, Weights
from sage_ice.weights.vertices import Vertex, conserves_r
from sage_ice.yang_baxter.contraction import states
from sage_ice.yang_baxter.diagrams import check_inputs, next_color, t_sides, vertex_colors, within

Unknown = tuple[int, Vertex]  # a vertex color and an R-vertex
Vector = dict[Unknown, Element]


def _by_powers_of_y(weight: Element, weights: Weights) -> dict[int, Element]:
    """Return the coefficients of the powers of the column parameter, which is the last variable."""
    if not weights.has_y:
        return {0: weight}
    parts: dict[int, dict[tuple[int, ...], Element]] = defaultdict(dict)
    for (*exponents, power), coefficient in weight.dict().items():
        parts[power][tuple(exponents)] = coefficient
    return {power: weights.ring(2)(terms) for power, terms in parts.items()}


def _equations(weights: Weights, rows: str, fused: bool, paths: int | None) -> Iterator[Vector]:
    """Iterate over the linear forms that must vanish, one for each boundary and power of ``y``."""
    pairs = list(product(weights.horizontal_spins(), repeat=2))
    for color in vertex_colors(weights, fused):
        following = next_color(weights, color, fused)
        _, left, right = t_sides(weights, rows, color, fused, paths)
        forms: dict[Any, Vector] = defaultdict(lambda: defaultdict(weights.ring(2).zero))
        for (i, j, c, d, e, f), weight in states(left, "ijcdef"):
            for (power, part), (a, b) in product(_by_powers_of_y(weight, weights).items(), pairs):
                forms[power, (a, b, c, d, e, f)][color, (a, b, i, j)] += part
        for (a, b, c, p, l, f), weight in states(right, "abcplf"):
            for (power, part), (d, e) in product(_by_powers_of_y(weight, weights).items(), pairs):
                forms[power, (a, b, c, d, e, f)][following, (p, l, d, e)] -= part
        for (_, boundary), form in forms.items():
            if within(boundary[:3] * 2, paths) and within(boundary[3:] * 2, paths):
                yield {unknown: weight for unknown, weight in form.items() if weight}


def _without_zeros(forms: list[Vector]) -> tuple[set[Unknown], list[Vector]]:
    """Return the unknowns that forms with one term force to vanish, and what remains to solve."""
    zeros: set[Unknown] = set()
    while found := {unknown for form in forms if len(form) == 1 for unknown in form}:
        zeros |= found
        forms = [{u: weight for u, weight in form.items() if u not in found} for form in forms]
    return zeros, [form for form in forms if form]


def fractions(ring: Parent) -> Parent:
    """Return the field of fractions of a Laurent ring, if Sage can cancel in it."""
    field = rational_functions(ring)
    x, y = field.ring().gens()[-2:]
    with suppress(TypeError, NotImplementedError):
        if ((x * x - y * y) / (x + y)).denominator().is_constant():
            return field
    raise ValueError(
        "the weights must lie in a field over which Sage can cancel rational functions, such as "
        f"a small finite field, a CyclotomicField or QQbar, not in {field.base_ring()}"
    )


def _primitive(entries: Sequence[Element], field: Parent) -> list[Element]:
    """Return the multiple of a vector whose entries are coprime polynomials, the first monic."""
    first = next(entry for entry in entries if entry)
    scaled = [entry / first for entry in entries]
    denominator = field.ring().one()
    for entry in scaled:
        denominator *= (entry * denominator).denominator()
    return [field.ring()(entry * denominator / denominator.lc()) for entry in scaled]


def _kernel(unknowns: list[Unknown], forms: list[Vector], ring: Parent) -> Iterator[Vector]:
    """
    Iterate over a basis of the common zeros of ``forms``, with entries in the Laurent ``ring``.

    Most forms follow from a few short ones. So the kernel is computed for as many of the
    shortest as there are unknowns, and then cut down by those that it does not yet satisfy.
    """
    field = fractions(ring)
    basis = [{unknown: ring.one()} for unknown in unknowns]
    pending = sorted(forms, key=len)
    while basis and pending:
        chosen: list[list[Element]] = []
        while pending and len(chosen) < len(basis):
            form = pending.pop(0)
            values = [sum((form[u] * b[u] for u in form if u in b), ring.zero()) for b in basis]
            if any(values):
                chosen.append([substitute(value, field) for value in values])
        if not chosen:
            break
        kernel = matrix(field, chosen).right_kernel_matrix(basis="pivot")
        old = matrix(
            field, [[substitute(b.get(u, ring.zero()), field) for u in unknowns] for b in basis]
        )
        basis = [
            {u: substitute(x, ring) for u, x in zip(unknowns, _primitive(row, field)) if x}
            for row in (kernel * old).rows()
        ]
    return iter(basis)


def solutions(
    weights: Weights, rows: str, fused: bool, paths: int | None = None
) -> list[dict[int, Table]]:
    """Return a basis of the solutions, each as a table for every vertex color."""
    check_inputs(weights, fused, 4, True, paths)
    colors = vertex_colors(weights, fused)
    zeros, forms = _without_zeros(list(_equations(weights, rows, fused, paths)))
    vertices = product(weights.horizontal_spins(), repeat=4)
    groups = DisjointSet([u for u in product(colors, vertices) if u not in zeros])
    for first, *others in forms:
        for other in others:
            groups.union(first, other)
    by_root = defaultdict(list)
    for form in forms:
        by_root[groups.find(next(iter(form)))].append(form)
    return [
        {k: {v: weight for (color, v), weight in vector.items() if color == k} for k in colors}
        for group in sorted(map(sorted, groups))
        for vector in _kernel(group, by_root[groups.find(group[0])], weights.ring(2))
    ]


def unique_solution(weights: Weights, rows: str) -> dict[int, Table]:
    """Return the one solution, up to a scalar, that conserves colors, for every vertex color."""
    fused = not weights.has_columns
    # A linear form never mixes vertices that conserve colors with vertices that do not.
    # Weights that are cut off at a capacity have a solution only for that many paths.
    for paths in dict.fromkeys(
        [None, weights.vertical.paths if weights.vertical.repeats else None]
    ):
        found = [
            solution
            for solution in solutions(weights, rows, fused, paths)
            if all(conserves_r(rows, vertex) for table in solution.values() for vertex in table)
        ]
        if found:
            break
    if len(found) != 1:
        raise ValueError(
            f"rows = {rows!r} needs an R-matrix in r_weights: the solutions of the "
            f"{'fused' if fused else 'auxiliary'} RTT equation that conserve colors form a space "
            f"of dimension {len(found)}, not 1"
        )
    return found[0]
