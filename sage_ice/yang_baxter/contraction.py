"""
Sparse contraction: the states of a few vertices that share edges.

Edges are named by single letters. Only admissible vertices are ever multiplied, so the work is
proportional to the number of partial states and not to the number of choices of spins.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from sage.structure.element import Element

from sage_ice.models.vertices import Spin
from sage_ice.models.weights import Table

Spins = tuple[Spin, ...]


class Factor(NamedTuple):
    """A vertex of a diagram: its name in print, the letters of its edges and its weights."""

    name: str
    edges: str
    table: Table


def _picker(edges: str, wanted: Sequence[str]) -> Callable[[Spins], Spins]:
    """Return the function that takes the spins of ``wanted`` from those of ``edges``."""
    places = [edges.index(edge) for edge in wanted]
    if len(places) > 1:
        return itemgetter(*places)
    return lambda spins: tuple(spins[place] for place in places)


def _attach(
    partial: Iterator[tuple[Spins, Element]], edges: str, factor: Factor
) -> Iterator[tuple[Spins, Element]]:
    """Extend states on ``edges`` by a vertex in all ways; its spins follow those of the state."""
    shared = [edge for edge in factor.edges if edge in edges]
    of_vertex, of_state = _picker(factor.edges, shared), _picker(edges, shared)
    fitting = defaultdict(list)
    for vertex, weight in factor.table.items():
        fitting[of_vertex(vertex)].append((vertex, weight))
    for spins, product in partial:
        for vertex, weight in fitting.get(of_state(spins), ()):
            yield spins + vertex, weight if product is None else product * weight


def states(
    factors: Sequence[Factor], wanted: str, fixed: Mapping[str, Spin] | None = None
) -> Iterator[tuple[Spins, Element]]:
    """
    Iterate over the states with some ``fixed`` edges, as the spins of ``wanted`` and a weight.

    EXAMPLES::

        sage: from sage_ice.yang_baxter.contraction import Factor, states
        sage: table = {(0, 0): 2, (0, 1): 3, (1, 1): 5}
        sage: chain = [Factor("A", "ai", table), Factor("A", "ib", table)]
        sage: list(states(chain, "aib", {"b": 1}))
        [((0, 0, 1), 6), ((0, 1, 1), 15), ((1, 1, 1), 25)]
    """
    fixed = fixed or {}
    edges = "".join(fixed)
    partial: Iterator[tuple[Spins, Element]] = iter([(tuple(fixed.values()), None)])
    for factor in factors:
        partial = _attach(partial, edges, factor)
        edges += factor.edges
    pick = _picker(edges, wanted)
    return ((pick(spins), weight) for spins, weight in partial)


def contract(factors: Sequence[Factor], boundary: str) -> dict[Spins, Element]:
    """
    Return the sums over the inner edges, for all spins on ``boundary`` that have a state.

    EXAMPLES::

        sage: from sage_ice.yang_baxter.contraction import Factor, contract
        sage: table = {(0, 0): 2, (0, 1): 3, (1, 1): 5}
        sage: contract([Factor("A", "ai", table), Factor("A", "ib", table)], "ab")
        {(0, 0): 4, (0, 1): 21, (1, 1): 25}
    """
    sums: dict[Spins, Element] = {}
    for spins, weight in states(factors, boundary):
        sums[spins] = sums[spins] + weight if spins in sums else weight
    return sums
