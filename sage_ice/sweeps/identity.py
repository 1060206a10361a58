"""
How a journal numbers its cases, and which of its records belong to them.

The numbers, and the digest in the first line, come from a description of each boundary that may
be no more than its ``repr``. Journals keep them, so the description must never change. What tells
boundaries apart is their content, which version 1 did not record.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import partial
from operator import methodcaller
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import NamedTuple

from sage.categories.rings import Rings
from sage.misc.cachefunc import CachedFunction
from sage.misc.lazy_import import LazyImport
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_ice.support.arguments import shown
from sage_ice.support.progress import progress
from sage_ice.sweeps.content import (
    Contents,
    instructions,
    is_library,
    method_call,
    outer_variables,
)
from sage_ice.sweeps.data import Json, digest, encode

# A text with words in a row, such as "Graph on 3 vertices", or with a gap, is not a formula.
_SUMMARY = re.compile(r"[A-Za-z]{2} \w|\.\.\.")


class Identity(NamedTuple):
    """A boundary's number and content, and whether the number alone is enough to know it by."""

    case: int
    content: str
    is_evident: bool

    def accepts(self, content: str | None) -> bool:
        """
        Return whether a record with this case's number and with ``content`` is of this boundary.
        """
        return self.is_evident if content is None else content == self.content


def _describe(value: object, vague: list[object]) -> Json:
    """Return data for an object without a plain form, and list the parts that it leaves vague."""
    describe = partial(_describe, vague=vague)
    if type(value).__module__.startswith("sage_ice."):  # the public call that makes it
        return {"call": encode(list(value.__reduce__()[:2]), describe)}
    if isinstance(value, methodcaller):
        return {"method": encode(method_call(value), describe)}
    if callable(value) and hasattr(value, "__qualname__"):
        if not is_library(value):
            vague.append(value)
        return {"function": value.__qualname__}
    text = repr(value)
    if re.search(r" at 0x[0-9a-f]+", text):
        raise TypeError(
            "with a journal, each part of boundaries must have a repr that is the same in every "
            f"session, not {shown(value)}"
        )
    if _SUMMARY.search(text) and not (isinstance(value, Parent) and value in Rings()):
        vague.append(value)
    if isinstance(value, RingElement):
        with suppress(AttributeError, NotImplementedError):
            return {"text": text, "characteristic": str(value.parent().characteristic())}
    return {"text": text}


def identify(boundaries: Sequence[object]) -> tuple[str, list[Identity]]:
    """Return a digest of ``boundaries`` and the identity of each, whatever their order."""
    contents = Contents()
    rows: list[tuple[str, str, int]] = []
    first: dict[str, str] = {}
    unclear: set[str] = set()
    for place, boundary in enumerate(progress(boundaries, "reading boundaries")):
        vague: list[object] = []
        key = digest(encode(boundary, partial(_describe, vague=vague)))
        try:
            content = contents.digest(boundary)
        except TypeError as error:
            raise TypeError(
                f"with a journal, boundaries must be picklable, not {shown(boundary)}: {error}"
            ) from error
        if first.setdefault(key, content) != content or vague:
            unclear.add(key)
        rows.append((key, content, place))
    rows.sort()
    found = {
        place: Identity(case, content, key not in unclear)
        for case, (key, content, place) in enumerate(rows)
    }
    return digest([key for key, _, _ in rows]), [found[place] for place in range(len(rows))]


def former_fingerprint(check: object) -> str:
    """
    Return the default name of ``check`` in a journal of version 1.

    That name missed what an object of the user's own class holds. For a check that is or reads
    such an object, the result is a name that no journal has.
    """
    seen: list[FunctionType] = []
    modules: list[str] = []  # the first is that of the check

    def data(value: object) -> Json:
        if isinstance(value, LazyImport):
            return encode(value._get_object(), data)
        if isinstance(value, ModuleType):
            return value.__name__
        if isinstance(value, partial):
            return encode([value.func, value.args, value.keywords], data)
        if isinstance(value, MethodType):
            return encode([value.__func__, value.__self__], data)
        if isinstance(value, CachedFunction):
            return data(value.f)
        if isinstance(value, FunctionType):
            return code(value)
        if callable(value) and hasattr(value, "__wrapped__"):
            return data(value.__wrapped__)
        if not is_library(type(value)):
            return {"unknown": None}
        with suppress(TypeError):
            return _describe(value, [])
        return None

    def code(function: FunctionType) -> Json:
        modules.append(module := function.__globals__.get("__name__", ""))
        in_sage = module.partition(".")[0] in ("sage", "sage_ice")
        if in_sage or module != modules[0] or function in seen:
            return function.__qualname__
        seen.append(function)
        steps = [
            [step.opname, None if isinstance(step.argval, CodeType) else encode(step.argval)]
            for step in instructions(function.__code__)
        ]
        defaults = {str(i): value for i, value in enumerate(function.__defaults__ or ())}
        values = {**outer_variables(function), **defaults, **(function.__kwdefaults__ or {})}
        return [steps, [[k, encode(v, data)] for k, v in values.items() if isinstance(v, Hashable)]]

    name = getattr(check, "__name__", type(check).__name__).strip("<>")
    return f"{name}-{digest(data(check))[:16]}"
