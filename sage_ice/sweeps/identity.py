"""What makes two sweeps the same: their boundaries and their check."""

from __future__ import annotations

import dis
import hashlib
import json
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from operator import methodcaller
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from sage.misc.cachefunc import CachedFunction
from sage.misc.lazy_import import LazyImport
from sage.structure.element import Element, RingElement

from sage_ice.support.arguments import shown
from sage_ice.sweeps.data import encode


def _digest(data: Any) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()


def _describe(value: Any) -> Any:
    """Return plain data that identifies an object which has no plain form of its own."""
    if type(value).__module__.startswith("sage_ice."):  # the public call that makes it
        return {"call": encode(list(value.__reduce__()[:2]), _describe)}
    if isinstance(value, methodcaller):
        function, arguments = tuple(value.__reduce__())[:2]
        keywords = getattr(function, "keywords", {})
        given = {key: entry for key, entry in keywords.items() if entry is not None}
        return {"method": encode([*getattr(function, "args", ()), *arguments, given], _describe)}
    if callable(value) and hasattr(value, "__qualname__"):
        return {"function": value.__qualname__}
    text = repr(value)
    if re.search(r" at 0x[0-9a-f]+", text):
        raise TypeError(
            "with a journal, each part of boundaries must have a repr that is the same in every "
            f"session, not {shown(value)}"
        )
    if isinstance(value, RingElement):
        with suppress(AttributeError, NotImplementedError):
            return {"text": text, "characteristic": str(value.parent().characteristic())}
    return {"text": text}


def number_cases(boundaries: Sequence[Any]) -> tuple[str, list[int]]:
    """
    Return a digest of ``boundaries`` and the case number of each, whatever their order.

    EXAMPLES::

        sage: from sage_ice.sweeps.identity import number_cases
        sage: digest, cases = number_cases([[3], [2, 1], [1, 1, 1]]); digest[:12], cases
        ('d653e969ac9d', [0, 1, 2])
        sage: digest, cases = number_cases(Partitions(3).list()[::-1]); digest[:12], cases
        ('d653e969ac9d', [2, 1, 0])
    """
    keys = [_digest(encode(boundary, _describe)) for boundary in boundaries]
    cases = [0] * len(keys)
    for case, position in enumerate(sorted(range(len(keys)), key=keys.__getitem__)):
        cases[position] = case
    return _digest(sorted(keys)), cases


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Iterate over the instructions of ``code`` and of the functions inside it."""
    for instruction in dis.get_instructions(code):
        if instruction.opcode in dis.hasconst:  # dis leaves the names of keywords out
            instruction = instruction._replace(argval=code.co_consts[instruction.arg or 0])
        yield instruction
        if isinstance(instruction.argval, CodeType):
            yield from _instructions(instruction.argval)


def _captured(function: FunctionType) -> dict[str, Any]:
    """Return the outer variables that ``function`` reads and never assigns."""
    steps = list(_instructions(function.__code__))
    names = {step.argval for step in steps if step.opname == "LOAD_GLOBAL"}
    values = {name: function.__globals__[name] for name in names & function.__globals__.keys()}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # the variable has no value yet
            values[name] = cell.cell_contents
    assigned = {step.argval for step in steps if step.opname in ("STORE_GLOBAL", "STORE_DEREF")}
    return {name: values[name] for name in sorted(values.keys() - assigned)}


class _Reader:
    """Collects the code and the settings that a check depends on, as plain data."""

    def __init__(self, check: Callable[..., Any]) -> None:
        self._module: str | None = None
        self._seen: set[FunctionType] = set()
        self.data = self._data(check)

    def _data(self, value: Any) -> Any:
        """Return the data of a function, or of a value that has no plain form."""
        if isinstance(value, LazyImport):
            return encode(value._get_object(), self._data)
        if isinstance(value, ModuleType):
            return value.__name__
        if isinstance(value, partial):
            return encode([value.func, value.args, value.keywords], self._data)
        if isinstance(value, MethodType):
            return encode([value.__func__, value.__self__], self._data)
        if isinstance(value, CachedFunction):
            return self._data(value.f)
        if isinstance(value, FunctionType):
            return self._function(value)
        if callable(value) and hasattr(value, "__wrapped__"):
            return self._data(value.__wrapped__)
        if self._module is None and not isinstance(value, Element):  # the check itself
            call = getattr(type(value), "__call__", None)  # noqa: B004
            if isinstance(call, FunctionType):
                return [self._function(call), self._settings(getattr(value, "__dict__", {}))]
        try:
            return _describe(value)
        except TypeError:
            return None

    def _settings(self, values: dict[str, Any]) -> Any:
        """Return the data of the values that cannot serve as a log or a cache."""
        hashable = {name: value for name, value in values.items() if isinstance(value, Hashable)}
        return [[name, encode(value, self._data)] for name, value in hashable.items()]

    def _function(self, function: FunctionType) -> Any:
        """Return the data of a function, whose code counts if it is defined beside the check."""
        module = function.__globals__.get("__name__", "")
        if self._module is None:
            self._module = module
        in_library = module.partition(".")[0] in ("sage", "sage_ice")
        if in_library or module != self._module or function in self._seen:
            return function.__qualname__
        self._seen.add(function)
        steps = [
            [step.opname, None if isinstance(step.argval, CodeType) else encode(step.argval)]
            for step in _instructions(function.__code__)
        ]
        defaults = {str(i): value for i, value in enumerate(function.__defaults__ or ())}
        settings = {**_captured(function), **defaults, **(function.__kwdefaults__ or {})}
        return [steps, self._settings(settings)]


def fingerprint(check: Callable[..., Any]) -> str:
    """
    Return a name for ``check`` that changes with its code and with the settings that it reads.

    EXAMPLES::

        sage: from sage_ice.sweeps.identity import fingerprint
        sage: def is_short(shape):
        ....:     return len(shape) <= rank
        sage: rank = 3
        sage: before = fingerprint(is_short); before
        'is_short-...'
        sage: rank = 4
        sage: fingerprint(is_short) == before
        False
    """
    name = getattr(check, "__name__", type(check).__name__).strip("<>")
    return f"{name}-{_digest(_Reader(check).data)[:16]}"
