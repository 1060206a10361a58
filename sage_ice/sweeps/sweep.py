"""Run a check over many boundaries."""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable, Generator, Iterable, Mapping, Sized
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from queue import SimpleQueue
from typing import Any

from sage.categories.sets_cat import Sets
from sage.structure.parent import Parent
from tqdm.auto import tqdm

from sage_ice.support.arguments import boolean, shown
from sage_ice.sweeps.identity import fingerprint, number_cases
from sage_ice.sweeps.journal import MAX_NAME, Journal
from sage_ice.sweeps.worker import Answer, failure, pack, run, run_packed

MAX_CASES = 10**6  # with a journal, which needs all boundaries at the start
MAX_IN_FLIGHT = 1000


@dataclass(frozen=True, repr=False)
class Outcome:
    """
    What became of one boundary in a :func:`~sage_ice.sweep`.

    Its attributes are:

    - ``boundary`` -- the object that was given
    - ``result`` -- what the check returned, or ``None`` after an error
    - ``error`` -- the type and message of the exception as text, or ``None``
    - ``is_counterexample`` -- whether the result is false and not ``None``
    - ``from_journal`` -- whether the case was finished by an earlier run

    EXAMPLES::

        sage: from sage_ice import *
        sage: outcomes = list(sweep(lambda n: 6/n > 2, [0, 1, 3], progress=False)); outcomes
        [0: raised ZeroDivisionError: rational division by zero,
         1: True,
         3: False (counterexample)]
        sage: outcomes[2].boundary, outcomes[2].result, outcomes[2].is_counterexample
        (3, False, True)
    """

    boundary: Any
    result: Any
    error: str | None
    is_counterexample: bool
    from_journal: bool

    def __repr__(self) -> str:
        text = repr(self.result) if self.error is None else f"raised {self.error}"
        notes = ["counterexample"] * self.is_counterexample + ["from journal"] * self.from_journal
        return f"{self.boundary!r}: {text}" + f" ({', '.join(notes)})" * bool(notes)


def _outcome(boundary: Any, answer: Answer) -> Outcome:
    record, result = answer
    return Outcome(boundary, result, record["error"], record["counterexample"], False)


def _in_process(
    check: Callable[[Any], Any], cases: Iterable[tuple[int, Any]], journal: Journal | None
) -> Generator[Outcome, None, None]:
    """Iterate over the outcomes of ``cases``, running each when it is asked for."""
    for case, boundary in cases:
        label = {"case": case, "boundary": shown(boundary)} if journal else {}
        answer = run(check, boundary, journal is not None)
        if journal:
            journal.append({**label, **answer[0]})
        yield _outcome(boundary, answer)


def _packed_check(check: Callable[[Any], Any], executor: Executor | None) -> bytes | None:
    """Return ``check`` as a pickle if the executor's workers may not share our memory."""
    if executor is None or isinstance(executor, ThreadPoolExecutor):
        return None
    try:
        return pack(check)
    except Exception as error:
        raise TypeError(
            f"check = {shown(check)} must be picklable to run on this executor: {error}"
        ) from error


def _on_executor(
    check: Callable[[Any], Any] | bytes,
    cases: Iterable[tuple[int, Any]],
    journal: Journal | None,
    executor: Executor,
) -> Generator[Outcome, None, None]:
    """Iterate over the outcomes of ``cases`` as the executor finishes them."""
    packed, stored = isinstance(check, bytes), journal is not None
    in_flight: dict[Future[Answer], Any] = {}
    finished: SimpleQueue[tuple[Future[Answer], OSError | None]] = SimpleQueue()

    def record(label: dict[str, Any], future: Future[Answer]) -> None:
        # This runs in the executor's thread, so the journal never waits for the consumer.
        problem = None
        try:
            if journal and not future.cancelled() and future.exception() is None:
                journal.append({**label, **future.result()[0]})
        except OSError as error:
            problem = error
        finally:
            finished.put((future, problem))

    def take() -> Outcome:
        future, problem = finished.get()
        boundary = in_flight.pop(future)
        if problem:
            raise problem
        try:
            fields, result = future.result()
            return _outcome(boundary, (fields, pickle.loads(result) if packed else result))
        except (BrokenExecutor, CancelledError):
            raise
        except Exception as error:  # of the transport, since run() catches those of the check
            return _outcome(boundary, failure(error))

    wait = stored
    try:
        for case, boundary in cases:
            label = {"case": case, "boundary": shown(boundary)} if stored else {}
            try:
                argument = pack(boundary) if packed else boundary
            except Exception as error:
                yield _outcome(boundary, failure(error))
                continue
            task: Any = run_packed if packed else run
            # One opaque callable, since Dask searches arguments for tasks of its own.
            future = executor.submit(partial(task, check, argument, stored))
            future.add_done_callback(partial(record, label))
            in_flight[future] = boundary
            if len(in_flight) >= MAX_IN_FLIGHT or not finished.empty():
                yield take()
        while in_flight:
            yield take()
    except KeyboardInterrupt:
        wait = False
        raise
    finally:
        running = {future for future in in_flight if not future.cancel()}
        while wait and running:
            running.discard(finished.get()[0])


def _open_journal(
    path: str, name: str, boundaries: Iterable[Any]
) -> tuple[Journal, list[tuple[int, Any]]]:
    """Return the journal at ``path``, and all boundaries with their case numbers."""
    infinite = isinstance(boundaries, Parent) and boundaries in Sets().Infinite()
    listed = [] if infinite else list(islice(boundaries, MAX_CASES + 1))
    if infinite or len(listed) > MAX_CASES:
        raise ValueError(
            f"with a journal, boundaries must have at most {MAX_CASES} entries, "
            f"not {shown(boundaries)}"
        )
    digest, numbers = number_cases(listed)
    return Journal(path, name, digest, len(listed)), list(zip(numbers, listed))


def _size(boundaries: Any) -> int | None:
    """Return the number of ``boundaries`` if it is known without listing them."""
    with suppress(AttributeError, OverflowError, NotImplementedError):
        if not isinstance(boundaries, Parent):
            return len(boundaries) if isinstance(boundaries, Sized) else None
        counted = getattr(boundaries.cardinality, "__name__", "") == "_cardinality_from_iterator"
        if boundaries in Sets().Finite() and not counted:
            return len(range(boundaries.cardinality()))
    return None


def _outcomes(
    check: Any,
    boundaries: Iterable[Any],
    executor: Executor | None,
    path: str | None,
    progress: bool,
    name: str | None,
) -> Generator[Any, None, None]:
    """Yield ``None`` once the journal is open, and then the outcomes."""
    packed = _packed_check(check, executor)
    with ExitStack() as stack:
        journal, recalled = None, []
        cases: Iterable[tuple[int, Any]]
        if path is None:
            cases = enumerate(boundaries)
            total = _size(boundaries) if progress else None
        else:
            journal, numbered = _open_journal(path, name or fingerprint(check), boundaries)
            stack.callback(journal.close)
            old = journal.finished
            recalled = [Outcome(b, *old[case], True) for case, b in numbered if case in old]
            cases = [(case, b) for case, b in numbered if case not in old]
            total = len(numbered)
        yield None
        if executor is None:
            fresh = _in_process(check, cases, journal)
        else:
            fresh = _on_executor(packed or check, cases, journal, executor)
        stack.enter_context(closing(fresh))
        bar = stack.enter_context(
            tqdm(desc=name, total=total, initial=len(recalled), unit="case", disable=not progress)
        )
        counts = {"counterexamples": 0, "errors": 0}
        for outcome in chain(recalled, fresh):
            counts["counterexamples"] += outcome.is_counterexample
            counts["errors"] += outcome.error is not None
            bar.set_postfix(counts, refresh=False)
            bar.update(not outcome.from_journal)
            yield outcome


def sweep(
    check: Callable[[Any], Any],
    boundaries: Iterable[Any],
    *,
    executor: Executor | None = None,
    journal: str | os.PathLike[str] | None = None,
    progress: bool = True,
    name: str | None = None,
) -> Generator[Outcome, None, None]:
    """
    Return an iterator over the outcomes of ``check`` on all ``boundaries``, as they finish.

    A result that is false and not ``None`` makes its boundary a counterexample. A case that
    raises an exception is reported and does not stop the others. Cases are started only while
    the iterator is being read; its ``close()`` ends the sweep.

    INPUT:

    - ``check`` -- a function of one boundary
    - ``boundaries`` -- any iterable, for example of tuples, dictionaries, partitions or systems
    - ``executor`` -- a :class:`concurrent.futures.Executor`, such as ``client.get_executor()``
      for a Dask client (default: run in this process, in order)
    - ``journal`` -- the path of a file that records each finished case. If it exists, its cases
      are yielded first, with their results as plain data, and are not run again
    - ``progress`` -- whether to show a progress bar
    - ``name`` -- the text that identifies the check in the journal and labels the bar (default:
      the journal has a fingerprint of the check's code)

    OUTPUT: a generator of :class:`~sage_ice.sweeps.sweep.Outcome` objects, one for each boundary

    EXAMPLES:

    The Gamma and Delta systems of Iwahori ice need not have equally many states::

        sage: from sage_ice import *
        sage: def as_many_states(sigma):
        ....:     S = IwahoriIce(3).system(shape=[1, 0, 0], sigma=sigma)
        ....:     return S.cardinality() == S.dual().cardinality()
        sage: list(sweep(as_many_states, Permutations(3), progress=False))
        [[1, 2, 3]: False (counterexample),
         [1, 3, 2]: True,
         [2, 1, 3]: True,
         [2, 3, 1]: True,
         [3, 1, 2]: True,
         [3, 2, 1]: True]

    A sweep with a journal goes on where it stopped::

        sage: path = tmp_filename(ext=".jsonl")
        sage: outcomes = sweep(len, Partitions(3), journal=path, progress=False)
        sage: next(outcomes)
        [3]: 1
        sage: outcomes.close()
        sage: list(sweep(len, Partitions(3), journal=path, progress=False))
        [[3]: 1 (from journal), [2, 1]: 2, [1, 1, 1]: 3]
    """
    if not callable(check):
        raise TypeError(f"check must be a function of one boundary, not {shown(check)}")
    if isinstance(boundaries, (str, bytes, Mapping)) or not isinstance(boundaries, Iterable):
        raise TypeError(f"boundaries must be a list or other iterable, not {shown(boundaries)}")
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor (for a Dask client, pass "
            f"client.get_executor()), not {shown(executor)}"
        )
    if journal is not None and not isinstance(journal, (str, os.PathLike)):
        raise TypeError(f"journal must be the path of a file, not {shown(journal)}")
    if name is not None and not isinstance(name, str):
        raise TypeError(f"name must be text, not {shown(name)}")
    if name is not None and not 0 < len(name) <= MAX_NAME:
        raise ValueError(f"name must have 1 to {MAX_NAME} characters, not {shown(name)}")
    path = None if journal is None else os.path.expanduser(journal)
    outcomes = _outcomes(check, boundaries, executor, path, boolean("progress", progress), name)
    next(outcomes)  # refuses a wrong journal now, and lets close() release a right one
    return outcomes
