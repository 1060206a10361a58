"""The checks behind ``yang_baxter`` and ``inversion_relation``."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

from sage_ice.models.weights import Table
from sage_ice.support.rings import total
from sage_ice.yang_baxter.contraction import Equation, Factor, states
from sage_ice.yang_baxter.diagrams import check_inputs, placed, rrr, rtt, vertex_colors
from sage_ice.yang_baxter.report import Report

if TYPE_CHECKING:
    from sage_ice.models.model import Model


def yang_baxter_report(model: Model, rows: str, fused: bool) -> Report:
    """
    Return the report on the RTT equation for two row types, or the RRR equation for three.

    EXAMPLES::

        sage: from sage_ice import *
        sage: IwahoriIce(2).yang_baxter("RR", fused=True)  # indirect doctest
        The fused RTT equation RR of Iwahori ice with 2 colors holds (140 boundaries with a nonzero
        side)
    """
    colors = vertex_colors(model, fused)
    check_inputs(model, fused, len(rows), vertical=len(rows) == 2)
    if len(rows) == 2:
        return Report(model, "RTT", rows, fused, {k: rtt(model, rows, k, fused) for k in colors})
    return Report(model, "RRR", rows, fused, {k: rrr(model, rows, k) for k in colors})


def _inversion(model: Model, rows: str, color: int) -> Equation:
    """Return the equation between a product of two R-vertices and a multiple of the identity."""
    ring = model._ring(2)
    left = (
        Factor(f"R_{rows}", "abij", placed(model, model._r_table(rows, color), 2, (2, 1))),
        Factor(f"R_{rows[::-1]}", "jicd", model._r_table(rows[::-1], color)),
    )
    scalar = total((weight for _, weight in states(left, "", dict.fromkeys("abcd", 0))), ring)
    pairs = product(range(model._m + 1), repeat=2)
    identity: Table = {(a, b, b, a): scalar for a, b in pairs} if scalar else {}
    return Equation("abcd", left, (Factor("C", "abcd", identity),))


def inversion_report(model: Model, rows: str, fused: bool) -> Report:
    """
    Return the report on the inversion relation, which is false if its scalar is zero.

    EXAMPLES::

        sage: from sage_ice import *
        sage: CrystalIce(2).inversion_relation("LR")  # indirect doctest
        The fused inversion relation LR of Crystal ice with 2 colors fails: the scalar C is 0
    """
    check_inputs(model, fused, 2, vertical=False)
    equations = {k: _inversion(model, rows, k) for k in vertex_colors(model, fused)}
    singular = not all(equation.right[0].table for equation in equations.values())
    return Report(model, "RR", rows, fused, equations, "the scalar C is 0" if singular else None)
