"""
The memory that is left, and control of Python's cycle collector.

FLINT and Singular end the whole process when an allocation fails, so sizes are checked beforehand.
"""

from __future__ import annotations

import gc
import os
import resource
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from math import prod
from pathlib import Path
from time import monotonic

import numpy

HARMLESS_TERMS = 10**5  # fewer are no danger to the memory

_NEGLIGIBLE = 2**22  # bytes for which the system is not asked
_PERIOD = 0.1  # seconds

# For each version of cgroups: the controller, its folder, and the names of the limit and the usage.
_CGROUPS = {
    "": ("/sys/fs/cgroup", "memory.max", "anon"),
    "memory": ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss"),
}


def _lines(path: Path | str) -> list[str]:
    """Return the lines of a file of the operating system, or none if it has no such file."""
    try:
        return Path(path).read_text(errors="replace").splitlines()
    except OSError:
        return []


def _sizes(path: Path | str) -> dict[str, int]:
    """Return the sizes in a file with lines such as ``VmSize: 12 kB``, in bytes."""
    return {
        words[0].rstrip(":"): int(words[1]) * (1024 if words[-1] == "kB" else 1)
        for words in map(str.split, _lines(path))
        if len(words) > 1 and words[1].isdigit()
    }


def _left_in_cgroups() -> Iterator[int]:
    """Iterate over the bytes left in the control groups of this process and in those above them."""
    for line in _lines("/proc/self/cgroup"):
        _, controller, group = line.split(":", 2)
        if controller in _CGROUPS:
            root, limit, usage = _CGROUPS[controller]
            for part in (Path(group), *Path(group).parents):
                folder = Path(f"{root}{part}")
                for text in filter(str.isdigit, _lines(folder / limit)):
                    yield int(text) - _sizes(folder / "memory.stat").get(usage, 0)


@lru_cache(maxsize=1)
def _left_on_machine(period: int) -> int:
    """Return the bytes that the hardware and the control groups leave, read once in a period."""
    machine, left = _sizes("/proc/meminfo"), [2**63, *_left_in_cgroups()]
    if "MemAvailable" in machine:
        left.append(machine["MemAvailable"] + machine.get("SwapFree", 0))
    else:
        with suppress(ValueError, OSError):
            left.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    return min(left)


def available_memory() -> int:
    """
    Return the bytes that this process can still get under ``ulimit``, cgroups and the hardware.
    """
    left = [_left_on_machine(int(monotonic() / _PERIOD))]
    for kind, usage in (resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData"):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            left.append(limit - _sizes("/proc/self/status").get(usage, 0))
    return max(min(left), 0)


def bytes_needed(terms: int, variables: int, bits: int = 64) -> int:
    """
    Return the memory that it takes to compute a polynomial in FLINT and to hand it to Sage.

    Its coefficients have at most ``bits`` bits. Each library holds it a few times over.
    """
    exponents = 8 * (variables // 4 + 1)
    coefficient = 8 if bits <= 64 else 48 + bits // 8
    return terms * (5 * (exponents + coefficient) + 80)


def at_most(terms: int, degrees: Iterable[int]) -> int:
    """Return a bound on the ``terms`` of a polynomial, improved by its degree in each variable."""
    return min(terms, prod(degree + 1 for degree in degrees))


def fits(terms: int, variables: int, bits: int = 64) -> bool:
    """Return whether a polynomial with this many ``terms`` fits in the memory that is left."""
    needed = bytes_needed(terms, variables, bits)
    return needed <= _NEGLIGIBLE or needed <= available_memory()


@cache
def keep_freed_memory() -> None:
    """
    Stop the allocator from handing arrays of a few megabytes back to the system after each use.

    That of glibc keeps as much as the largest block that it has freed, up to 32 MB. Otherwise
    page faults take longer than the arithmetic on such arrays.
    """
    with suppress(MemoryError):
        numpy.empty(31 * 2**20, numpy.uint8)


def check_bytes(what: str, needed: int) -> None:
    """Refuse work that needs more bytes than are left; ``what`` is a sentence that says why."""
    if needed > 16 * _NEGLIGIBLE and needed > (left := available_memory()):
        raise ValueError(
            f"{what}, which need about {needed // 10**6:,} MB, but only {left // 10**6:,} MB of "
            "memory are left; try a smaller input"
        )


def check_memory(what: str, terms: int, variables: int, bits: int = 64) -> None:
    """Refuse a polynomial with this many ``terms`` if it cannot fit in the memory that is left."""
    if not fits(terms, variables, bits):
        terms = min(int(terms), 10**18)
        raise ValueError(
            f"{what} may have {terms:,} terms{' or more' * (terms == 10**18)} and need "
            f"{int(bytes_needed(terms, variables, bits)) // 10**6:,} MB, "
            f"but only {available_memory() // 10**6:,} MB of memory are left; "
            "give numbers for its variables, or a smaller input"
        )


@contextmanager
def no_collection() -> Iterator[None]:
    """Pause the cycle collector, which would rescan all of Sage while many tuples are made."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
