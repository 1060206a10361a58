"""
Time the Macdonald polynomials beside Sage's.

Run::

    sage -python benchmarks/macdonald.py [--runs 3] [NAME ...]
"""

from __future__ import annotations

from random import Random

from harness import Family, Peer, Work, alone, coefficients, main
from sage.all import QQ, Partitions, SymmetricFunctions
from sage.combinat.sf.ns_macdonald import E
from sage.structure.element import Element

from sage_ice import asep_polynomial, nonsymmetric_macdonald, symmetric_macdonald

NUMBERS = {"q": QQ(2) / 3, "t": QQ(5)}


def same(ours: Element, theirs: Element) -> bool:
    """Return whether two polynomials differ only in the names of their variables."""
    return coefficients(ours) == coefficients(theirs)


def terms(f: Element) -> str:
    """Return the size of a polynomial."""
    return f"{f.number_of_terms()} terms"


def nonsymmetric(alpha: list[int], **at: Element) -> Work:
    """Return a nonsymmetric Macdonald polynomial."""
    peer = Peer("ns_macdonald.E", lambda: E(alpha, **at), same)
    return Work(f"E of {alpha}", lambda: nonsymmetric_macdonald(alpha, **at), (peer,), terms)


def symmetric(shape: list[int], r: int) -> Work:
    """Return a symmetric one. Sage finds all of one degree at once, and keeps them."""

    def theirs() -> Element:
        return SymmetricFunctions(QQ["q, t"].fraction_field()).macdonald().P()(shape).expand(r)

    peers = (Peer("macdonald().P()", theirs, same),)
    return Work(
        f"P of {shape} in {r} variables", lambda: symmetric_macdonald(shape, r), peers, terms
    )


def compositions(seed: int, sizes: range, parts: int) -> list[list[int]]:
    """Return a composition of each size, with parts up to 3 in a random order."""
    random = Random(seed)
    shapes = [random.choice(Partitions(n, max_length=parts, max_part=3).list()) for n in sizes]
    return [random.sample([*shape, *[0] * (parts - len(shape))], parts) for shape in shapes]


def asep(mu: list[int]) -> Work:
    """Return the weight of a word in the stationary law of the ASEP."""
    return Work(
        f"F of {mu} at q = 1, t = 1/3 and z = 1",
        lambda: asep_polynomial(mu, q=1, t=QQ(1) / 3, z=[1] * len(mu)),
        size=lambda x: f"{x.numerator().ndigits()} digits",
    )


def works() -> dict[str, Work | Family]:
    """Return the rows of the benchmark."""
    five, random = compositions(1, range(3, 12), 5), Random(2)
    shapes = [list(random.choice(Partitions(n, max_length=4).list())) for n in range(4, 8)]
    return {
        "nonsymmetric": Family(
            "E with five parts", list(map(nonsymmetric, five)), nonsymmetric([0, 1])
        ),
        "numbers": Family(
            "E with five parts, at numbers q and t",
            [nonsymmetric(alpha, **NUMBERS) for alpha in five],
            nonsymmetric([0, 1], **NUMBERS),
        ),
        "symmetric": Family(
            "P, one of each degree", [symmetric(shape, 4) for shape in shapes], symmetric([2], 2)
        ),
        "increasing": nonsymmetric([0, 1, 2, 2, 3]),
        "increasing-large": alone(nonsymmetric([0, 1, 2, 3, 4])),
        "symmetric-large": alone(symmetric([5, 3, 2, 1], 5)),
        "asep": asep([0, 3, 1, 2, 0, 1, 3, 2]),
    }


if __name__ == "__main__":
    main(works, "Time the Macdonald polynomials.")
