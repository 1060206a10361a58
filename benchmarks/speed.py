"""
Time sage_ice beside the ways in which Sage computes the same things.

Each run is a new process, so all caches are cold. It runs sage_ice, then each peer, and checks
that the answers agree. Our time includes building the Sage polynomial; converting a peer's answer
for the comparison is not timed. The floor is the time Sage takes to build our answer from a ready
dictionary. Times are processor times, and memory is the rise of the peak resident size. Run::

    sage -python benchmarks/speed.py [--runs 3] [NAME ...]
"""

from __future__ import annotations

import argparse
import gc
import multiprocessing
import resource
import sys
from collections.abc import Callable
from operator import eq
from statistics import median
from time import process_time
from typing import Any, NamedTuple

import sage.all
from sage.all import (
    QQ,
    ZZ,
    GelfandTsetlinPatterns,
    Permutation,
    RootSystem,
    SixVertexModel,
    WeylCharacterRing,
)

from sage_ice import (
    CrystalIce,
    IwahoriIce,
    demazure_atom,
    demazure_character,
    iwahori_whittaker,
    to_weight_ring,
)


class Peer(NamedTuple):
    """Another way to the answer, and the test that ``agrees(ours, theirs)``."""

    name: str
    run: Callable[[], Any]
    agrees: Callable[[Any, Any], bool]


class Work(NamedTuple):
    """A computation of sage_ice with its peers."""

    title: str
    run: Callable[[], Any]
    peers: tuple[Peer, ...] = ()


def coefficients(f: Any) -> dict[tuple[int, ...], Any]:
    """Return the coefficients of a polynomial by its tuples of exponents."""
    return {tuple(exponents): c for exponents, c in f.dict().items()}


def basis_peers(name: str, alpha: tuple[int, ...]) -> tuple[Peer, ...]:
    """Return the expansion in one of the bases that newer versions of Sage have."""

    def agrees(ours: Any, theirs: Any) -> bool:  # their variables come in reverse order
        found = coefficients(theirs.polynomial())
        return coefficients(ours) == {e[::-1][: len(alpha)]: c for e, c in found.items()}

    if not hasattr(sage.all, name):
        return ()
    return (Peer(name, lambda: getattr(sage.all, name)(ZZ)(alpha).expand(), agrees),)


def character(alpha: tuple[int, ...]) -> Work:
    """Return the Demazure character of a composition with distinct parts."""
    shape = sorted(alpha, reverse=True)
    word = Permutation([alpha.index(part) + 1 for part in shape]).reduced_word()

    def theirs() -> Any:
        ring = WeylCharacterRing(["A", len(alpha) - 1], style="coroots")
        return ring.demazure_character(tuple(a - b for a, b in zip(shape, shape[1:])), word)

    peer = Peer("WeylCharacterRing", theirs, lambda f, g: to_weight_ring(f, g.parent()) == g)
    peers = (peer, *basis_peers("KeyPolynomials", alpha))
    return Work(f"demazure_character({alpha})", lambda: demazure_character(alpha), peers)


def atom(alpha: tuple[int, ...]) -> Work:
    """Return the Demazure atom of a composition."""
    peers = basis_peers("AtomPolynomials", alpha)
    return Work(f"demazure_atom({alpha})", lambda: demazure_atom(alpha), peers)


def whittaker(shape: tuple[int, ...]) -> Work:
    """Return the Iwahori Whittaker value with increasing exit colors."""
    r = len(shape)
    sigma, rho = tuple(range(1, r + 1)), range(r - 1, -1, -1)

    def theirs() -> Any:
        space, v = RootSystem(["A", r - 1]).ambient_space(), ZZ["v"].gen()
        algebra = space.algebra(v.parent())
        T = algebra.demazure_lusztig_operators(-1, v, convention="dominant")
        f = algebra.monomial(space([a + b for a, b in zip(shape, rho)]))
        for i in Permutation(list(sigma[::-1])).reduced_word():
            f = T[i](f)
        return f

    def agrees(f: Any, g: Any) -> bool:
        return coefficients(f) == {
            (k, *(int(weight[i]) - b for i, b in enumerate(rho))): c
            for weight, in_v in g
            for k, c in in_v.dict().items()
        }

    peer = Peer("demazure_lusztig_operators", theirs, agrees)
    return Work(
        f"iwahori_whittaker({shape}, {sigma})", lambda: iwahori_whittaker(shape, sigma), (peer,)
    )


def tokuyama(mu: tuple[int, ...]) -> Work:
    """Return the partition function with one color; Sage has t = -v and the z in reverse."""

    def agrees(f: Any, g: Any) -> bool:
        found = coefficients(g).items()
        return coefficients(f) == {(e[0], *e[:0:-1]): (-1) ** e[0] * QQ(c) for e, c in found}

    def theirs() -> Any:
        return GelfandTsetlinPatterns(top_row=mu, strict=True).Tokuyama_formula()

    def ours() -> Any:
        return IwahoriIce(1).system(mu).partition_function()

    return Work(f"Z for m = 1, mu = {mu}", ours, (Peer("Tokuyama_formula", theirs, agrees),))


def counting(r: int) -> Work:
    """Return the number of alternating sign matrices."""
    peer = Peer("SixVertexModel", lambda: SixVertexModel(r, None, "ice").cardinality(), eq)
    return Work(
        f"counting states, m = 1, mu = rho, {r} rows",
        lambda: IwahoriIce(1).system(shape=[0] * r).cardinality(),
        (peer,),
    )


def listing(shape: tuple[int, ...]) -> Work:
    """Return the list of the crystal states of a shape."""

    def agrees(states: Any, patterns: Any) -> bool:
        ours = (state.to_pattern(shifted=False) for state in states)
        return sorted(map(list, ours)) == sorted(map(list, patterns))

    peer = Peer(
        "GelfandTsetlinPatterns", lambda: [*iter(GelfandTsetlinPatterns(top_row=shape))], agrees
    )
    return Work(
        f"listing the crystal states of shape {shape}",
        lambda: CrystalIce(len(shape)).system(shape=shape).list(),
        (peer,),
    )


def alone(work: Work) -> Work:
    """Return a computation that is too large for the peers."""
    return work._replace(peers=())


WORKS = {
    "character": character((0, 1, 2, 4, 6, 8)),
    "atom": atom((0, 1, 2, 3, 5, 7, 9)),
    "whittaker": whittaker((5, 4, 3, 2, 1, 0)),
    "tokuyama": tokuyama((7, 5, 3, 1, 0)),
    "counting": counting(7),
    "listing": listing((5, 4, 3, 2, 1, 0)),
    "character-large": alone(character((0, 2, 4, 7, 10, 13))),
    "atom-large": alone(atom((0, 1, 2, 4, 6, 8, 11))),
    "whittaker-large": alone(whittaker((10, 7, 5, 3, 1, 0))),
    "tokuyama-large": alone(tokuyama((12, 9, 6, 3, 0))),
    "counting-large": alone(counting(12)),
}


def peak_megabytes() -> float:
    """Return the largest resident size of this process so far."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def timed(function: Callable[[], Any]) -> tuple[Any, float]:
    """Return the result of a call and its time, which includes collecting its own garbage only."""
    gc.collect()
    start = process_time()
    result = function()
    return result, process_time() - start


def measure(name: str) -> dict[str, Any]:
    """Return the figures of one run."""
    work, before = WORKS[name], peak_megabytes()
    ours, seconds = timed(work.run)
    figures = {"seconds": seconds, "memory": peak_megabytes() - before}
    for peer in work.peers:
        theirs, figures[peer.name] = timed(peer.run)
        if not peer.agrees(ours, theirs):
            raise RuntimeError(f"{work.title} and {peer.name} disagree")
    if isinstance(ours, list):
        figures["size"] = f"{len(ours)} states"
    elif ours.parent() is ZZ:
        figures["size"] = f"{ours} states"
    else:
        ring = ours.parent()
        ready = {e: int(c) for e, c in coefficients(ours._fraction_pair()[0]).items()}
        figures["size"] = f"{len(ready)} terms"
        figures["floor"] = timed(lambda: ring(ring.polynomial_ring()(ready)))[1]
    return figures


def report(work: Work, runs: list[dict[str, Any]]) -> None:
    """Print the medians of some runs; a ratio is taken within each run."""
    seconds, memory = (median(run[key] for run in runs) for key in ("seconds", "memory"))
    print(f"{work.title}: {runs[0]['size']}, {seconds:.4f} s, peak memory +{memory:.0f} MB")
    for peer in work.peers:
        ratios = [run[peer.name] / run["seconds"] for run in runs]
        print(
            f"    {peer.name}: {median(run[peer.name] for run in runs):.2f} s, same answer, "
            f"ratio {median(ratios):.1f} ({min(ratios):.1f} to {max(ratios):.1f})"
        )
    if "floor" in runs[0]:
        floor = median(run["floor"] for run in runs)
        ratio = median(run["seconds"] / run["floor"] for run in runs)
        print(f"    floor: {floor:.4f} s, ours is {ratio:.1f} times that")
    sys.stdout.flush()


def main() -> None:
    """Run the chosen rows, each several times."""
    parser = argparse.ArgumentParser(description="Time sage_ice beside its peers in Sage.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(WORKS))
    parser.add_argument("--runs", type=int, default=3, help="processes for each row")
    options = parser.parse_args()
    if not set(options.names) <= set(WORKS) or options.runs < 1:
        parser.error(f"--runs must be positive, and each NAME one of {', '.join(WORKS)}")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name in options.names or WORKS:
            report(WORKS[name], [pool.apply(measure, [name]) for _ in range(options.runs)])


if __name__ == "__main__":
    main()
