"""
The table of the algorithms for exact random states, which follow ``set_random_seed``.

The law is uniform if the job has no values. Each entry returns a function that draws one state, so
that many samples share their preparation.
"""

from __future__ import annotations

from collections.abc import Callable

from sage.categories.sets_cat import EmptySetError

from sage_ice.algorithms import crystal
from sage_ice.algorithms.coins import COINS
from sage_ice.algorithms.job import Algorithm, Job, is_system
from sage_ice.algorithms.monotone import is_quick, uniform_levels
from sage_ice.algorithms.odds import as_odds, sampler, subject
from sage_ice.lattice.frame import Filling, column_colors, conserves_colors, to_columns
from sage_ice.weights.spins import ONE


def _is_square_ice(job: Job) -> bool:
    """Return whether the states are monotone triangles, and too many to count quickly."""
    frame, weights = job.frame, job.weights
    colors = set(column_colors(frame.top.level, frame.m))
    if job.values is not None or not (is_system(frame) and conserves_colors(frame)):
        return False
    if len(colors) != 1 or weights.horizontal != ONE or weights.vertical.repeats:
        return False
    inputs = [(side, top) for side in (0, *colors) for top in ((), tuple(colors))]
    moves = job.states.rule.moves
    return is_quick(tuple(column // frame.m for column in frame.top.level)) and all(
        sum(len(moves(row, *pair)) for pair in inputs) == 6 for row in set(frame.rows)
    )


def _by_triangles(job: Job) -> Callable[[], Filling]:
    m, top, entries = job.frame.m, job.frame.top.level, job.frame.entries

    def draw() -> Filling:
        triangle = uniform_levels(tuple(column // m for column in top))
        levels = [to_columns(row, column_colors(top, m), m) for row in triangle]
        return tuple(zip(levels, entries, (*levels[1:], ())))

    return draw


def _by_transfer(job: Job) -> Callable[[], Filling]:
    (source, steps), values = job.states.steps(), job.values
    if values is None:
        draw = sampler(steps, None, source.order)
    else:
        weigh = lambda *place: as_odds(source.weight(values, *place), values)  # noqa: E731
        draw = sampler(steps, weigh, source.order, subject(values))
    return lambda: source.filling(draw())


def _refuse(job: Job) -> None:
    raise EmptySetError


SAMPLES = (
    Algorithm("keys", _refuse, crystal.is_empty),
    COINS,
    Algorithm("Schur process", crystal.schur_sampler, crystal.has_all_patterns),
    Algorithm("coupling from the past", _by_triangles, _is_square_ice),
    Algorithm("transfer", _by_transfer),
)
