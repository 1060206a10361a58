"""
Digests of what objects hold, for boundaries and checks alike.

An object is what a pickle would store of it, without Sage's caches and whatever the order of its
sets and dictionaries. Functions and classes of libraries are their names; those of the user are
their code and the values that it reads. So equal objects may have different digests, which costs
a second run, but the digest does not miss what an object would be rebuilt from.
"""

from __future__ import annotations

import copyreg
import dis
import json
import numbers
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from operator import methodcaller
from types import CodeType, FunctionType, MethodType, ModuleType

from cypari2 import Pari
from sage.combinat.combinat import CombinatorialElement
from sage.combinat.partition import Partition
from sage.misc.cachefunc import CachedFunction, CachedMethod
from sage.misc.lazy_attribute import lazy_attribute
from sage.misc.lazy_import import LazyImport
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.number_field.number_field import NumberField_absolute
from sage.structure.element import Element, Matrix, Vector
from sage.structure.list_clone import ClonableArray
from sage.structure.parent import Parent

from sage_ice.support.arguments import shown
from sage_ice.support.storage import plain
from sage_ice.sweeps.data import Json, digest, encode

_CORE = {"sage", "sage_ice", *sys.stdlib_module_names} - {"__main__"}
# Locks, files, logs and the like, whose state says nothing of what a check computes.
_PLUMBING = {"_io", "_thread", "concurrent", "ipykernel", "logging", "multiprocessing"}
_PLUMBING |= {"queue", "threading", "tqdm"}


def _package(value: object) -> str:
    return str(getattr(value, "__module__", None) or "builtins").partition(".")[0]


def is_library(value: object) -> bool:
    """
    Return whether a function or class is known by its name in Python, Sage or an installed package.
    """
    if "<" in getattr(value, "__qualname__", "") and isinstance(value, FunctionType):
        return False
    package = _package(value)
    if package in _CORE:
        return True
    file = getattr(sys.modules.get(package), "__file__", None) or ""
    return package != "__main__" and ("site-packages" in file or "dist-packages" in file)


def method_call(call: methodcaller) -> list[object]:
    """Return the name and the arguments of ``call``, and its keywords other than ``None``."""
    function, arguments = tuple(call.__reduce__())[:2]
    keywords = getattr(function, "keywords", {})
    given = {key: entry for key, entry in keywords.items() if entry is not None}
    return [*getattr(function, "args", ()), *arguments, given]


def instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Iterate over the instructions of ``code`` and of the functions inside it."""
    for instruction in dis.get_instructions(code):
        if instruction.opcode in dis.hasconst:  # dis leaves the names of keywords out
            instruction = instruction._replace(argval=code.co_consts[instruction.arg or 0])
        yield instruction
        if isinstance(instruction.argval, CodeType):
            yield from instructions(instruction.argval)


def outer_variables(function: FunctionType) -> dict[str, object]:
    """Return the outer variables that ``function`` reads and never assigns."""
    steps = list(instructions(function.__code__))
    names = {step.argval for step in steps if step.opname == "LOAD_GLOBAL"}
    values = {name: function.__globals__[name] for name in names & function.__globals__.keys()}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # the variable has no value yet
            values[name] = cell.cell_contents
    assigned = {step.argval for step in steps if step.opname in ("STORE_GLOBAL", "STORE_DEREF")}
    return {name: values[name] for name in sorted(values.keys() - assigned)}


def _function_parts(function: FunctionType) -> list[object]:
    """Return the code of ``function`` and the values that it reads, other than its logs."""
    steps = list(instructions(function.__code__))
    uses = [(a.argval, b.argval) for a, b in pairwise(steps) if isinstance(a.argval, str)]
    read = {name for name, attribute in uses if attribute != "append"}
    values = {name: value for name, value in outer_variables(function).items() if name in read}
    code = [(s.opname, None if isinstance(s.argval, CodeType) else s.argval) for s in steps]
    return [code, values, function.__defaults__, function.__kwdefaults__]


def _class_parts(cls: type) -> list[object]:
    """Return the name, the bases, the methods and the constants of a user's class."""
    members = {
        name: getattr(cls, name) if isinstance(member, CachedMethod) else member
        for name, member in vars(cls).items()
        if isinstance(member, FunctionType) or not name.startswith(("__", "_abc_"))
    }
    return [cls.__qualname__, cls.__bases__, members]


def _without_caches(state: object, owner: type) -> object:
    """Return the pickled ``state`` of an instance of ``owner``, less what its use has added."""
    if type(state) is tuple:
        return tuple(_without_caches(part, owner) for part in state)
    if type(state) is not dict:
        return state
    return {key: entry for key, entry in state.items() if not _is_cache(key, entry, owner)}


def _is_cache(name: object, entry: object, owner: type) -> bool:
    if not isinstance(name, str):
        return False
    member = next((vars(cls)[name] for cls in owner.__mro__ if name in vars(cls)), None)
    return (
        name in ("_hash", "_hash_labels", "_hash_value", "_cached_methods")
        or isinstance(member, (CachedMethod, cached_property, lazy_attribute))
        or (isinstance(entry, CachedFunction) and type(entry) is not CachedFunction)
    )


def _parts(value: object, own: str | None) -> object:
    """Return the values that an object without a plain form is made of."""
    if isinstance(value, (bytes, complex, float)) or value is Ellipsis:
        return repr(value)
    if isinstance(value, ModuleType):
        return value.__name__
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, methodcaller):
        return method_call(value)
    if isinstance(value, (Vector, Matrix)):
        shape = value.dimensions() if isinstance(value, Matrix) else None
        return [value.base_ring(), shape, value.list()]
    if isinstance(value, (CombinatorialElement, ClonableArray)):
        return [value.parent(), list(value)]
    if isinstance(value, Element) and isinstance(
        value.parent(), (FiniteField, NumberField_absolute)
    ):
        return plain(value)  # the same in every version of Sage
    if isinstance(value, CachedFunction):
        return [value.f, getattr(value, "_instance", None)]
    if isinstance(value, lazy_attribute):
        return value.f
    if isinstance(value, property):
        return value.fget
    if isinstance(value, cached_property):
        return value.func
    if _package(type(value)) in _PLUMBING or isinstance(value, Pari):
        return type(value).__qualname__
    if isinstance(value, (type, FunctionType)):
        if is_library(value) and _package(value) != own:
            return [_package(value), value.__qualname__]
        return _class_parts(value) if isinstance(value, type) else _function_parts(value)
    if _package(type(value)) in ("builtins", "functools") and hasattr(value, "__wrapped__"):
        return value.__wrapped__  # a static method, a class method, or a function with a cache
    reducer = copyreg.dispatch_table.get(type(value))
    reduction = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(reduction, str):
        return [_package(value), reduction]
    function, arguments, state, entries, items, *_ = *reduction, None, None, None
    state = _without_caches(state, type(value)) or None
    return [function, arguments, state, list(entries or ()), list(items or ())]


class Contents:
    """
    Takes digests of many values, reading the parents that they share once.

    The package called ``own`` counts as the user's even if it is installed.
    """

    def __init__(self, own: str | None = None) -> None:
        self._own = None if own in _CORE else own
        # Data by id. Each is kept with its object, so that the id is not used again.
        self._shared: dict[int, tuple[object, Json]] = {}
        self._current: dict[int, tuple[object, Json]] = {}
        self._in_cycle: set[int] = set()
        self._path: list[int] = []

    def digest(self, value: object) -> str:
        """Return the digest of ``value``; raise a ``TypeError`` if a part of it cannot be read."""
        try:
            return digest(self._data(value))[:32]
        except Exception as error:  # objects refuse to be pickled in many ways
            raise TypeError(str(error)) from error
        finally:
            self._current, self._in_cycle, self._path = {}, set(), []

    def _unordered(self, values: Iterable[object]) -> Json:
        return sorted(map(self._data, values), key=json.dumps)

    def _data(self, value: object) -> Json:
        if isinstance(value, LazyImport):
            return self._data(value._get_object())
        if value is None or type(value) in (bool, str) or isinstance(value, numbers.Rational):
            return encode(value)
        if type(value) is list or isinstance(value, Partition):
            return [self._data(entry) for entry in value]
        if type(value) is tuple:
            return {"tuple": [self._data(entry) for entry in value]}
        if type(value) is set or type(value) is frozenset:
            return {"set": self._unordered(value)}
        if type(value) is dict:
            return {"dict": self._unordered(map(list, value.items()))}
        return self._object(value)

    def _object(self, value: object) -> Json:
        key = id(value)
        if key in self._path or key in self._in_cycle:
            self._in_cycle.update(self._path)  # their data holds only within the present value
        if key in self._path:
            return {"cycle": self._path[::-1].index(key)}
        if known := self._shared.get(key) or self._current.get(key):
            return known[1]
        self._path.append(key)
        data = {"object": digest(self._data(_parts(value, self._own)))}
        self._path.pop()
        lasts = isinstance(value, (Parent, type, FunctionType)) and key not in self._in_cycle
        (self._shared if lasts else self._current)[key] = value, data
        return data


def fingerprint(check: object) -> str:
    """Return a name for ``check`` that changes with its code and with the values that it reads."""
    try:
        content = Contents(_package(getattr(check, "func", check))).digest(check)
    except TypeError as error:
        raise TypeError(
            f"with a journal, name must be given for check = {shown(check)}, since not all that "
            f"it uses can be read: {error}"
        ) from error
    name = getattr(check, "__name__", type(check).__name__).strip("<>")
    return f"{name}-{content[:16]}"
