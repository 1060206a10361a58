"""The walks that list, count and sum the states of a scan. None of them recurses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from heapq import heappop, heappush
from typing import Any

from sage_ice.lattice.frame import Filling, Site
from sage_ice.lattice.lines import Cursor, Front, Label, Line, Passage, Record
from sage_ice.lattice.scans import Scan
from sage_ice.support.memory import no_collection
from sage_ice.support.progress import progress

Value = Any  # whatever can be added and multiplied: integers, or Sage's or FLINT's elements
Layer = dict[Front, Value]  # for each front, the sum over the lines behind it
Weigh = Callable[[Site], Value | None]  # None stands for the weight 1


def fillings(scan: Scan) -> Iterator[Filling]:
    """Iterate lazily over the states."""
    lines, filling, count = scan.lines, scan.filling, 0
    if scan.first is None:
        return
    if not lines:
        yield ()
        return
    dead: list[set[Front]] = [set() for _ in lines]
    stack: list[tuple[Front, tuple[Record, ...], Iterator[Passage], int]]
    stack = [(scan.first, (), lines[0].passages(scan.first), 0)]
    while stack:
        front, records, passages, before = stack[-1]
        following = len(stack)
        for after, record in passages:
            if following == len(lines):
                count += 1
                yield filling((*records, record))
            elif after not in dead[following]:
                stack.append((after, (*records, record), lines[following].passages(after), count))
                break
        else:
            stack.pop()
            if count == before:
                dead[following - 1].add(front)


def advance(line: Line, layer: Layer, weigh: Callable[[Label], Value | None] | None) -> Layer:
    """Apply the transfer matrix of a line, one vertex at a time; count if ``weigh`` is ``None``."""
    waiting: dict[int, dict[Cursor, Layer]] = defaultdict(lambda: defaultdict(dict))
    for front, value in layer.items():
        if (first := line.start(front)) is not None:
            waiting[first[0]][first] = {(): value}
    places = sorted(waiting)  # a heap
    while places and (crossed := heappop(places)) < line.length:
        for cursor, sums in waiting.pop(crossed).items():
            for after, part, label in line.steps(cursor):
                if after[0] not in waiting:
                    heappush(places, after[0])
                target = waiting[after[0]][after]
                weight = None if weigh is None else weigh(label)
                for behind, value in sums.items():
                    behind += part
                    if weight is not None:
                        value = value * weight
                    target[behind] = target[behind] + value if behind in target else value
    result: Layer = {}
    for cursor, sums in waiting[line.length].items():
        for behind, value in sums.items():
            front = line.finish(cursor, behind)
            result[front] = result[front] + value if front in result else value
    return result


@no_collection()
def transfer(scan: Scan, one: Value, weigh: Weigh | None = None) -> Value | None:
    """
    Return the sum over the states of the products of their weights, or ``None`` if there are none.

    Only the fronts that can be reached are ever kept.
    """
    layer = {} if scan.first is None else {scan.first: one}
    for k, line in enumerate(progress(scan.lines, "transfer matrix")):
        if not layer:
            break
        in_line = weigh and cache(lambda label, k=k: weigh(scan.site(k, label)))
        layer = advance(line, layer, in_line)
    return layer.get(())


class _Meter:
    """The weight 1, which can be multiplied by only so many times."""

    def __init__(self, steps: int) -> None:
        self._steps = steps

    def __rmul__(self, count: int) -> int:
        self._steps -= 1
        if self._steps < 0:
            raise TimeoutError
        return count


def count_within(scan: Scan, steps: int) -> int | None:
    """Return the number of states, or ``None`` if that takes more than so many steps."""
    meter = _Meter(steps)
    try:
        return transfer(scan, 1, lambda _: meter) or 0
    except TimeoutError:
        return None
