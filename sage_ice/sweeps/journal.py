"""The file in which a sweep records its finished cases; ``doc/sweeps.rst`` has the format."""

from __future__ import annotations

import fcntl
import json
import os
import threading
import weakref
from typing import Any

from sage_ice.support.arguments import shown
from sage_ice.sweeps.data import decode

FORMAT = "sage_ice sweep"
VERSION = 1
MAX_NAME = 1000
_MAX_HEADER = 100 * MAX_NAME

_files: weakref.WeakSet[Any] = weakref.WeakSet()


def _close_inherited() -> None:
    """Keep a forked worker, which may outlive its sweep, from holding the lock."""
    for file in _files:
        file.close()


os.register_at_fork(after_in_child=_close_inherited)


def _line(data: dict[str, Any]) -> bytes:
    return json.dumps(data).encode() + b"\n"


def _parse(line: bytes) -> dict[str, Any] | None:
    """Return the JSON object on ``line``, or ``None`` if there is none."""
    try:
        data = json.loads(line)
    except (ValueError, RecursionError):
        return None
    return data if isinstance(data, dict) else None


class Journal:
    """
    The journal of one sweep, locked until it is closed.

    The file is changed only after all of it has been read and accepted. The attribute
    ``finished`` maps the cases that it then held to their result, error and verdict.

    EXAMPLES::

        sage: from sage_ice.sweeps.journal import Journal
        sage: path = tmp_filename()
        sage: journal = Journal(path, "positivity", "9f2c", 2r)
        sage: Journal(path, "positivity", "9f2c", 2r)
        Traceback (most recent call last):
        ...
        ValueError: journal '...' is in use by another sweep; close that sweep or let it finish
        sage: journal.close()
    """

    def __init__(self, path: str, name: str, digest: str, cases: int) -> None:
        self.finished: dict[int, tuple[Any, str | None, bool]] = {}
        self._label = f"journal {path!r}"
        self._header: dict[str, Any] = {
            "format": FORMAT,
            "version": VERSION,
            "name": name,
            "boundaries": digest,
            "cases": cases,
        }
        self._writing = threading.Lock()
        if os.path.exists(path) and not os.path.isfile(path):
            raise ValueError(f"{self._label} must be a regular file")
        self._file = open(path, "a+b", buffering=0)  # noqa: SIM115  (closed by close())
        _files.add(self._file)
        try:
            self._lock()
            self._resume()
        except BaseException:
            self._file.close()
            raise

    def _lock(self) -> None:
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(
                f"{self._label} is in use by another sweep; close that sweep or let it finish"
            ) from None

    def _resume(self) -> None:
        """Read the file, and leave it ending in a whole line."""
        header = _line(self._header)
        with open(self._file.fileno(), "rb", closefd=False) as lines:
            lines.seek(0)
            last = lines.readline(_MAX_HEADER)
            if header.startswith(last) and last != header:  # empty, or killed inside the header
                self._write(header[len(last) :])
                return
            self._check_header(_parse(last) or {})
            end = len(last)
            for number, line in enumerate(lines, 2):
                record = _parse(line)
                if record is None and not lines.peek(1):
                    self._file.truncate(end)
                    break
                try:
                    self._read_record(record or {})
                except (KeyError, TypeError, ValueError, RecursionError):
                    raise ValueError(
                        f"line {number} of {self._label} must be the record of a case, not "
                        f"{shown(line.decode(errors='replace').strip())}; delete the line to "
                        "run its case again"
                    ) from None
                last, end = line, end + len(line)
        if not last.endswith(b"\n"):
            self._write(b"\n")

    def _check_header(self, found: dict[str, Any]) -> None:
        version = found.get("version")
        if found.get("format") != FORMAT or type(version) is not int or version < 1:
            raise ValueError(f"{self._label} must be a new file or the journal of a sweep")
        if version > VERSION:
            raise ValueError(
                f"{self._label} has version {version}, but this release of sage_ice reads "
                f"versions up to {VERSION}"
            )
        if any(found.get(key) != self._header[key] for key in ("boundaries", "cases")):
            raise ValueError(
                f"{self._label} belongs to another sweep: its {shown(found.get('cases'))} "
                f"boundaries are not the {self._header['cases']} given"
            )
        if found.get("name") != self._header["name"]:
            raise ValueError(
                f"{self._label} belongs to another sweep: its check is not "
                f"{shown(self._header['name'])}. If the check means the same, pass "
                f"name={found.get('name')!r}"
            )

    def _read_record(self, record: dict[str, Any]) -> None:
        case, error, verdict = record["case"], record["error"], record["counterexample"]
        if not (
            type(case) is int
            and case in range(self._header["cases"])
            and isinstance(error, (str, type(None)))
            and isinstance(verdict, bool)
        ):
            raise ValueError
        self.finished[case] = decode(record["result"]), error, verdict

    def _write(self, data: bytes) -> None:
        while data:
            data = data[self._file.write(data) :]

    def append(self, record: dict[str, Any]) -> None:
        """
        Write the ``record`` of a case, from any thread, unless the journal has been closed.

        EXAMPLES::

            sage: from sage_ice.sweeps.journal import Journal
            sage: path = tmp_filename()
            sage: journal = Journal(path, "positivity", "9f2c", 2r)
            sage: journal.append(dict(case=1r, result=[5r], error=None, counterexample=False))
            sage: journal.close()
            sage: journal = Journal(path, "positivity", "9f2c", 2r); journal.finished
            {1: ([5], None, False)}
            sage: journal.close()
        """
        with self._writing:
            if self._file.closed:
                return
            try:
                self._write(_line(record))
            except OSError:
                self._file.close()  # a torn line must stay the last one
                raise

    def close(self) -> None:
        """
        Bring the file to the disk and release it.

        EXAMPLES::

            sage: from sage_ice.sweeps.journal import Journal
            sage: path = tmp_filename()
            sage: Journal(path, "positivity", "9f2c", 2r).close()
            sage: with open(path) as file: print(file.read())
            {"format": "sage_ice sweep", "version": 1, "name": "positivity",
             "boundaries": "9f2c", "cases": 2}
        """
        with self._writing:
            if not self._file.closed:
                with self._file:
                    os.fsync(self._file.fileno())
