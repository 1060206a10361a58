r"""
Metaplectic Whittaker functions, their sums over patterns, and the passage to Iwahori ice.

In the first three functions the variable ``zi`` is an `n`-th root of the parameter of row `i`.
"""

from __future__ import annotations

from math import prod
from typing import Any

from sage.combinat.gelfand_tsetlin_patterns import GelfandTsetlinPatterns
from sage.structure.element import Element

from sage_ice.crystal.triangles import Triangle, check_interlacing, read_rows
from sage_ice.models.iwahori import IwahoriIce
from sage_ice.models.metaplectic import MetaplecticIce
from sage_ice.support.arguments import MAX_DEGREE, check_decreasing, integers, sequence, shown
from sage_ice.support.rings import power, substitute, terms, total
from sage_ice.support.values import in_ring
from sage_ice.systems.boundary import over_rho, right_moving_order
from sage_ice.systems.system import System


def _pattern_weight(model: MetaplecticIce, triangle: Triangle, row_type: str) -> Element:
    """Return the coefficient of a strict pattern times its monomial."""
    ring, v = model.ring(len(triangle)), model.v()
    coefficient = v.parent().one()
    for above, row in zip(triangle, triangle[1:]):
        if row_type == "R":  # the Delta rule is the mirror image of the Gamma rule
            above, row = tuple(-x for x in reversed(above)), tuple(-x for x in reversed(row))
        e = 0
        for j in reversed(range(len(row))):
            e += row[j] - above[j + 1]
            if row[j] == above[j]:
                coefficient *= model.g(e)
            elif row[j] != above[j + 1]:
                coefficient *= 0 if e % model._m else 1 - v
    sums = [*map(sum, triangle), 0]
    z = ring.gens()[-len(triangle) :] if triangle else ()
    return prod(
        (x ** (a - b) for x, a, b in zip(z, sums, sums[1:])), start=substitute(coefficient, ring)
    )


def gelfand_tsetlin_weight(
    pattern: Any, n: int, row_type: str = "Gamma", residue_field: Any = None
) -> Element:
    r"""
    Return the summand `G_\Gamma` or `G_\Delta` of a strict pattern, with its monomial.

    It is 0 unless the pattern is the ``to_pattern()`` of a state of ``MetaplecticIce(n)``. The
    exponents are the differences of the row sums from the top. The arguments ``n`` and
    ``residue_field`` are those of :class:`~sage_ice.MetaplecticIce`.

    EXAMPLES::

        sage: from sage_ice import *
        sage: [gelfand_tsetlin_weight([[4, 0], [b]], 3) for b in range(5)]
        [z1^4, 0, 0, -v*z1*z2^3 + z1*z2^3, g1*z2^4]
    """
    model = MetaplecticIce(n, residue_field)
    rows = sequence("pattern", pattern)
    triangle = read_rows(rows, len(rows))
    check_interlacing(triangle, "-" * len(triangle))
    for i, row in enumerate(triangle):
        integers(f"row {i} of pattern", row, 0, MAX_DEGREE)
        check_decreasing(f"row {i} of pattern", row, strictly=True)
    return _pattern_weight(model, triangle, model._parse_rows("row_type", row_type, [1]))


def gelfand_tsetlin_sum(
    mu: Any, n: int, row_type: str = "Gamma", residue_field: Any = None
) -> Element:
    """
    Return the sum of :func:`gelfand_tsetlin_weight` over the strict patterns with top row ``mu``.

    This lists the patterns and uses no lattice model; :func:`metaplectic_whittaker` is faster.

    EXAMPLES::

        sage: from sage_ice import *
        sage: gelfand_tsetlin_sum([3, 0], 2, "Gamma"), gelfand_tsetlin_sum([3, 0], 2, "Delta")
        (-g1^2*z1*z2^2 + g1*z2^3 + z1^3 + z1*z2^2,
         -g1^2*z1^2*z2 + g1*z1^3 + z1^2*z2 + z2^3)
    """
    model = MetaplecticIce(n, residue_field)
    top = integers("mu", mu, 0, MAX_DEGREE)
    check_decreasing("mu", top, strictly=True)
    row_type = model._parse_rows("row_type", row_type, [1])
    patterns = GelfandTsetlinPatterns(top_row=top, strict=True) if top else [()]
    triangles = (tuple(tuple(map(int, row)) for row in pattern) for pattern in patterns)
    return total((_pattern_weight(model, t, row_type) for t in triangles), model.ring(len(top)))


def metaplectic_whittaker(shape: Any, n: int, residue_field: Any = None) -> Element:
    r"""
    Return the value at ``shape`` of the spherical Whittaker function of the `n`-fold cover.

    It is the Gamma sum with top row `\lambda + \rho`, divided by `z^\rho`. For `n = 1` that is
    `s_\lambda(z) \prod_{i<j} (1 - v z_j/z_i)`. The rank is the length of ``shape``, zeros included.

    EXAMPLES::

        sage: from sage_ice import *
        sage: metaplectic_whittaker([2, 0], 2)
        -g1^2*z2^2 + g1*z1^-1*z2^3 + z1^2 + z2^2
        sage: metaplectic_whittaker([2, 0], 2, GF(9))
        z1^2 + 8/9*z2^2 + 1/3*z1^-1*z2^3
    """
    model = MetaplecticIce(n, residue_field)
    parts = integers("shape", shape, 0, MAX_DEGREE - model._m)
    check_decreasing("shape", parts, strictly=False)
    system = model.system([part + len(parts) - i for i, part in enumerate(parts, 1)])
    x = system.z()[::-1]  # the right-moving system gives the Delta sum, which is the reverse
    sums = system.partition_functions([root**model._m for root in x])
    summands = (
        prod((root ** (model._m - color) for root, color in zip(x, sigma)), start=Z)
        for sigma, Z in sums.items()
    )
    return over_rho(total(summands, system.ring()), system.z())


def _twist(system: Any) -> Element:
    """Return the factor between the sums of a metaplectic system and of Iwahori ice."""
    if not isinstance(system, System) or not isinstance(system.model(), MetaplecticIce):
        raise TypeError(f"system must be a system of metaplectic ice, not {shown(system)}")
    sigma = system.sigma()
    if sigma is None:
        raise ValueError(
            "system must have fixed exit colors, on which the factor depends, not None"
        )
    exits = [sigma[i] for i in right_moving_order(system.rows())]
    return substitute(system.model()._twist_factor(system.top_colors(), exits), system.ring())


def iwahori_to_metaplectic(Z: Any, system: System) -> Element:
    """
    Return the partition function of a metaplectic system from that of Iwahori ice.

    INPUT:

    - ``Z`` -- the symbolic partition function of ``IwahoriIce(n)`` with the boundary of ``system``
    - ``system`` -- a system of ``MetaplecticIce(n, ...)`` with fixed exit colors

    The `v` of Iwahori ice is the inverse of the metaplectic one.

    EXAMPLES::

        sage: from sage_ice import *
        sage: Z = IwahoriIce(3).system([4, 0], [2, 3]).partition_function(); Z
        v*z1
        sage: iwahori_to_metaplectic(Z, MetaplecticIce(3).system([4, 0], [2, 3]))
        g1*z1
    """
    factor, model, ring = _twist(system), system.model(), system.ring()
    iwahori = IwahoriIce(model._m)  # type: ignore[call-arg]
    f = in_ring("Z", Z, iwahori.ring(system.number_of_rows()))
    return factor * substitute(f, ring, {"v": substitute(model._iwahori_v(), ring)})


def metaplectic_to_iwahori(Z: Any, system: System) -> Element:
    """
    Return the partition function of Iwahori ice from ``Z``, that of a metaplectic ``system``.

    This undoes :func:`iwahori_to_metaplectic`. With true Gauss sums, the result has the order of
    the residue field as its `v`.

    EXAMPLES::

        sage: from sage_ice import *
        sage: S = MetaplecticIce(3).system([4, 0], [2, 3])
        sage: metaplectic_to_iwahori(S.partition_function(), S)
        v*z1
        sage: S = MetaplecticIce(3, 7).system([4, 0], [2, 3])
        sage: metaplectic_to_iwahori(S.partition_function(), S)
        7*z1
    """
    factor, model = _twist(system), system.model()
    f = in_ring("Z", Z, system.ring()) * power(factor, -1)
    iwahori = IwahoriIce(model._m, None if model._names else model._order)  # type: ignore[call-arg]
    ring = iwahori.ring(system.number_of_rows())
    ((in_v, _),) = terms(model.v())  # v itself, the square of a Gauss sum, or a number
    summands = []
    for exponents, coefficient in terms(f):
        for name, step in in_v.items():
            if exponents.get(name, 0) % step == 0:
                exponents["v"] = -exponents.pop(name, 0) // step
        if not set(exponents) <= set(ring.variable_names()) or coefficient not in ring.base_ring():
            raise ValueError(f"Z must be a partition function of the {system}, not {shown(Z)}")
        monomial = ring.monomial(*(exponents.get(name, 0) for name in ring.variable_names()))
        summands.append(ring.base_ring()(coefficient) * monomial)
    return total(summands, ring)
