"""The table of the algorithms that count states."""

from __future__ import annotations

from sage_ice.algorithms import crystal
from sage_ice.algorithms.job import Algorithm, Job, run_first
from sage_ice.lattice.states import count

_CHEAP_CUTS, _CHEAP_VERTICES = 10**6, 5 * 10**4

COUNTS = (
    Algorithm("keys", lambda job: 0, crystal.is_empty),
    Algorithm("dimension formula", crystal.dimension, crystal.has_all_patterns),
    Algorithm("transfer", lambda job: count(job.states.steps()[1])),
)


def cheap_count(job: Job) -> int | None:
    """Return the number of states, unless that takes more than a moment."""
    if any(entry.serves(job) for entry in COUNTS[:-1]):
        return run_first(COUNTS, job)
    if len(job.region.rows) * job.region.blocks > _CHEAP_VERTICES and not job.states.are_few():
        return None
    return count(job.states.steps()[1], _CHEAP_CUTS)
