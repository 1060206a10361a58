"""The law that weights give to the states of a contraction: samples and probabilities."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.categories.sets_cat import EmptySetError
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_ice.algebra.division import quotient
from sage_ice.algebra.rings import split_ring, terms, variables
from sage_ice.algorithms.job import Specialized
from sage_ice.lattice.arithmetic import Arithmetic, Integers, Steps, Weigh
from sage_ice.lattice.completions import Completions, Keys
from sage_ice.lattice.diagram import Diagram, Key
from sage_ice.lattice.states import ranks
from sage_ice.lattice.steps import Contraction
from sage_ice.support.arguments import shown
from sage_ice.support.memory import no_collection
from sage_ice.weights.base import Weight


def subject(values: Specialized) -> str:
    """Return the parameters as the subject of an error message."""
    return f"z = {shown(list(values.given_z))}" + f", y = {shown(list(values.y))}" * bool(values.y)


def as_odds(weight: Weight, values: Specialized) -> Rational:
    """Return a weight as a rational number."""
    if weight.parent() is QQ:
        return weight
    number = sum(coefficient for _, coefficient in terms(weight))
    if variables(weight) or values.ring.characteristic() or number not in QQ:
        raise ValueError(
            f"{subject(values)} and the parameters of the model must give rational weights to "
            f"sample by, not {weight}"
        )
    return QQ(number)


@no_collection()
def sampler(steps: Steps, odds: Weigh | None, order: Any, what: str = "") -> Callable[[], Keys]:
    """
    Return a function that draws the keys of a state, by its rational ``odds`` or uniformly.

    Errors in the odds are blamed on ``what``.
    """
    kept, signs = list(steps), set()
    if kept and not kept[-1][1].after:
        raise EmptySetError
    if odds is None:
        completions = ranks(kept, order)
    else:

        def size(label: Any, key: Key) -> Rational:
            signs.add((weight := odds(label, key)) < 0)
            return abs(weight)

        completions = Completions(kept, Integers(size), order)
        if not completions.total:
            raise ValueError(f"{what} must give some state a nonzero weight")
        if True in signs and abs(Integers(odds).total(kept)[0]) != Integers(size).total(kept)[0]:
            raise ValueError(f"{what} must give the states weights of one sign, not of both")
    return lambda: completions.unrank(int(ZZ.random_element(completions.total)))


@no_collection()
def edge_laws(
    diagram: Diagram, weigh: Weigh | None, ring: Parent, what: str
) -> dict[int, dict[Any, Weight]]:
    """
    Return the nonzero probabilities of the spins of each edge, uniformly or by weights in ``ring``.

    One pass back gives the sums behind each vertex, and one pass forward those before it.
    """
    steps = list(Contraction(diagram))
    if steps and not steps[-1][1].after:
        raise EmptySetError
    is_rational = weigh is None or ring is QQ or ring is ZZ
    if weigh is None:
        completions = ranks(steps, None)
    else:
        arithmetic = Integers(weigh) if is_rational else Arithmetic(ring.one(), weigh)
        completions = Completions(steps, arithmetic, None)
    whole = ZZ(completions.total) if is_rational else ring(completions.total)
    if not whole:
        raise ValueError(f"{what} must give a nonzero partition function to have probabilities")

    def share(part: Any) -> Weight:
        if is_rational:
            return ZZ(part) / whole
        return quotient(ring(part), [whole]) if split_ring(ring)[1] else part / whole

    laws: dict[int, dict[Any, Weight]] = {}
    for node, sums in zip(diagram.nodes, completions.marginals()):
        for leg, edge in enumerate(node.edges):
            if edge not in laws:
                parts: dict[Any, Any] = {}
                for key, part in sums.items():
                    parts[key[leg]] = parts.get(key[leg], 0) + part
                laws[edge] = {spin: share(part) for spin, part in parts.items() if part}
    return laws
