r"""
The Coxeter monoid, whose elements are Sage's permutations under the Demazure product.

A word ``[i, j, ...]`` stands for `m_i m_j \cdots`, whose last factor acts first. The
``reduced_word`` of a permutation is such a word.
"""

from __future__ import annotations

from typing import Any

from sage.combinat.permutation import Permutation

from sage_ice.support.arguments import MAX_CELLS, MAX_ROWS, integer, integers, sequence, shown


def demazure_product(word: Any, rank: int) -> Permutation:
    """
    Return the product of generators of the Coxeter monoid, as a permutation of ``1, ..., rank``.

    EXAMPLES::

        sage: from sage_ice import *
        sage: demazure_product([1, 1, 2], 3)
        [2, 3, 1]
        sage: demazure_product([1, 2, 1, 2], 3).reduced_word()
        [2, 1, 2]
    """
    values = list(range(1, integer("rank", rank, 0, MAX_ROWS) + 1))
    for letter in sequence("word", word, most=MAX_CELLS):
        i = integer("each entry of word", letter, 1, len(values) - 1)
        if values[i - 1] < values[i]:
            values[i - 1], values[i] = values[i], values[i - 1]
    return Permutation(values)


def act_on_flag(element: Permutation, flag: Any) -> tuple[int, ...]:
    """
    Return the image of a tuple of colors under an element of the Coxeter monoid.

    The generator `m_i` exchanges the colors at `i` and `i + 1` if they decrease.

    EXAMPLES::

        sage: from sage_ice import *
        sage: m1m2 = demazure_product([1, 2], 3)
        sage: act_on_flag(m1m2, (3, 2, 1)), act_on_flag(m1m2, (1, 3, 2))
        ((1, 3, 2), (1, 2, 3))
    """
    if not isinstance(element, Permutation):
        raise TypeError(
            f"element must be a Permutation, not {shown(element)}; "
            "demazure_product makes one from a word"
        )
    colors = list(integers("flag", flag, 1, None, len(element)))
    for i in reversed(element.reduced_word()):
        if colors[i - 1] > colors[i]:
            colors[i - 1], colors[i] = colors[i], colors[i - 1]
    return tuple(colors)
