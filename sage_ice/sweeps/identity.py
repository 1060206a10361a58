"""
How a journal numbers its cases, and which of its records belong to them.

The numbers, and the digest in the first line, come from a description of each boundary that may
be no more than its ``repr``. Journals keep them, so the description must never change. What tells
boundaries apart is their content, which version 1 did not record.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from operator import methodcaller
from typing import NamedTuple

from sage.categories.rings import Rings
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_ice.support.arguments import shown
from sage_ice.support.progress import progress
from sage_ice.sweeps.code import is_library
from sage_ice.sweeps.content import Contents, method_call
from sage_ice.sweeps.data import Json, digest, encode

# A text with words in a row, such as "Graph on 3 vertices", or with a gap, is not a formula.
_SUMMARY = re.compile(r"[A-Za-z]{2} \w|\.\.\.")


class Identity(NamedTuple):
    """A boundary's number and content, and whether the number alone is enough to know it by."""

    case: int
    content: str
    is_evident: bool


def describe(value: object, vague: list[object]) -> Json:
    """Return data for an object without a plain form, and list the parts that it leaves vague."""
    inner = partial(describe, vague=vague)
    if type(value).__module__.startswith("sage_ice.") and not isinstance(value, type):
        return {"call": encode(list(value.__reduce__()[:2]), inner)}  # the public one
    if isinstance(value, methodcaller):
        return {"method": encode(method_call(value), inner)}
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
        key = digest(encode(boundary, partial(describe, vague=vague)))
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
