"""
Digests of what objects hold, for boundaries and checks alike.

An object is what a pickle would store of it, without Sage's caches. Functions and classes of
libraries are their names. Those of the user are all that Python keeps of them, uninterpreted, and
the outer variables that they name. Whatever may be read beyond that is noted as ``unseen``.
"""

from __future__ import annotations

import copyreg
import json
import numbers
from functools import cached_property
from operator import attrgetter, methodcaller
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
from sage_ice.sweeps import code
from sage_ice.sweeps.data import Json, digest, encode

# Locks, files, logs and the like, which cannot be pickled or change all the time.
_PLUMBING = {"_io", "_thread", "concurrent", "ipykernel", "logging", "multiprocessing"}
_PLUMBING |= {"queue", "threading", "tqdm"}


def method_call(call: methodcaller) -> list[object]:
    """Return the name and the arguments of ``call``, and its keywords other than ``None``."""
    function, arguments = tuple(call.__reduce__())[:2]
    keywords = getattr(function, "keywords", {})
    given = {key: entry for key, entry in keywords.items() if entry is not None}
    return [*getattr(function, "args", ()), *arguments, given]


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


def stored(value: object) -> object:
    """Return the values that an object is rebuilt from; a function or class is its name."""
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
    if code.package(type(value)) in _PLUMBING or isinstance(value, Pari):
        return type(value).__qualname__
    if isinstance(value, (type, FunctionType)):
        return [code.package(value), value.__qualname__]
    if code.is_wrapper(value):
        return attrgetter("__wrapped__")(value)
    reducer = copyreg.dispatch_table.get(type(value))
    reduction = reducer(value) if reducer else value.__reduce_ex__(4)
    if isinstance(reduction, str):
        return [code.package(value), reduction]
    function, arguments, state, entries, items, *_ = *reduction, None, None, None
    state = _without_caches(state, type(value)) or None
    return [function, arguments, state, list(entries or ()), list(items or ())]


class Contents:
    """
    Takes digests of many values, reading the parents that they share once.

    The package called ``own`` counts as the user's even if it is installed.
    """

    def __init__(self, own: str | None = None) -> None:
        self.own = None if own in code.CORE else own
        self.unseen: set[str] = set()
        # Data by id. Each is kept with its object, so that the id is not used again.
        self._shared: dict[int, tuple[object, Json]] = {}
        self._current: dict[int, tuple[object, Json]] = {}
        self._in_cycle: set[int] = set()
        self._path: list[int] = []

    def digest(self, value: object) -> str:
        """Return the digest of ``value``; raise a ``TypeError`` if a part of it cannot be read."""
        try:
            return digest(self._data(value, False))[:32]
        except Exception as error:  # objects refuse to be pickled in many ways
            raise TypeError(str(error)) from error
        finally:
            self._current, self._in_cycle, self._path = {}, set(), []

    def parts(self, value: object) -> tuple[object, bool]:
        """Return the parts of ``value``, and whether their types and order are the user's."""
        if isinstance(value, CodeType) or code.is_users(value, self.own):
            return code.parts(value, self.unseen), True
        if isinstance(value, CachedMethod):
            return value.__get__(None, object), True
        if code.is_wrapper(value):
            return [stored(value), code.members(value)], True
        kind = type(value)
        return stored(value), code.package(kind) in code.PYTHON or code.is_users(kind, self.own)

    def _data(self, value: object, exact: bool) -> Json:
        if isinstance(value, LazyImport):
            return self._data(value._get_object(), exact)
        if value is None or type(value) in (bool, str):
            return encode(value)
        if isinstance(value, numbers.Rational):
            return {type(value).__name__: encode(value)} if exact else encode(value)
        if type(value) is list or (isinstance(value, Partition) and not exact):
            return [self._data(entry, exact) for entry in value]
        if type(value) is tuple:
            return {"tuple": [self._data(entry, exact) for entry in value]}
        if type(value) is set or type(value) is frozenset:
            return {"set": sorted((self._data(entry, exact) for entry in value), key=json.dumps)}
        if type(value) is dict:
            items = [self._data(list(item), exact) for item in value.items()]
            return {"dict": items if exact else sorted(items, key=json.dumps)}
        if exact:
            self.unseen.update(code.outside(value, self.own))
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
        data = {"object": digest(self._data(*self.parts(value)))}
        self._path.pop()
        lasts = isinstance(value, (Parent, type, FunctionType)) and key not in self._in_cycle
        (self._shared if lasts else self._current)[key] = value, data
        return data


def fingerprint(check: object, kind: type[Contents] = Contents) -> tuple[str, set[str]]:
    """Return a name that changes with ``check`` and all that it reads, and the exceptions."""
    contents = kind(code.package(getattr(check, "func", check)))
    try:
        content = contents.digest(check)
    except TypeError as error:
        raise TypeError(
            f"with a journal, name must be given for check = {shown(check)}, since not all that "
            f"it uses can be read: {error}"
        ) from error
    name = getattr(check, "__name__", type(check).__name__).strip("<>")
    return f"{name}-{content[:16]}", contents.unseen | set(code.outside(check, contents.own))
