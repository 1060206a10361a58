r"""
Sequences of Demazure and Hecke operators, for any root datum.

Let `a` be the monomial of a simple root and `s` its reflection, on `z^\rho` times a function. The
exchange relation says that `T = \frac{a - v}{a - 1} (1 - s) - 1` turns a decreasing pair of exit
colors into an increasing one, and `U = v T^{-1} = T + 1 - v` does the opposite up to a factor `v`.
The Demazure operator `P` is `U` at `v = 0`, and `F` multiplies by `1 - v/a` for each of several
roots. The sum `S` of `T_w` over a parabolic subgroup is `F` after the `P` of its longest element.

The order of the operations suits polynomials, which grow from the first one on, if the ``labels``
of the weight are given. Otherwise it suits numbers, where the work grows from the last one back.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import combinations, groupby
from operator import itemgetter, sub
from typing import Any, NamedTuple, TypeVar

from sage_ice.algebra.root_data import RootDatum, root_datum
from sage_ice.support.progress import progress

Operation = tuple[str, Any]  # "T", "U" or "P" and a node, "F" and some roots, or "S" and some nodes
Labels = Sequence[int] | None

_Key = TypeVar("_Key")
_State = TypeVar("_State")


class Plan(NamedTuple):
    """The operations to apply to a monomial, and a final power of ``v``."""

    operations: tuple[Operation, ...]
    exponent: int = 0


def reordered(datum: RootDatum, word: Sequence[int], labels: Labels) -> Sequence[int]:
    """Return the reduced word of the same element that suits polynomials or numbers."""
    if len(word) < 3:
        return word
    rho = [1] * datum.rank
    if labels is None:
        return datum.to_dominant(datum.reflect(word, rho), datum.chain())[::-1]
    return datum.to_dominant(datum.reflect(word[::-1], rho), datum.chain(labels))


def shortest(datum: RootDatum, word: Sequence[int], labels: Sequence[int]) -> Sequence[int]:
    """Return a shortest word that does to a dominant weight what this one does."""
    return datum.to_dominant(datum.reflect(word, labels), datum.chain())[::-1]


def coset_plan(
    datum: RootDatum, word: Sequence[int], joined: Collection[int], labels: Labels
) -> Plan:
    """Return the sum of `T_u` over the coset of a word by the subgroup of the nodes ``joined``."""
    if joined:
        word = shortest(datum, word, [int(i not in joined) for i in range(datum.rank)])
    steps = [("T", i) for i in reordered(datum, word, labels)]
    return Plan((*[("S", tuple(sorted(set(joined))))] * bool(joined), *steps))


def factored(datum: RootDatum, plan: Plan, labels: Labels) -> Plan:
    """Return a plan with each `S` in product form, which holds for no cover but the trivial one."""
    operations: list[Operation] = []
    for kind, nodes in plan.operations:
        if kind == "S":
            chain = sorted(nodes, key=datum.chain(labels).index)
            longest = datum.to_dominant([-1] * datum.rank, chain)
            operations += [("P", i) for i in (longest[::-1] if labels is None else longest)]
            operations.append(("F", datum.positive_roots(nodes)))
        else:
            operations.append((kind, nodes))
    return Plan(tuple(operations), plan.exponent)


def _exchanges(source: Sequence[int], target: Sequence[int], labels: Labels) -> list[int]:
    """Return a shortest word from one order of colors to another; equal ones keep their order."""
    if labels is None:
        source, target = target, source
    datum, indices = root_datum("A", len(source)), range(len(source))
    places = [0] * len(source)
    for i, j in zip(*(sorted(indices, key=order.__getitem__) for order in (source, target))):
        places[i] = j
    word = datum.to_dominant([*map(sub, places[1:], places)], datum.chain(labels))
    return word[::-1] if labels is None else word


def color_plan(
    top_colors: Sequence[int],
    sigma: Sequence[int] | None,
    labels: Labels = None,
    *,
    shared: bool = False,
    at_zero: bool = False,
) -> Plan:
    """
    Return the plan of type A for these exit colors, or for the sum over all of them.

    Equal colors are first told apart, then brought together and summed over, and then moved to
    their exits. They gather near their exits, which takes the fewest steps, or else in decreasing
    order: if the plan is ``shared`` with other exit colors, or ``at_zero``, that is for `v = 0`,
    whose final power must not be negative.
    """
    colors = list(top_colors)
    if sigma is None:  # the sum of all T_w absorbs each U_i
        return Plan((("S", tuple(range(len(colors) - 1))),) * (len(colors) > 1))
    operations: list[Operation] = []
    exponent = sum(a < b for a, b in combinations(colors, 2))

    def move_to(target: Sequence[int]) -> None:
        nonlocal exponent
        for i in _exchanges(colors, target, labels):
            operations.append(("T" if colors[i] > colors[i + 1] else "U", i))
            exponent -= colors[i] < colors[i + 1]
            colors[i], colors[i + 1] = colors[i + 1], colors[i]

    if len(set(sigma)) < len(sigma):
        places: dict[int, list[int]] = {}
        for i, color in enumerate(sigma):
            places.setdefault(color, []).append(i)
        if shared or at_zero:
            gathered = sorted(sigma, reverse=True)
        else:
            gathered = sorted(sigma, key=lambda c: (places[c][len(places[c]) // 2], c))
        move_to(gathered)
        for _, rows in groupby(range(len(sigma)), gathered.__getitem__):
            if nodes := tuple(rows)[:-1]:
                operations.append(("S", nodes))
    move_to(sigma)
    return Plan(tuple(operations), exponent)


def signed_word(datum: RootDatum, sigma: Sequence[int]) -> Sequence[int] | None:
    """
    Return a word for `n` colors, of which `2n + 1 - k` is `-k`, if they lie in the Weyl group.
    """
    n, ambient = len(sigma), root_datum(datum.letter, len(sigma))
    weight = [n + 1 - color if color <= n else n - color for color in sigma]
    word = ambient.to_dominant(ambient.labels(weight), ambient.chain())
    return word[::-1] if ambient.act(word, weight) == list(range(n, 0, -1)) else None


def follow(
    routes: Mapping[_Key, Sequence[Operation]],
    start: _State,
    apply: Callable[[Operation, _State], _State],
) -> Iterator[tuple[_Key, _State]]:
    """Iterate over the keys of some routes and their results; a common beginning is done once."""
    items = sorted(routes.items(), key=itemgetter(1))
    shared = [
        next((n for n, (x, y) in enumerate(zip(route, after)) if x != y), len(route))
        for (_, route), (_, after) in zip(items, items[1:])
    ]
    wanted = set(shared)
    kept = {0: start}
    for (key, route), done in progress(zip(items, [0, *shared]), "exit colors", len(items)):
        state = kept[done]
        for length in progress(range(done + 1, len(route) + 1), "operators"):
            state = apply(route[length - 1], state)
            if length in wanted:
                kept[length] = state
        yield key, state
