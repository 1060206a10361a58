"""The tables of a user's model, read from dictionaries, matrices or a function."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from inspect import signature
from itertools import product
from typing import NamedTuple

from sage.rings.rational_field import QQ
from sage.structure.category_object import normalize_names
from sage.structure.element import Matrix
from sage.structure.parent import Parent

from sage_ice.algebra.rings import laurent_ring, split_ring, substitute, variables
from sage_ice.algebra.values import exact, is_row_name, parameter_ring
from sage_ice.support.arguments import check_size, integer, row_types, sequence, shown
from sage_ice.weights.base import Table, Weight
from sage_ice.weights.listed import Key
from sage_ice.weights.spins import ONE, SETS, Capacity, Spin
from sage_ice.weights.vertices import (
    Vertex,
    conserves,
    conserves_r,
    in_column,
    oriented,
    outputs,
    parse_r_vertex,
    parse_vertex,
)

Entries = tuple[tuple[Key, tuple[tuple[Vertex, Weight], ...]], ...]

MAX_CALLS = 10**6


class Edges(NamedTuple):
    """What the edges of a model can carry."""

    horizontal: Capacity = ONE
    vertical: Capacity = SETS


def parse_edges(horizontal: object, vertical: object, capacity: object) -> Edges:
    """Return the edges that these arguments of :class:`~sage_ice.VertexModel` describe."""
    is_pair = isinstance(capacity, (list, tuple))
    limits = sequence("capacity", capacity, 2) if is_pair else [capacity] * 2
    edges = []
    for (name, kind), limit in zip(
        {"horizontal": horizontal, "vertical": vertical}.items(), limits
    ):
        if kind not in ("color", "set", "multiset"):
            raise ValueError(f"{name} must be 'color', 'set' or 'multiset', not {shown(kind)}")
        if kind == "multiset" and limit is None:
            raise ValueError(f"capacity must be the most paths on an edge for {name} = 'multiset'")
        paths = None if limit is None else integer("capacity", limit, 1, MAX_CALLS)
        if kind == "color" and is_pair and paths not in (None, 1):
            raise ValueError(f"capacity must be 1 for {name} = 'color', not {paths}")
        edges.append(ONE if kind == "color" or paths == 1 else Capacity(paths, kind == "multiset"))
    return Edges(*edges)


def _vertices(m: int, row_type: str, color: int | None, edges: Edges) -> Iterator[Vertex]:
    """Iterate over the vertices on which a function is called."""
    colors = range(1, m + 1)
    if edges == Edges():  # also those that do not conserve colors, to catch a wrong convention
        upright: list[Spin] = [*SETS.spins(colors)] if color is None and m > 1 else [0, color or 1]
        yield from product(range(m + 1), upright, repeat=2)  # type: ignore[misc]
        return
    inputs = edges.horizontal.spins(colors), edges.vertical.spins(colors)
    calls = len(inputs[0]) ** 2 * len(inputs[1])
    check_size(f"the number of calls of weights for {m} colors", calls, MAX_CALLS)
    for side, top in product(*inputs):
        incoming = edges.horizontal.short(side)
        for outgoing, bottom in outputs(incoming, top, *edges):
            yield oriented(row_type, (incoming, top, outgoing, bottom))


def _check_call(function: Callable[..., object], names: list[str]) -> None:
    """Refuse a function that cannot take the arguments that it will get."""
    try:
        signature(function, follow_wrapped=False).bind(*range(3), **dict.fromkeys(names))
    except ValueError:  # a function in C may have no signature
        pass
    except TypeError as error:
        call = ", ".join(["row_type", "vertex", "z", *(f"{name}=..." for name in names)])
        raise TypeError(
            f"weights = {getattr(function, '__name__', shown(function))} must take the arguments "
            f"({call}), but: {error}"
        ) from None


def tabulate(
    function: Callable[..., object],
    m: int,
    rows: str,
    fused: bool,
    parameters: object,
    edges: Edges,
    has_y: bool,
) -> dict[Key, dict[Vertex, object]]:
    """Return the values of a function of T-weights."""
    names = normalize_names(-1, parameters) if parameters else ()
    if any(map(is_row_name, names)):
        raise ValueError(f"parameters = {shown(parameters)} must not contain z, z1, z2, ...")
    symbols = laurent_ring(QQ, [*dict.fromkeys((*names, "z", *"y" * has_y))]).gens_dict()
    z = symbols.pop("z")
    if edges == Edges():
        calls = (m + 1) ** 2 * (4**m if fused else 4 * m)
        check_size(f"the number of calls of weights for {m} colors", calls, MAX_CALLS)
    elif not fused:
        raise ValueError("fused must not be False with horizontal, vertical or capacity")
    _check_call(function, [*symbols] if fused else [*symbols, "column_color"])
    tables = {}
    for row_type, color in product(rows, [None] if fused else range(1, m + 1)):
        extra = symbols if fused else {**symbols, "column_color": color}
        vertices = _vertices(m, row_type, color, edges)
        values = ((vertex, function(row_type, vertex, z, **extra)) for vertex in vertices)
        tables[row_type, color] = {vertex: value for vertex, value in values if value is not None}
    return tables


def _r_table(given: object, m: int, horizontal: Capacity) -> object:
    """Return an R-matrix as a table of its vertices, and anything else as it is."""
    if not isinstance(given, Matrix):
        return given
    spins = horizontal.spins(range(1, m + 1))
    n = len(spins)
    if given.dimensions() != (n * n, n * n):
        raise ValueError(
            f"a matrix in r_weights must have the size {(n * n, n * n)}, not {given.dimensions()}"
        )
    return {
        tuple(horizontal.short(spins[k]) for k in (*divmod(i, n), *divmod(j, n)[::-1])): x
        for (i, j), x in given.dict().items()
    }


def _read(name: str, tables: object, m: int, length: int, edges: Edges) -> dict[Key, Table]:
    """Return the checked nonzero entries of a user's T-tables (``length`` 1) or R-tables (2)."""
    if not isinstance(tables, Mapping) or not all(isinstance(t, Mapping) for t in tables.values()):
        example = "R" * length
        raise TypeError(
            f"{name} must have the form {{{example!r}: {{vertex: weight}}}}, not {shown(tables)}"
        )
    result: dict[Key, Table] = {}
    for key, table in tables.items():
        word, color = (key, None) if isinstance(key, str) else sequence(f"a key of {name}", key, 2)
        rows = row_types(f"a key of {name}", word, None)
        if len(rows) != length:
            raise ValueError(f"a key of {name} must name exactly {length} row types, not {word!r}")
        if color is not None:
            color = integer(f"the color in the key {key!r} of {name}", color, 1, m)
        elif length == 2 or (m == 1 and edges == Edges()):
            color = 1
        if length == 1 and color and edges != Edges():
            raise ValueError(f"the table {key!r} of {name} must be fused, as its spins are stated")
        if (rows, color) in result:
            raise ValueError(f"{name} must give the table {key!r} once, not twice")
        entries: Table = {}
        for given, value in table.items():
            place = f"the {rows} vertex {shown(given)} in {name}"
            weight = exact(f"the weight of {place}", value)
            vertex: Vertex | None
            if length == 2:
                vertex = parse_r_vertex(f"the {rows} vertex in {name}", given, m, edges.horizontal)
            else:
                vertex = parse_vertex(f"the {rows} vertex", given, m, *edges)
                vertex = vertex if color is None else in_column(vertex, color)
            if not weight:
                continue
            if vertex is None:
                raise ValueError(f"{place} must have only color {color} on its vertical edges")
            if not (conserves_r if length == 2 else conserves)(rows, vertex):
                raise ValueError(f"{place} must conserve colors or have weight 0, not {weight}")
            if vertex in entries:
                raise ValueError(f"{place} must be given once, not twice")
            entries[vertex] = weight
        result[rows, color] = entries
    return result


def _check_keys(tables: Mapping[Key, Table], m: int) -> None:
    """Refuse tables that are neither all fused nor complete for all colors."""
    t_keys = [key for key in tables if len(key[0]) == 1]
    if not t_keys:
        raise ValueError("weights must have a table for 'R' or for 'L', not none")
    fused = t_keys[0][1] is None
    for rows in sorted({rows for rows, _ in tables}):
        name = "weights" if len(rows) == 1 else "r_weights"
        colors = {color for other, color in tables if other == rows}
        if fused and colors != {None if len(rows) == 1 else 1}:
            raise ValueError(f"{name} for {rows!r} must be fused, as the first table of weights is")
        if not fused and colors != set(range(1, m + 1)):
            raise ValueError(f"{name} must have a table ({rows!r}, k) for each color k in 1..{m}")
        if not set(rows) <= {row_type for row_type, _ in t_keys}:
            raise ValueError(f"r_weights for {rows!r} must use only row types that weights has")


def _flatten(tables: Mapping[Key, Table], has_y: bool) -> tuple[Parent, Entries]:
    """Return the ring of the parameters that occur, and all weights in their flat rings."""
    values, names = {}, {1: ("z", *"y" * has_y), 2: ("z1", "z2")}
    for (rows, color), table in tables.items():
        own = names[len(rows)]
        for vertex, weight in table.items():
            label = f"the weight of the {rows} vertex {vertex}" + f" of color {color}" * bool(color)
            if any(map(is_row_name, variables(weight) - {*own})):
                allowed = " and ".join(filter(is_row_name, own))
                raise ValueError(f"{label} must have only {allowed} as row parameter, not {weight}")
            if has_y and "y" in variables(weight) - {*own}:
                raise ValueError(f"{label} must not have the column parameter y, but is {weight}")
            values[label] = weight
    reserved = [*names[1], *names[2]]
    joint, moved = parameter_ring(QQ, reserved, values, ())
    field, symbols = split_ring(joint)
    if not set(reserved) <= set(symbols):
        raise ValueError("with a column parameter, weights must not divide by a sum that has y")
    symbols = symbols[len(reserved) :]
    rings = {n: laurent_ring(field, (*symbols, *own)) for n, own in names.items()}
    weights = iter(moved.values())
    flat = {
        key: tuple(sorted((v, substitute(next(weights), rings[len(key[0])])) for v in table))
        for key, table in tables.items()
    }
    return laurent_ring(field, symbols), tuple(sorted(flat.items()))


def read_tables(
    m: int, weights: object, r_weights: object, edges: Edges, has_y: bool
) -> tuple[Parent, Entries]:
    """Return the ring of the parameters of a user's tables, and their checked nonzero entries."""
    tables = _read("weights", weights, m, 1, edges)
    if isinstance(r_weights, Mapping):
        r_weights = {key: _r_table(table, m, edges.horizontal) for key, table in r_weights.items()}
    tables.update(_read("r_weights", {} if r_weights is None else r_weights, m, 2, edges))
    _check_keys(tables, m)
    return _flatten(tables, has_y)
