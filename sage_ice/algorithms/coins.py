"""Random states of a stochastic model with given inputs and free outputs, vertex by vertex."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Sequence
from itertools import accumulate
from math import lcm
from typing import Any

from sage.misc.randstate import current_randstate

from sage_ice.algorithms.job import Algorithm, Job
from sage_ice.algorithms.odds import as_odds, subject
from sage_ice.lattice.frame import Bend, Filling, to_level, to_spins
from sage_ice.lattice.rule import Move
from sage_ice.support.memory import no_collection
from sage_ice.support.progress import progress


def _serves(job: Job) -> bool:
    frame = job.frame
    given = not any(end is None or isinstance(end, Bend) for end in frame.entries)
    free = len(frame.bottom.free) == frame.blocks and set(frame.exits) == {None}
    return (
        job.values is not None and job.weights.stochastic and given and free and not frame.top.free
    )


def _sampler(job: Job) -> Callable[[], Filling]:
    frame, weights, values, rule = job.frame, job.weights, job.values, job.states.rule
    kinds: dict[int, tuple[int, ...]] = {}  # of each tuple of moves, which the rule keeps alive
    coins: dict[tuple[int, int, tuple[int, ...]], list[int]] = {}

    def coin(row: int, block: int, moves: Sequence[Move]) -> list[int]:
        """Return the cumulative odds of the moves, as integers."""
        kind = kinds.get(id(moves))
        if kind is None:
            formulas = (weights.t_weight(frame.rows[row], vertex) for _, _, vertex in moves)
            kind = kinds[id(moves)] = tuple(map(id, formulas))
        key = row, block * weights.has_y, kind
        if key not in coins:
            odds = [as_odds(values.vertex_weight(row, block, move[2]), values) for move in moves]
            if min(odds) < 0:
                raise ValueError(
                    f"{subject(values)} must give probabilities in row {row + 1}, not {min(odds)}"
                )
            scale = lcm(*(int(odd.denominator()) for odd in odds))
            coins[key] = list(accumulate(int(odd * scale) for odd in odds))
        return coins[key]

    @no_collection()
    def draw() -> Filling:
        below, crossings = current_randstate().python_random().randrange, []
        above, spins = frame.top.level, to_spins(frame.top.level, frame.m)
        upright = [spins.get(block, ()) for block in range(frame.blocks)]
        for row, row_type in enumerate(progress(list(frame.rows), "rows")):
            carried: Any = frame.entries[row]
            for block in range(frame.blocks)[:: -1 if row_type == "R" else 1]:
                moves = rule.moves(row_type, carried, upright[block])
                ends = coin(row, block, moves) if len(moves) > 1 else None
                carried, upright[block], _ = moves[bisect(ends, below(ends[-1])) if ends else 0]
            level = to_level(enumerate(upright), frame.m)
            crossings.append((above, frame.entries[row], level))
            above = level
        return tuple(crossings)

    # Whether parameters are refused must not depend on how the coins fall.
    for row, row_type in enumerate(frame.rows):
        for side, top in (((1,), ()), ((), (1,))):
            coin(row, 0, rule.moves(row_type, frame.horizontal.short(side), top))
    return draw


COINS = Algorithm("coins", _sampler, _serves)
