"""What the user's functions and classes are made of, and where they can read more than that."""

from __future__ import annotations

import dis
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

PYTHON = sys.stdlib_module_names - {"__main__"}
CORE = {"sage", "sage_ice", *PYTHON}
# The modules that claim a function which was typed; "sage FILE" may run it inside sage.all.
SESSIONS = ("__main__", "sage.all", "sage.all_cmdline")
# The packages that only compute or report, but for the names in _DOORS.
_CLOSED = re.compile(
    "sage|sage_ice|cypari2|cysignals|flint|gmpy2|mpmath|networkx|numpy|scipy|sympy|tqdm|abc|bisect|"
    "builtins|c?math|collections|contextlib|copy|copyreg|dataclasses|decimal|enum|fractions|heapq|"
    "functools|itertools|logging|numbers|operator|pkgutil|random|re|reprlib|statistics|string|"
    "thread|threading|time|types|typing|warnings|weakref"
)
_DOORS = re.compile(
    r"open|input|exec|(sage_)?(eval|globals)|load\w*|read(_\w+)?|\w*from(file|txt)|"
    r"__(import|globals|builtins|getstate|reduce|reduce_ex)__"
)
# Members that say where a definition stands, repeat it, or come with use.
_CLERICAL = re.compile(
    r"_abc_|__(annotat|dataclass|dict_|firstlineno|module|orig_bases|slotnames|weakref|signature)"
)
_CODE = "code consts names varnames freevars argcount posonlyargcount kwonlyargcount exceptiontable"


def package(value: object) -> str:
    """Return the name of the package in which ``value``, or else its class, is defined."""
    return str(getattr(value, "__module__", None) or "builtins").partition(".")[0]


def is_library(value: object) -> bool:
    """Return whether a function or class bears a name in Python, Sage or an installed package."""
    if "<" in getattr(value, "__qualname__", "") and isinstance(value, FunctionType):
        return False
    name = package(value)
    file = getattr(sys.modules.get(name), "__file__", None) or ""
    return name in CORE or (name != "__main__" and bool(re.search("(site|dist)-packages", file)))


def is_users(value: object, own: str | None) -> bool:
    """Return whether ``value`` is a function or class that the user may edit."""
    if isinstance(value, FunctionType) and value.__globals__.get("__name__") in (None, *SESSIONS):
        return True
    return isinstance(value, (type, FunctionType)) and (
        value.__module__ in SESSIONS or package(value) == own or not is_library(value)
    )


def is_wrapper(value: object) -> bool:
    """Return whether ``value`` is a static method, a class method, or a function with a cache."""
    wraps = package(type(value)) in ("builtins", "functools") and hasattr(value, "__wrapped__")
    return wraps and not isinstance(value, (type, FunctionType))


def outside(value: Any, own: str | None) -> list[str]:
    """Return the name of the module through which ``value`` may read the world, if there is one."""
    kind = type(value)  # a method or wrapper bears the module of the function that it holds
    holds = kind is MethodType or is_wrapper(value) or package(kind) in ("sage", "functools")
    if holds or is_users(value, own) or is_users(kind, own):
        return []
    name = value.__name__.partition(".")[0] if isinstance(value, ModuleType) else package(value)
    return [] if _CLOSED.fullmatch(name.lstrip("_")) else [name]


def instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Iterate over the instructions of ``code`` and of the functions inside it."""
    for instruction in dis.get_instructions(code):
        if instruction.opcode in dis.hasconst:  # dis leaves the names of keywords out
            instruction = instruction._replace(argval=code.co_consts[instruction.arg or 0])
        yield instruction
        if isinstance(instruction.argval, CodeType):
            yield from instructions(instruction.argval)


def closure(function: FunctionType) -> dict[str, object]:
    """Return the variables of the enclosing functions that ``function`` uses."""
    values = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):  # the variable has no value yet
            values[name] = cell.cell_contents
    return values


def members(value: object) -> dict[str, object]:
    """Return the attributes that have been given to a function or class."""
    return {name: x for name, x in sorted(vars(value).items()) if not _CLERICAL.match(name)}


def parts(value: Any, unseen: set[str]) -> list[object]:
    """Return what a function, class or code object is made of, and add the rest to ``unseen``."""
    if isinstance(value, CodeType):
        unseen.update(filter(_DOORS.fullmatch, value.co_names))
        return [value.co_flags & 15, *(getattr(value, f"co_{name}") for name in _CODE.split())]
    if isinstance(value, type):
        unseen.update(filter(_DOORS.fullmatch, vars(value)))
        return [value.__qualname__, type(value), value.__bases__, members(value)]
    steps = list(instructions(value.__code__))
    imported = {step.argval.partition(".")[0] for step in steps if step.opname == "IMPORT_NAME"}
    unseen.update(name or "an import" for name in imported if not _CLOSED.fullmatch(name))
    read, labels = [], [value.__name__, value.__doc__]
    for scope, variables in ("GLOBAL", value.__globals__), ("DEREF", closure(value)):
        uses: dict[str, set[str]] = {}
        for step, after in pairwise(steps):
            if scope in step.opname or step.opname == "LOAD_NAME":
                appends = after.opname in ("LOAD_ATTR", "LOAD_METHOD") and after.argval == "append"
                uses.setdefault(step.argval, set()).add("append" if appends else step.opname[:4])
        # Counters and logs differ in every run. Only a list that is appended to is surely not read.
        for name in sorted(uses.keys() & variables.keys()):
            how, variable = uses[name], variables[name]
            if how - {"append"} == {"LOAD"}:
                read.append((name, variable))
            elif "LOAD" in how or ("append" in how and type(variable) is not list):
                unseen.add(name)
    return [value.__code__, read, value.__defaults__, value.__kwdefaults__, labels, members(value)]
