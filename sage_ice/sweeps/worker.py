"""
Running one case, here or in another process.

Sage is not safe outside the main thread of a process: the first call of PARI from another thread
crashes it. Executors pickle in background threads, and Dask also runs its tasks in one. So cases
and results travel as bytes, and a task that finds itself in a background thread hands its bytes
to a process that serves this thread alone.
"""

from __future__ import annotations

import io
import pickle
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any

import cloudpickle
from sage.misc.cachefunc import CachedFunction
from sage.misc.lazy_import import LazyImport
from sage.structure.dynamic_class import DynamicMetaclass

from sage_ice.sweeps.data import encode

# The fields of a case's line in the journal, and the result itself.
Answer = tuple[dict[str, Any], Any]

_SERVE = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from sage_ice.sweeps.worker import _serve; _serve(int(sys.argv[1]))"
)
_local = threading.local()


class _Pickler(cloudpickle.Pickler):
    """Stores a function of a Sage session by value, with the names of Sage that it uses."""

    def reducer_override(self, value: Any) -> Any:
        if type(value) is LazyImport:
            return next, (iter([value._get_object()]),)
        if type(value) is CachedFunction and value.f.__module__ == "__main__":
            return CachedFunction, (value.f,)
        if isinstance(value, DynamicMetaclass):  # Sage rebuilds these; cloudpickle would copy them
            return NotImplemented
        return super().reducer_override(value)


def pack(value: Any) -> bytes:
    """
    Return a pickle of ``value``, which may be a function that was typed into a session.

    EXAMPLES::

        sage: import pickle
        sage: from sage_ice.sweeps.worker import pack
        sage: pickle.loads(pack(lambda shape: SemistandardTableaux(shape).cardinality()))([2, 1])
        8
    """
    buffer = io.BytesIO()
    _Pickler(buffer).dump(value)
    return buffer.getvalue()


def failure(error: BaseException) -> Answer:
    """
    Return the answer of a case that ended in ``error``.

    EXAMPLES::

        sage: from sage_ice.sweeps.worker import failure
        sage: failure(KeyError("mu"))
        ({'counterexample': False, 'error': "KeyError: 'mu'", 'result': None}, None)
    """
    text = "".join(traceback.format_exception_only(type(error), error)).strip()
    return {"result": None, "error": text, "counterexample": False}, None


def run(check: Callable[[Any], Any], boundary: Any, stored: bool) -> Answer:
    """
    Return the answer of one case, with the plain form of its result if that is to be ``stored``.

    EXAMPLES::

        sage: from sage_ice.sweeps.worker import run
        sage: run(sum, [1/2, 1/3], True)
        ({'counterexample': False, 'error': None, 'result': {'rational': '5/6'}}, 5/6)
    """
    try:
        result = check(boundary)
        verdict = result is not None and not result
        data = encode(result) if stored else None
    except Exception as error:
        return failure(error)
    return {"result": data, "error": None, "counterexample": verdict}, result


def run_packed(check: bytes, boundary: bytes, stored: bool) -> Answer:
    """
    Return the answer of a pickled case, with the result pickled.

    EXAMPLES::

        sage: import pickle
        sage: from sage_ice.sweeps.worker import pack, run_packed
        sage: record, result = run_packed(pack(factor), pack(12), False)
        sage: pickle.loads(result)
        2^2 * 3
    """
    if threading.current_thread() is not threading.main_thread():
        return _delegate(check, boundary, stored)
    record, result = run(pickle.loads(check), pickle.loads(boundary), stored)
    return record, pack(result)


def _delegate(*case: Any) -> Answer:
    """Return the answer of a pickled case from this thread's process, started if need be."""
    if not hasattr(_local, "process") or _local.process.poll() is not None:
        _local.connection, theirs = Pipe()
        with theirs:
            command = [sys.executable, "-c", _SERVE, str(theirs.fileno()), *sys.path]
            _local.process = subprocess.Popen(command, pass_fds=[theirs.fileno()])
    try:
        _local.connection.send(case)
        answer = _local.connection.recv()
    except (EOFError, ConnectionError):
        raise RuntimeError(f"the case's process ended with code {_local.process.wait()}") from None
    if isinstance(answer, str):
        raise RuntimeError(answer)
    return answer


def _serve(descriptor: int) -> None:
    """Answer pickled cases until the other end of the connection is gone."""
    with Connection(descriptor) as connection, suppress(EOFError, OSError, KeyboardInterrupt):
        while True:
            case = connection.recv()
            answer: Answer | str
            try:
                answer = run_packed(*case)
            except Exception as error:
                answer = failure(error)[0]["error"]
            connection.send(answer)
