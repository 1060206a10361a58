"""Exact random choices with rational odds. They follow ``set_random_seed``."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Sequence
from itertools import accumulate
from math import lcm

from sage.misc.randstate import current_randstate
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_ice.algebra.rings import terms, variables
from sage_ice.lattice.choosing import locate, pour
from sage_ice.lattice.frame import Bend, Filling, Frame
from sage_ice.lattice.rule import Move, Rule
from sage_ice.support.arguments import shown
from sage_ice.support.memory import no_collection
from sage_ice.systems.valuation import Valuation
from sage_ice.weights.base import Weight


def as_odds(weight: Weight, values: Valuation) -> Rational:
    """Return a weight as a rational number."""
    number = sum(coefficient for _, coefficient in terms(weight))
    if variables(weight) or values.ring.characteristic() or number not in QQ:
        columns = f", y = {shown(list(values.y))}" * bool(values.y)
        raise ValueError(
            f"z = {shown(list(values.given_z))}{columns} and the parameters of the model must "
            f"give rational weights to sample by, not {weight}"
        )
    return QQ(number)


def pick(shares: Sequence[Rational | int]) -> int:
    """Return a random index, with odds that are proportional to ``shares``."""
    whole = sum(shares)
    odds = [QQ(share) / whole for share in shares]
    scale = ZZ.prod(odd.denominator() for odd in odds)
    return locate([odd * scale for odd in odds], ZZ.random_element(scale))[0]


def by_coins(rule: Rule, frame: Frame, values: Valuation) -> Filling | None:
    """
    Return a state drawn with one coin for each vertex, or ``None`` if that has another law.

    The weights must be stochastic, all inputs given and all outputs free.
    """
    entries = [end for end in frame.entries if end is not None and not isinstance(end, Bend)]
    weights = values.weights
    given = len(entries) == len(frame.rows) and not frame.top.free
    free = len(frame.bottom.free) == frame.blocks and set(frame.exits) == {None}
    if not (weights.stochastic and given and free):
        return None
    below = current_randstate().python_random().randrange
    kinds: dict[int, tuple[int, ...]] = {}  # of each tuple of moves, which the rule keeps alive
    coins: dict[tuple[int, int, tuple[int, ...]], list[int]] = {}

    def formulas(row: int, moves: Sequence[Move]) -> list[Weight]:
        return [weights.t_weight(frame.rows[row], vertex) for _, _, vertex in moves]

    def mint(row: int, block: int, moves: Sequence[Move]) -> list[int]:
        odds = [as_odds(values.specialized(f, row, block), values) for f in formulas(row, moves)]
        if min(odds) < 0:
            raise ValueError(
                f"z = {shown(list(values.z))} must give probabilities in row {row + 1}, "
                f"not {min(odds)}"
            )
        scale = lcm(*(int(odd.denominator()) for odd in odds))
        return list(accumulate(int(odd * scale) for odd in odds))

    def toss(row: int, block: int, moves: Sequence[Move]) -> Move:
        kind = kinds.get(id(moves))
        if kind is None:
            kind = kinds[id(moves)] = tuple(map(id, formulas(row, moves)))
        key = row, block * weights.has_y, kind
        ends = coins.get(key)
        if ends is None:
            ends = coins[key] = mint(row, block, moves)
        return moves[bisect(ends, below(ends[-1]))]

    # Whether parameters are refused must not depend on how the coins fall.
    for row, row_type in enumerate(frame.rows):
        for side, top in (((1,), ()), ((), (1,))):
            toss(row, 0, rule.moves(row_type, frame.horizontal.short(side), top))
    with no_collection():
        return pour(rule, frame, entries, toss)
