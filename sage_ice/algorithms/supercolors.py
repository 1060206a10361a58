r"""
The sums of systems with supercolors, as values of metaplectic Demazure-Lusztig operators.

The left-right duality makes all rows move right. Then `z^\rho T_i z^{-\rho}` exchanges the exit
colors of two rows, and the supercolors `\theta` pick the terms whose exponents are `\theta` modulo
`n`. Nothing here may be used to check any of this.
"""

from __future__ import annotations

from typing import Any

from sage_ice.algebra.rings import power, product
from sage_ice.algebra.root_data import root_datum
from sage_ice.algorithms.exchange import lists_only_states, right_moving_order
from sage_ice.algorithms.job import Algorithm, Job, exit_colors, is_system
from sage_ice.lattice.frame import column_colors, conserves_colors
from sage_ice.operators.metaplectic import MetaplecticSums
from sage_ice.operators.plans import color_plan
from sage_ice.support.tuples import all_sigmas
from sage_ice.weights.base import Weight


def _supercolors(job: Job) -> dict[int, int]:
    """Return the supercolors that are given at the entries, by their rows."""
    entries = enumerate(job.frame.entries)
    return {row: ~entry for row, entry in entries if isinstance(entry, int) and entry < 0}


def _serves(job: Job) -> bool:
    frame = job.frame
    if not (job.weights.gauss_sums and frame.rows):
        return False
    given = _supercolors(job)
    entries = tuple(0 if row in given else entry for row, entry in enumerate(frame.entries))
    return is_system(frame._replace(entries=entries))


def _obstacle(job: Job) -> str | None:
    z, ring = job.values.z, job.values.ring
    if reason := lists_only_states(job):
        return reason
    if not all(x.is_unit() for x in z):
        return f"the operators divide by z, and not all of {list(z)} are units"
    if _supercolors(job):
        symbols = set(ring.gens()) if ring is job.weights.ring(len(z)) else set()
        if set(z) != symbols - {*ring.gens()[: len(job.weights.names)]}:
            return "the supercolors pick terms by their exponents, so z must be the symbols"
    return None


def _part(job: Job, Z: Weight) -> Weight:
    """Return the terms whose exponents are the given supercolors."""
    ring, n = job.values.ring, job.weights.period
    wanted = [(ring.gens().index(job.values.z[row]), s) for row, s in _supercolors(job).items()]
    if not wanted:
        return Z
    return ring({e: c for e, c in Z.dict().items() if all(e[k] % n == s for k, s in wanted)})


def _run(job: Job) -> dict[tuple[int, ...], Weight] | None:
    frame, values = job.frame, job.values
    if _obstacle(job):
        return None
    if not conserves_colors(frame):
        return {}
    ring, order, r = values.ring, right_moving_order(frame.rows), len(frame.rows)
    top, z = column_colors(frame.top.level, frame.m), [values.z[i] for i in order]
    rho = range(r - 1, -1, -1)
    shape = [column // frame.m - k for column, k in zip(frame.top.level, rho)]
    gauss = list(map(values.constant, job.weights.gauss_sums))
    sums = MetaplecticSums(root_datum("A", r), shape, gauss, z)
    sigmas: Any = {s: s for s in all_sigmas(top)} if job.keyed else {(): exit_colors(frame)}
    plans = {
        key: color_plan(top, sigma and [sigma[i] for i in order], sums.labels, shared=job.keyed)
        for key, sigma in sigmas.items()
    }
    shift = product(map(power, z, rho), ring)
    left = (power(x, -frame.blocks) for x, row in zip(values.z, frame.rows) if row == "L")
    back = product(left, ring)
    return {
        key: values.rounding(product([back, _part(job, product([shift, Z], ring))], ring))
        for key, Z in sums.each(plans).items()
    }


METAPLECTIC_EXCHANGE = Algorithm("exchange", _run, _serves, _obstacle)
