"""
What the benchmarks share: a computation is timed beside its peers, and the answers are compared.

Each run is a new process, so all caches are cold. Converting a peer's answer for the comparison is
not timed. Times are processor times, and memory is the rise of the peak resident size. A benchmark
is a script with a function ``works`` that returns its rows by name. A row is a ``Work``, or a
``Family`` of them, for which the median and the worst ratio are reported. The script ends with::

    if __name__ == "__main__":
        main(works, "What is timed.")
"""

from __future__ import annotations

import argparse
import gc
import multiprocessing
import resource
import sys
from collections.abc import Callable, Mapping, Sequence
from statistics import median
from time import process_time
from typing import Any, NamedTuple

from sage.all import ZZ


class Peer(NamedTuple):
    """
    Another way to the answer, and the test that ``agrees(ours, theirs)``.

    A peer that runs in another process measures its own ``seconds``.
    """

    name: str
    run: Callable[[], Any]
    agrees: Callable[[Any, Any], bool]
    seconds: Callable[[], float] | None = None


class Work(NamedTuple):
    """A computation with its peers, words for the ``size`` of its answer, and a note."""

    title: str
    run: Callable[[], Any]
    peers: tuple[Peer, ...] = ()
    size: Callable[[Any], str] | None = None
    note: str = ""


class Family(NamedTuple):
    """
    Computations of one kind on seeded inputs, from small to large, which run in one process.

    A ``warm_up`` and its peers run first and are not timed. That is for a peer whose start is not
    timed either, or for members so small that they would only measure the loading of Sage.
    """

    title: str
    members: Sequence[Work]
    warm_up: Work | None = None


Works = Callable[[], Mapping[str, Work | Family]]
Figures = dict[str, Any]


def alone(work: Work) -> Work:
    """Return a computation that is too large for the peers."""
    return work._replace(peers=())


def coefficients(f: Any) -> dict[tuple[int, ...], Any]:
    """Return the coefficients of a polynomial by its tuples of exponents."""
    return {tuple(exponents): c for exponents, c in f.dict().items()}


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


def measure_work(work: Work) -> Figures:
    """
    Return the figures of one computation.

    The floor of a polynomial is the time that Sage takes to build it from a ready dictionary.
    """
    before = peak_megabytes()
    ours, seconds = timed(work.run)
    figures = {"seconds": seconds, "memory": peak_megabytes() - before}
    for peer in work.peers:
        theirs, seconds = timed(peer.run)
        figures[peer.name] = peer.seconds() if peer.seconds else seconds
        if not peer.agrees(ours, theirs):
            raise RuntimeError(f"{work.title} and {peer.name} disagree")
    if work.size:
        figures["size"] = work.size(ours)
    elif isinstance(ours, list):
        figures["size"] = f"{len(ours)} states"
    elif ours.parent() is ZZ:
        figures["size"] = f"{ours} states"
    else:
        ring = ours.parent()
        ready = {e: int(c) for e, c in coefficients(ours._fraction_pair()[0]).items()}
        figures["size"] = f"{len(ready)} terms"
        figures["floor"] = timed(lambda: ring(ring.polynomial_ring()(ready)))[1]
    return figures


def measure(works: Works, name: str) -> list[Figures]:
    """Return the figures of one run of a row, for each of its members."""
    row = works()[name]
    if isinstance(row, Work):
        return [measure_work(row)]
    if row.warm_up:
        measure_work(row.warm_up)
    return [measure_work(work) for work in row.members]


def report_family(family: Family, runs: list[list[Figures]]) -> None:
    """Print the medians of some runs for each member, then the median and the worst ratio."""
    print(f"{family.title}:")
    ratios: dict[str, list[tuple[float, str]]] = {}
    for work, own in zip(family.members, zip(*runs)):
        parts = [own[0]["size"], f"{median(run['seconds'] for run in own):.4f} s"]
        for peer in work.peers:
            ratio = median(run[peer.name] / run["seconds"] for run in own)
            ratios.setdefault(peer.name, []).append((ratio, work.title))
            parts.append(f"{peer.name} {ratio:.2f}")
        print(f"      {work.title}: {', '.join(parts)}")
    for note in dict.fromkeys(work.note for work in family.members if work.note):
        print(f"    {note}")
    for name, found in ratios.items():
        middle, (worst, where) = median(ratio for ratio, _ in found), min(found)
        print(f"    {name}: same answers, median ratio {middle:.2f}, worst {worst:.2f} ({where})")


def report(work: Work, runs: list[Figures]) -> None:
    """Print the medians of some runs; a ratio is taken within each run."""
    seconds, memory = (median(run[key] for run in runs) for key in ("seconds", "memory"))
    print(f"{work.title}: {runs[0]['size']}, {seconds:.4f} s, peak memory +{memory:.0f} MB")
    if work.note:
        print(f"    {work.note}")
    for peer in work.peers:
        ratios = [run[peer.name] / run["seconds"] for run in runs]
        print(
            f"    {peer.name}: {median(run[peer.name] for run in runs):.3f} s, same answer, "
            f"ratio {median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        )
    if "floor" in runs[0]:
        floor = median(run["floor"] for run in runs)
        ratio = median(run["seconds"] / run["floor"] for run in runs)
        print(f"    floor: {floor:.4f} s, ours is {ratio:.1f} times that")


def main(works: Works, description: str) -> None:
    """Run the rows that the command line chooses, each several times."""
    rows = works()
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(rows))
    parser.add_argument("--runs", type=int, default=3, help="processes for each row")
    options = parser.parse_args()
    if not set(options.names) <= set(rows) or options.runs < 1:
        parser.error(f"--runs must be positive, and each NAME one of {', '.join(rows)}")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name in options.names or rows:
            row = rows[name]
            runs = [pool.apply(measure, [works, name]) for _ in range(options.runs)]
            if isinstance(row, Family):
                report_family(row, runs)
            else:
                report(row, [figures for (figures,) in runs])
            sys.stdout.flush()
