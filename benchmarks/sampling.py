"""
Time the random states of large systems, and the first state with given exit colors.

Two random matrices cannot be equal, so those rows check that both answers are alternating sign
matrices of the same size; the tests check the law. Each member has its own seed. Run::

    sage -python benchmarks/sampling.py [--runs 3] [NAME ...]
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from harness import Family, Peer, Work, alone, main
from sage.all import QQ, AlternatingSignMatrices, Permutations, PolynomialRing, seed
from sage.structure.element import Element

from sage_ice import CrystalIce, IwahoriIce, VertexModel

SIX = (0, 0, 0, 0), (1, 1, 1, 1), (0, 1, 0, 1), (1, 0, 1, 0), (1, 0, 0, 1), (0, 1, 1, 0)


def six_vertex(*weights: object, **options: Any) -> VertexModel:
    """Return a user's model with the weights a1, a2, b1, b2, c1 and c2."""
    return VertexModel(1, {"R": dict(zip(SIX, weights))}, **options)


def one_state(state: Element) -> str:
    """Return the size of an answer, after checking it vertex by vertex."""
    system = state.parent()
    return f"a state with {system.from_levels(state.levels()).parent().number_of_rows()} rows"


def family(title: str, members: list[Work]) -> Family:
    """Return a family in which each member and its peers have a seed of their own."""

    def seeded(run: Callable[[], Any], k: int) -> Callable[[], Any]:
        def with_seed() -> Any:
            with seed(k):
                return run()

        return with_seed

    works = [
        work._replace(
            run=seeded(work.run, k),
            peers=tuple(peer._replace(run=seeded(peer.run, k)) for peer in work.peers),
        )
        for k, work in enumerate(members)
    ]
    return Family(title, works, uniform([0] * 9, "the shape 0"))


def uniform(shape: list[int], title: str) -> Work:
    """Return a uniform state with one color: for the shape 0, an alternating sign matrix."""

    def agrees(ours: Element, theirs: Element) -> bool:
        return ours.to_alternating_sign_matrix() in theirs.parent() and theirs in ours.parent()

    def theirs() -> Element:
        return AlternatingSignMatrices(len(shape)).random_element()

    return Work(
        title,
        lambda: IwahoriIce(1).system(shape=shape).random_element(),
        (Peer("AlternatingSignMatrices", theirs, agrees),),
        one_state,
        "both answers are random, and count as the same if they lie in the same set"
        * (not any(shape)),
    )


def weighted(r: int) -> Work:
    """Return a crystal state of the shape rho, drawn by its weight at distinct rationals."""
    z = [QQ(i) / 7 for i in range(1, r + 1)]
    return Work(
        f"z = (1/7, ..., {r}/7)",
        lambda: CrystalIce(r).system(shape=range(r - 1, -1, -1)).random_element(z),
        size=one_state,
    )


def domain_wall(n: int, varies: bool = False, count: int = 1) -> Work:
    """Return the last of some states with domain walls and the weights (2, 3, 4), or near them."""

    def run() -> Element:
        z, y = PolynomialRing(QQ, "z, y").gens()
        a, b = (2 + z - y, 3 - z + y) if varies else (2, 3)
        system = six_vertex(a, a, b, b, 4, 4, column_parameter=varies).system(shape=[0] * n)
        values = [QQ(i) / (2 * n) for i in range(n)]
        return [system.random_element(values, y=values if varies else None) for _ in range(count)][
            -1
        ]

    title = f"{n} by {n}" + ", all z and y different" * varies + f", {count} samples" * (count > 1)
    return Work(title, run, size=one_state)


def stochastic(n: int, varies: bool = False) -> Work:
    """Return a state of a user's stochastic table, with a path entering each row."""

    def run() -> Element:
        z, y = PolynomialRing(QQ, "z, y").gens()
        weights = (z + y, z + y, z / 3, z, y, y + 2 * z / 3) if varies else (4, 4, 1, 3, 1, 3)
        grid = six_vertex(*weights, column_parameter=varies).grid([0] * n, None, [1] * n, None)
        values = [*range(n, 2 * n)]
        return grid.random_element([3 * x for x in values], y=values if varies else None)

    return Work(f"{n} by {n}" + ", all z and y different" * varies, run, size=one_state)


def keys(r: int, repeats: int) -> Work:
    """Return an element, if there is one, for random exit colors and parts that come in runs."""
    with seed(r):
        shape, sigma = [(r - 1 - i) // repeats for i in range(r)], Permutations(r).random_element()

    def run() -> Element | None:
        system = CrystalIce(r).system(shape=shape, sigma=sigma, rows="RL" * (r // 2))
        return None if system.is_empty() else system.an_element()

    return Work(
        f"{r} rows, {r // repeats} different parts",
        run,
        size=lambda state: "no state" if state is None else one_state(state),
    )


def works() -> dict[str, Family]:
    """Return the rows by name."""
    large = [alone(uniform([0] * n, f"{n} by {n}")) for n in (64, 100)]
    wide = [
        alone(uniform([gap * k for k in reversed(range(r))], f"{gap} rho, {r} rows"))
        for gap, r in ((10**5, 8), (30, 12), (1000, 16))
    ]
    return {
        "uniform": family(
            "a uniform alternating sign matrix",
            [uniform([0] * n, f"{n} by {n}") for n in (12, 16, 24, 32)] + large,
        ),
        "uniform-wide": family("a uniform state of IwahoriIce(1) with a sparse top", wide),
        "six-vertex": family(
            "a state with domain walls, by the weights (a, b, c) = (2, 3, 4)",
            [
                *map(domain_wall, (12, 30, 60, 100)),
                domain_wall(60, True),
                domain_wall(20, count=100),
            ],
        ),
        "stochastic": family(
            "a state of a user's stochastic table",
            [*map(stochastic, (50, 200, 500)), stochastic(200, True)],
        ),
        "weighted": family(
            "a crystal state of the shape rho, by its weight", [*map(weighted, (10, 20, 30))]
        ),
        "keys": family(
            "is_empty and an_element, with mixed rows and a random sigma",
            [keys(r, repeats) for r in (10, 20, 30) for repeats in (1, 5)],
        ),
    }


if __name__ == "__main__":
    main(works, "Time random states and first states of large systems.")
