"""Running one case in this process, with random numbers and an alarm of its own."""

from __future__ import annotations

import signal
import threading
import traceback
from collections.abc import Callable
from time import monotonic
from typing import NamedTuple

from cysignals.signals import AlarmInterrupt, SignalError
from sage.misc.randstate import randstate

from sage_ice.sweeps.data import Json, digest, encode

Check = Callable[[object], object]

_TICK = 1e-3  # seconds by which the timer and the clock may disagree


class Case(NamedTuple):
    """A boundary, the seed of its random numbers, and the fields that name it in a journal."""

    boundary: object
    seed: int
    label: dict[str, Json]


class Report(NamedTuple):
    """The fields of a journal's line that say what became of the case."""

    result: Json
    error: str | None
    counterexample: bool
    seed: int | None = None


def case_seed(base: int, place: int) -> int:
    """Return the seed of the case at ``place``, in a session whose seed is ``base``."""
    return int(digest([hex(base), place])[:12], 16)


def failure(error: BaseException) -> Report:
    """Return the report on a case that ended in ``error``."""
    text = "".join(traceback.format_exception_only(type(error), error)).strip()
    return Report(None, text, False)


def _attempt(check: Check, boundary: object, stored: bool) -> tuple[Report, object]:
    try:
        result = check(boundary)
        verdict = result is not None and not result
        return Report(encode(result) if stored else None, None, verdict), result
    except (Exception, SignalError) as error:
        return failure(error), None


def _with_own_alarm(check: Check, boundary: object, stored: bool) -> tuple[Report, object]:
    """Attempt a case, whose alarm ends with it; an alarm that was set before it still holds."""
    start = monotonic()
    left, interval = signal.getitimer(signal.ITIMER_REAL)
    try:
        try:
            return _attempt(check, boundary, stored)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except AlarmInterrupt as error:
        if left and monotonic() + _TICK >= start + left:
            left = 0
            raise
        return failure(error), None
    finally:
        if left:
            signal.setitimer(signal.ITIMER_REAL, max(start + left - monotonic(), 1e-6), interval)


def run(check: Check, boundary: object, seed: int, stored: bool) -> tuple[Report, object]:
    """
    Return the report on one case and its result, which the report has too if it is ``stored``.
    """
    if threading.current_thread() is not threading.main_thread():
        return _attempt(check, boundary, stored)  # all threads share one generator and one alarm
    with randstate(seed):
        report, result = _with_own_alarm(check, boundary, stored)
    return report._replace(seed=seed), result
