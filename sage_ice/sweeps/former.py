"""
How earlier releases named a check, so that their journals resume. This must never change.

These names miss some edits, such as of the order of a function's arguments.
"""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from functools import partial
from itertools import pairwise
from types import CodeType, FunctionType, MethodType, ModuleType

from sage.misc.cachefunc import CachedFunction, CachedMethod
from sage.misc.lazy_import import LazyImport

from sage_ice.sweeps.code import closure, instructions, is_library, package
from sage_ice.sweeps.content import Contents, fingerprint, stored
from sage_ice.sweeps.data import Json, digest, encode
from sage_ice.sweeps.identity import describe


def _outer_variables(function: FunctionType) -> dict[str, object]:
    steps = list(instructions(function.__code__))
    names = {step.argval for step in steps if step.opname == "LOAD_GLOBAL"}
    values = {k: v for k, v in function.__globals__.items() if k in names} | closure(function)
    assigned = {step.argval for step in steps if step.opname in ("STORE_GLOBAL", "STORE_DEREF")}
    return {name: values[name] for name in sorted(values.keys() - assigned)}


class FormerContents(Contents):
    """The digests of release 0.2."""

    def parts(self, value: object) -> tuple[object, bool]:
        is_named = is_library(value) and package(value) != self.own
        if isinstance(value, type) and not is_named:
            members = {
                name: getattr(value, name) if isinstance(member, CachedMethod) else member
                for name, member in vars(value).items()
                if isinstance(member, FunctionType) or not name.startswith(("__", "_abc_"))
            }
            return [value.__qualname__, value.__bases__, members], False
        if isinstance(value, FunctionType) and not is_named:
            steps = list(instructions(value.__code__))
            read = [a.argval for a, b in pairwise(steps) if b.argval != "append"]
            values = {name: x for name, x in _outer_variables(value).items() if name in read}
            code = [(s.opname, None if isinstance(s.argval, CodeType) else s.argval) for s in steps]
            return [code, values, value.__defaults__, value.__kwdefaults__], False
        return stored(value), False


def _first_digest(check: object) -> str:
    """Return the digest of release 0.1, or one that it never gave if it missed an instance."""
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
            return describe(value, [])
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
        values = {**_outer_variables(function), **defaults, **(function.__kwdefaults__ or {})}
        return [steps, [[k, encode(v, data)] for k, v in values.items() if isinstance(v, Hashable)]]

    return digest(data(check))[:16]


def is_former_name(check: object, name: str, version: int) -> bool:
    """Return whether ``name`` was the default for ``check`` in journals of this ``version``."""
    if version == 1:
        return name.endswith(_first_digest(check))
    return name == fingerprint(check, FormerContents)[0]
