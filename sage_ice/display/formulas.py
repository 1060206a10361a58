"""Long formulas, broken into lines and abbreviated."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_ice.display.lettering import Lettering, formula, typeset, words
from sage_ice.display.primitives import Label

_LEADING = 0.58
_MOST_FACTORED = 1000  # terms
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.")
# Where to break, from the best place to the worst: at which tokens, and outside which brackets.
_BREAKS = [("+-", "{(", "})"), (" ", "{(", "})"), ("+-", "{", "}"), (" ", "{", "}")]


def _outermost(math: str, opening: str, closing: str) -> Iterator[tuple[int, str]]:
    """Iterate over the places and tokens that lie in no brackets, and the closing brackets."""
    depth = 0
    for match in _TOKEN.finditer(math):
        token = match[0]
        depth += (token in opening or token == r"\begin") - (token in closing or token == r"\end")
        if not depth:
            yield match.start(), token


def _flat(math: str, width: float) -> str:
    """Return a formula with plain parentheses, and a slash for each wide fraction."""
    math = re.sub(r"\\left\.|\\right\.|\\left\b|\\right\b", "", math)
    parts: list[str] = []
    while (start := next((k for k, t in _outermost(math, "{", "}") if t == r"\frac"), -1)) >= 0:
        ends = (k for k, token in _outermost(math[start:], "{", "}") if token == "}")
        middle, end = start + next(ends), start + next(ends)
        halves = math[start + len(r"\frac{") : middle], math[middle + 2 : end]
        if max(formula(half).width for half in halves) > width / 2:
            flat = (_flat(half, width) for half in halves)
            parts += [math[:start], " / ".join(h if h.isdigit() else f"({h})" for h in flat)]
        else:
            parts.append(math[: end + 1])
        math = math[end + 1 :]
    return "".join([*parts, math])


def _split(math: str, separators: str, opening: str, closing: str) -> list[str]:
    """Return the parts of a formula that begin at separators outside the brackets."""
    cuts = [k for k, token in _outermost(math, opening, closing) if token in separators and k]
    return [math[start:end] for start, end in zip([0, *cuts], [*cuts, len(math)])]


def _pieces(math: str, width: float, depth: int = 0) -> Iterator[str]:
    """Iterate over the parts of a formula, split at the best places that make them fit."""
    if depth == len(_BREAKS):
        yield from re.split(r"(?=\\;)", re.sub(r"(?<![\d.])(\d{4})\d{5,}(\d{4})", _digits, math))
        return
    for part in _split(math, *_BREAKS[depth]):
        yield from [part] if formula(part).width <= width else _pieces(part, width, depth + 1)


def _digits(match: re.Match[str]) -> str:
    """Return the ends and the length of a long number."""
    return rf"{match[1]}\ldots{match[2]}\;[{len(match[0])}\,\mathrm{{digits}}]"


def _filled(pieces: Iterator[str], width: float, most: int) -> list[str]:
    """Return the pieces joined into lines, of which at most ``most + 1`` are made."""
    lines = [""]
    for piece in pieces:
        if lines[-1].strip(" +-/")[-1:] not in "=" and formula(lines[-1] + piece).width > width:
            lines.append("")
        lines[-1] += piece
        if len(lines) > most:
            break
    return lines


def _terms(value: object) -> int:
    """Return the number of terms of a polynomial, or 0 for anything else."""
    return (
        len(value.dict())
        if isinstance(value, RingElement) and hasattr(value, "number_of_terms")
        else 0
    )


def _head(polynomial: RingElement, most: int) -> RingElement:
    """Return at most ``most`` terms of a polynomial."""
    return polynomial.parent()(dict(islice(polynomial.dict().items(), most)))


def word_lines(text: str, width: float, most: int) -> list[Lettering]:
    """Return plain text in at most ``most`` lines of this width, with dots for what is left out."""
    lines = [""]
    for word in re.findall(rf"\S{{1,{max(1, int(width / 0.3))}}}\s*", text):
        if lines[-1] and words(lines[-1] + word).width > width:
            if len(lines) == most:
                lines[-1] = lines[-1][:-3] + "..."
                break
            lines.append("")
        lines[-1] += word
    return [words(line) for line in lines]


def formula_lines(value: object, width: float, most: int, start: str = "") -> list[Lettering]:
    r"""
    Return a Sage object in lines of this width, after the formula ``start``.

    If it needs more than ``most`` lines, the last one gives its number of terms instead.
    """
    count, plenty = _terms(value), int(5 * width * most)  # more terms than can fit
    whole = typeset(_head(value, plenty) if count > plenty else value)
    if not whole.is_formula:
        return word_lines(start + whole.plain, width, most)
    math = whole.tex[1:-1].replace(r" \cdot (", " (")
    if len(math) < 2000 and (line := formula(start + math)).width <= width:
        return [line._replace(plain=start + whole.plain)]
    math = _flat(math, width)
    lines = _filled(_pieces(start + math, width), width, most)
    if len(lines) > most:
        count = count or len(_split(math, *_BREAKS[0]))
        rest = rf"+ \cdots\;({count}\mathrm{{\;terms\;in\;all}})"
        if count == 1:
            rest = rf"\cdots\;({len(_split(math, *_BREAKS[2]))}\mathrm{{\;terms\;in\;all}})"
        lines[most - 1 :] = [rest]
    if any(formula(line).width > 1.2 * width for line in lines[:-1] or lines):
        return word_lines(start + whole.plain, width, most)
    return [
        formula("{}" * (k > 0 and line[0] in "+-") + line.strip()) for k, line in enumerate(lines)
    ]


def product_lines(value: Any, width: float, most: int) -> list[Lettering]:
    r"""
    Return the :func:`formula_lines` of a weight, factored if that takes fewer lines.

    A product may take almost twice ``most`` lines, since it then shows the whole weight.
    """
    lines = formula_lines(value, width, most)
    if len(lines) > 1 and 1 < _terms(value) <= _MOST_FACTORED and value.base_ring() in (ZZ, QQ):
        # Over the integers Sage would factor the content too, which can take very long.
        factored = formula_lines(value.change_ring(QQ).factor(), width, 2 * most)
        expanded = len(formula_lines(value, width, most + 1))
        if len(factored) < (2 * most if expanded > most else expanded):
            return factored
    return lines


def paragraph(
    lines: Sequence[Lettering], x: float, y: float, align: float = 0.5, size: float = 1
) -> list[Label]:
    """Return lines one below the other, the first at the height ``y``."""
    return [
        Label(((x, y - size * _LEADING * k),), line, size=size, align=align)
        for k, line in enumerate(lines)
    ]
