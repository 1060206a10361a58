r"""
The Coxeter monoid, whose elements are Sage's permutations under the Demazure product.

A word ``[i, j, ...]`` stands for `m_i m_j \cdots`, whose last factor acts first. The
``reduced_word`` of a permutation is such a word.
"""

from __future__ import annotations

from sage.categories.coxeter_groups import CoxeterGroups
from sage.combinat.permutation import Permutation
from sage.combinat.words.finite_word import FiniteWord_class
from sage.structure.element import parent

from sage_ice.algebra.words import is_permutation, parse_order, parse_word, word_rank
from sage_ice.support.arguments import (
    MAX_CELLS,
    MAX_COLORS,
    MAX_ROWS,
    integer,
    integers,
    sequence,
    shown,
)


def read_colors(name: str, value: object, rank: int | None) -> tuple[int, ...]:
    """Return colors that belong to no model. A permutation gets fixed points up to ``rank``."""
    if isinstance(value, (str, FiniteWord_class)) or is_permutation(value):
        return parse_order(name, value, MAX_COLORS, rank)
    if parent(value) in CoxeterGroups():
        raise TypeError(f"{name} must list colors, and an element of {parent(value)} does not")
    return integers(name, value, 1)


def demazure_product(word: object, rank: int) -> Permutation:
    """
    Return the product of generators of the Coxeter monoid, as a permutation of ``1, ..., rank``.

    The ``word`` is a list, a string of digits or a ``Word``, and need not be reduced. An element of
    a Weyl group stands for its reduced word, but a permutation for the list of its values.

    EXAMPLES::

        sage: from sage_ice import *
        sage: demazure_product([1, 1, 2], 3), demazure_product("112", 3)
        ([2, 3, 1], [2, 3, 1])
        sage: demazure_product([1, 2, 1, 2], 3).reduced_word()
        [2, 1, 2]
    """
    values = list(range(1, integer("rank", rank, 0, MAX_ROWS) + 1))
    if isinstance(word, str) or isinstance(word, FiniteWord_class) and len(word) <= MAX_ROWS:
        word = parse_order("word", word, len(values) - 1)
    elif parent(word) in CoxeterGroups() and not is_permutation(word):
        word = parse_word("word", word, "A", len(values))
    for letter in sequence("word", word, most=MAX_CELLS):
        i = integer("each entry of word", letter, 1, len(values) - 1)
        if values[i - 1] < values[i]:
            values[i - 1], values[i] = values[i], values[i - 1]
    return Permutation(values)


def act_on_flag(element: object, flag: object) -> tuple[int, ...]:
    """
    Return the image of a tuple of colors under an element of the Coxeter monoid.

    The generator `m_i` exchanges the colors at `i` and `i + 1` if they decrease.

    INPUT:

    - ``element`` -- a permutation or an element of a Weyl group of type A, which stands for its
      reduced word. A list could be a word or a permutation, and is refused
    - ``flag`` -- the colors; those beyond the size of ``element`` stay in place

    EXAMPLES::

        sage: from sage_ice import *
        sage: m1m2 = demazure_product([1, 2], 3)
        sage: act_on_flag(m1m2, (3, 2, 1)), act_on_flag(m1m2, "132")
        ((1, 3, 2), (1, 2, 3))
        sage: act_on_flag(Permutation([2, 1]), (3, 2, 1))
        (2, 3, 1)
    """
    size = word_rank(element)
    if size is None:
        raise TypeError(
            f"element must be a Permutation or lie in a Weyl group of type A, not "
            f"{shown(element)}; demazure_product makes one from a word"
        )
    word = parse_word("element", element, "A", size)
    colors = list(read_colors("flag", flag, size))
    if len(colors) < size:
        raise ValueError(f"flag = {shown(flag)} must have at least the {size} entries of element")
    for i in reversed(word):
        if colors[i - 1] > colors[i]:
            colors[i - 1], colors[i] = colors[i], colors[i - 1]
    return tuple(colors)
