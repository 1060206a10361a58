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
from sage_ice.algorithms.job import Algorithm, Job
from sage_ice.algorithms.odds import as_odds, sampler, subject
from sage_ice.algorithms.square_ice import HEIGHTS, TRIANGLES
from sage_ice.lattice.region import Configuration


def _by_transfer(job: Job) -> Callable[[], Configuration]:
    (source, steps), values = job.states.steps(), job.values
    if values is None:
        draw = sampler(steps, None, source.order)
    else:
        weigh = lambda *place: as_odds(source.weight(values, *place), values)  # noqa: E731
        draw = sampler(steps, weigh, source.order, subject(values))
    return lambda: source.configuration(draw())


def _refuse(job: Job) -> None:
    raise EmptySetError


SAMPLES = (
    Algorithm("keys", _refuse, crystal.is_empty),
    COINS,
    Algorithm("Schur process", crystal.schur_sampler, crystal.has_all_patterns),
    TRIANGLES,
    HEIGHTS,
    Algorithm("transfer", _by_transfer),
)
