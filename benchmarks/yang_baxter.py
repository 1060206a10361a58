"""
Time the 12 auxiliary Yang-Baxter equations of the symbolic family beside the usual script.

The usual script loops over all boundary and inner spins and multiplies in the fraction field. It
is handed its weights ready made, while our time includes computing them. Run::

    sage -python benchmarks/yang_baxter.py [--colors 3] [--large 8]
"""

from __future__ import annotations

import argparse
import gc
from collections.abc import Sequence
from itertools import product
from time import process_time
from typing import Any

from sage_ice import ColoredIce

EQUATIONS = ["".join(rows) for n in (2, 3) for rows in product("RL", repeat=n)]


def dense_weights(M: Any, rows: str, k: int) -> list[dict[tuple[int, ...], Any]]:
    """Return the weights of the vertices R, S, T and the last R, zeros included."""
    ring, m = M.ring(3), M.number_of_colors()
    field, z = ring.polynomial_ring().fraction_field(), ring.gens()[-3:]
    spins = range(m + 1)

    def r(i: int, j: int, color: int) -> dict[tuple[int, ...], Any]:
        vertices = product(spins, repeat=4)
        return {v: M.r_weight(rows[i] + rows[j], v, z[i], z[j], color) for v in vertices}

    def t(i: int) -> dict[tuple[int, ...], Any]:
        return {v: M.vertex_weight(rows[i], v, z[i], k) for v in product(spins, (0, k), repeat=2)}

    if len(rows) == 2:
        tables = [r(0, 1, k), t(0), t(1), r(0, 1, k % m + 1)]
    else:
        tables = [r(0, 1, k), r(0, 2, k), r(1, 2, k), r(0, 1, k)]
    return [{v: field(str(weight)) for v, weight in table.items()} for table in tables]


def nested_loops(tables: Sequence[Any], H: Sequence[int], V: Sequence[int]) -> tuple[bool, list]:
    """Return whether an equation holds, and the boundaries with a nonzero side."""
    R, S, T, U = tables
    inner = list(product(H, H, V))
    holds, boundaries = True, []
    for a, b, c, d, e, f in product(H, H, V, H, H, V):
        left = sum(R[a, b, i, j] * S[i, c, d, n] * T[j, n, e, f] for i, j, n in inner)
        right = sum(T[b, c, l, n] * S[a, n, p, f] * U[p, l, d, e] for p, l, n in inner)
        holds &= left == right
        if left or right:
            boundaries.append((a, b, c, d, e, f))
    return holds, boundaries


def ours(m: int) -> tuple[float, dict[str, Any]]:
    """Return the time of all equations and their reports, which must be true."""
    gc.collect()  # what Sage left from starting up
    start = process_time()
    reports = {rows: ColoredIce(m).yang_baxter(rows) for rows in EQUATIONS}
    seconds = process_time() - start
    if not all(reports.values()):
        raise SystemExit(f"an equation fails for m = {m}")
    count = sum(report.number_of_boundaries() for report in reports.values())
    print(f"m = {m}: sage_ice {seconds:.3f} s, {count} boundaries with a nonzero side", flush=True)
    return seconds, reports


def main() -> None:
    """Run the comparison and print processor times."""
    parser = argparse.ArgumentParser(description="Time the Yang-Baxter equations.")
    parser.add_argument("--colors", type=int, default=3, help="m of the comparison")
    parser.add_argument("--large", type=int, default=8, help="m of a run of sage_ice alone")
    options = parser.parse_args()
    m = options.colors
    seconds, reports = ours(m)
    usual = 0.0
    for rows, k in product(EQUATIONS, range(1, m + 1)):
        tables, spins = dense_weights(ColoredIce(m), rows, k), range(m + 1)
        start = process_time()
        result = nested_loops(tables, spins, (0, k) if len(rows) == 2 else spins)
        usual += process_time() - start
        if result != (True, reports[rows].boundaries(k)):
            raise SystemExit(f"the two computations disagree on {rows} with vertex color {k}")
    print(f"m = {m}: nested loops {usual:.1f} s, same results, ratio {usual / seconds:.0f}")
    ours(options.large)


if __name__ == "__main__":
    main()
