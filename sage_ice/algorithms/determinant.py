"""The sum of the six-vertex model with domain walls, by the Izergin-Korepin determinant."""

from __future__ import annotations

from sage_ice.algebra.rings import variables
from sage_ice.algebra.values import specialize
from sage_ice.algorithms.job import Algorithm, Job, exit_colors, is_system
from sage_ice.lattice.region import column_colors
from sage_ice.operators.closed import izergin_korepin
from sage_ice.weights.base import Weight


def _serves(job: Job) -> bool:
    region = job.region
    if not (hasattr(job.weights, "six_vertex_t") and is_system(region)):
        return False
    # The weights for given inputs add up to z - t*y, so free exit colors sum to one color.
    colors, sigma = column_colors(region.top.level, region.m), exit_colors(region)
    return (sigma is None or len({*colors, *sigma}) == 1) and region.blocks == len(colors) > 0


def _t(job: Job) -> Weight:
    return specialize(job.weights.six_vertex_t, job.values.ring)  # type: ignore[attr-defined]


def _obstacle(job: Job) -> str | None:
    if job.keyed:
        return "it gives one sum, and not one for each sigma"
    if len(set().union(*map(variables, (_t(job), *job.values.z, *job.values.y)))) > 1:
        return "with several symbols, its minors are far longer than the sums of partial states"
    return None


def _run(job: Job) -> dict[tuple[()], Weight] | None:
    values = job.values
    Z = None if _obstacle(job) else izergin_korepin(values.z, values.y, _t(job))
    return None if Z is None else {(): values.rounding(Z)}


DETERMINANT = Algorithm("determinant", _run, _serves, _obstacle)
