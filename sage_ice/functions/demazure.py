"""Demazure atoms and characters of types A, B and C, by the operators of crystal ice."""

from __future__ import annotations

from functools import lru_cache
from operator import neg

from sage.rings.rational_field import QQ
from sage.structure.element import Element

from sage_ice.algebra.rings import laurent_ring, row_names
from sage_ice.algebra.shapes import check_dominant
from sage_ice.algebra.words import act, parse_word, word_rank
from sage_ice.functions.highest import parse_weight, signed_colors
from sage_ice.operators.expansion import Expansion, Symbols
from sage_ice.operators.plans import END, make_signed_plan, make_sorting_plan, shortest_sigma


@lru_cache(maxsize=32)
def _symbols(rank: int) -> Symbols:
    """Return the variables ``z1``, ``z2``, ... over the rationals."""
    return Symbols(laurent_ring(QQ, row_names(rank)).gens(), dict.fromkeys(range(rank), 1), ())


def _demazure(kind: str, alpha: object, word: object, cartan_type: object, rank: object) -> Element:
    """Return the image of a dominant monomial under operators of this ``kind`` at `v = 0`."""
    letter, weight = parse_weight("alpha", alpha, cartan_type, rank, word_rank(word))
    n, letters = len(weight), None
    if word is not None:
        check_dominant("with a word, alpha", weight, letter)
        letters = parse_word("word", word, letter, n)
        if kind == "P":  # the shortest word for the same weight gives the same character
            weight, letters = act(letters, weight, None if letter == "A" else neg), None
    if not n:
        return QQ.one()
    shape = sorted(weight if letter == "A" else map(abs, weight), reverse=True)
    blocks = [part + n - i for i, part in enumerate(shape, 1)]
    if letter != "A":
        sigma = shortest_sigma(weight) if letters is None else signed_colors(letters, n)
        plan = make_signed_plan(letter, sigma, kind=kind)
    elif letters is None:
        plan = make_sorting_plan(kind, shape, weight, blocks)
    else:
        plan = make_sorting_plan(kind, blocks, act(letters, blocks), blocks)
    symbols = _symbols(n)
    expansion = Expansion(blocks, {kind: plan}, symbols.ring.zero(), symbols, END[letter])
    ((_, f),) = expansion
    return expansion.to_sage(f, range(1 - n, 1))


def demazure_atom(
    alpha: object, *, word: object = None, cartan_type: object = None, rank: object = None
) -> Element:
    r"""
    Return the Demazure atom of a weight, in ``z1``, ``z2``, ...

    The convention is that of Sage's ``AtomPolynomials``: a partition gives a monomial. The
    arguments are those of :func:`demazure_character`, which is the sum of the atoms of the words
    below its own in the Bruhat order. So the atom of a ``word`` is 0 unless it is a shortest one
    that takes ``alpha`` to its image.

    EXAMPLES::

        sage: from sage_ice import *
        sage: demazure_atom([2, 1, 0])
        z1^2*z2
        sage: demazure_atom([1, 0, 2])
        z1*z2*z3 + z1*z3^2
        sage: demazure_atom([1, 0, 0], word=[2, 1]), demazure_atom([1, 0, 0], word=[1, 2])
        (z3, 0)
        sage: demazure_atom([1, -1], cartan_type="B"), demazure_atom([1, -1], cartan_type="C")
        (z1 + z1*z2^-1, z1*z2^-1)
    """
    return _demazure("T", alpha, word, cartan_type, rank)


def demazure_character(
    alpha: object, *, word: object = None, cartan_type: object = None, rank: object = None
) -> Element:
    r"""
    Return the Demazure character, or key polynomial, of a weight, in ``z1``, ``z2``, ...

    The convention is that of Sage's ``KeyPolynomials``: a partition gives a monomial, and an
    increasing composition a Schur polynomial.

    INPUT:

    - ``alpha`` -- a weight `w \lambda` with `\lambda` dominant, as integer coordinates of any sign
      or as one of Sage's weights. With a ``word`` it is `\lambda` itself
    - ``word`` -- a reduced word of `w`, whose last letter acts first, or an element of a Weyl group
    - ``cartan_type`` -- ``"A"`` (default), ``"B"``, ``"C"`` or one of Sage's Cartan types with
      these letters. Type A is `GL(r)`, and type B has no spin weights
    - ``rank`` -- the number of variables; ``alpha`` is filled up with zeros

    EXAMPLES::

        sage: from sage_ice import *
        sage: demazure_character([1, 0, 2])
        z1^2*z2 + z1*z2^2 + z1^2*z3 + z1*z2*z3 + z1*z3^2
        sage: _ == demazure_character(Partition([2, 1]), word=[2, 1], rank=3)
        True
        sage: demazure_character([-1, 0, 0])
        z3^-1 + z2^-1 + z1^-1
        sage: demazure_character([1], word=[1, 2, 1], cartan_type="B2")
        z1 + z2 + 1 + z2^-1 + z1^-1

    Every Demazure character of one weight, beside Sage's::

        sage: def agree(kind, labels, shape):
        ....:     ring = WeylCharacterRing(kind, style="coroots")
        ....:     for w in WeylGroup(kind):
        ....:         f = demazure_character(shape, word=w, cartan_type=kind)
        ....:         g = ring.demazure_character(labels, w.reduced_word())
        ....:         yield f == sum(c * f.parent().monomial(*map(ZZ, a.to_vector())) for a, c in g)
        sage: sum(agree("B2", (1, 2), [2, 1])), sum(agree("C2", (1, 1), [2, 1]))
        (8, 8)
        sage: sum(agree("B3", (1, 1, 2), [3, 2, 1]))  # long time
        48
        sage: sum(agree("C3", (1, 1, 1), [3, 2, 1]))  # long time
        48

    TESTS::

        sage: demazure_character([0, 1], word=[1])
        Traceback (most recent call last):
        ...
        ValueError: with a word, alpha = (0, 1) must decrease weakly, but 0 is followed by 1, so it
        is not dominant
    """
    return _demazure("P", alpha, word, cartan_type, rank)
