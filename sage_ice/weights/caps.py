"""
The caps of types B and C: the only place where their weights are written.

A cap joins the right end of an R row at `z` to that of an L row at `1/z`. Its entry ``(a, b)`` is
the weight with which ``a`` arrives and ``b`` goes back. With `2n` colors, `c` with a bar is
`2n + 1 - c`. These tables are not in the paper: they solve the reflection equation.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from sage.structure.parent import Parent

from sage_ice.algebra.division import divides, quotient
from sage_ice.algebra.parameters import Rounding
from sage_ice.algebra.rings import laurent_ring, power, split_ring, substitute
from sage_ice.weights.base import Weight, Weights
from sage_ice.weights.family import CrystalWeights, IwahoriWeights, WeightsAtZero
from sage_ice.weights.spins import Spin

Pair = tuple[Spin, Spin]


class CapWeights(NamedTuple):
    """
    The nonzero weights of a cap, as ``numerators`` over one ``denominator``.

    They lie in a Laurent ``ring`` with the parameters of the model, those of the cap, and last
    ``z``. The lattice lacks its last ``cut`` columns. Only a built-in cap has a ``letter``.
    """

    ring: Parent
    numerators: tuple[tuple[Pair, Weight], ...]
    denominator: Weight
    cut: int = 0
    letter: str | None = None
    rounding: Rounding = Rounding()

    def parameters(self) -> Parent:
        """Return the ring of all parameters but ``z``."""
        field, names = split_ring(self.ring)
        return laurent_ring(field, names[:-1])


def _colored(
    m: int, cut: bool, v: Weight, z: Weight, p: Weight, q: Weight, r: Weight
) -> tuple[dict[Pair, Weight], Weight]:
    """Return the numerators and the denominator of the cap `K[p, q, r]` of Iwahori ice."""
    f = z**2 - v
    table: dict[Pair, Weight] = {(0, 0): p * power(z, -1) + q + r * z}
    for c in range(1, m + 1):
        big = 2 * c > m
        table[c, m + 1 - c] = f if big else -p * r * f
        table[c, c] = (p + v * r) * z + q * (v if big != cut else z**2)
    return table, f


def _diagonal(v: Weight, z: Weight, t: int) -> tuple[dict[Pair, Weight], Weight]:
    """Return the numerators and the denominator of the cap of Iwahori ice with one color."""
    return {(0, 0): 1 + t * z, (1, 1): z**2 + t * v * z}, z**2


def has_caps(weights: Weights) -> bool:
    """Return whether these are weights of Iwahori or crystal ice without column parameters."""
    return type(weights) in (IwahoriWeights, WeightsAtZero, CrystalWeights) and not weights.has_y


def built_in_cap(weights: Weights, letter: str) -> CapWeights:
    """Return the cap of type ``"B"`` or ``"C"`` of weights that have caps, and 1 or `2n` colors."""
    m, ring, z = weights.m, weights.t_ring, weights.z
    v, one, zero = substitute(weights.iwahori_v, ring), ring.one(), ring.zero()
    cut = letter == "C" and m > 1 and not isinstance(weights, CrystalWeights)
    if m == 1:
        table, f = _diagonal(v, z, int(letter == "B"))
    elif letter == "B":
        table, f = _colored(m, cut, v, z, -v, 1 - v, one)
    elif cut:
        table, f = _colored(m, cut, v, z, -v, zero, one)
    else:
        table, f = _colored(m, cut, v, z, zero, one, zero)
    return cap_weights(table, f, m // 2 * cut)._replace(letter=letter)


def cap_weights(numerators: Mapping[Pair, Weight], denominator: Weight, cut: int) -> CapWeights:
    """Return the cap with these quotients, without the denominator if that cancels everywhere."""
    ring = denominator.parent()
    table = [(pair, numerators[pair]) for pair in sorted(numerators) if numerators[pair]]
    if all(divides(denominator, weight) for _, weight in table):
        table = [(pair, quotient(weight, [denominator])) for pair, weight in table]
        denominator = ring.one()
    return CapWeights(ring, tuple(table), denominator, cut)
