"""The arguments that name a root system and one of its weights."""

from __future__ import annotations

from collections.abc import Sequence

from sage_ice.algebra.shapes import parse_shape
from sage_ice.algebra.words import act, parse_cartan_type
from sage_ice.support.arguments import MAX_DEGREE, integer, shown


def parse_weight(
    name: str, value: object, cartan_type: object, rank: object, implied: int | None
) -> tuple[str, tuple[int, ...]]:
    """
    Return the letter of ``cartan_type`` and the coordinates of the argument called ``name``.

    Their number is ``rank`` or that of the Cartan type, or else at least ``implied``.
    """
    letter, own = parse_cartan_type(cartan_type)
    if own is not None and rank is not None and integer("rank", rank) != own:
        raise ValueError(
            f"rank must be {own}, the number of coordinates of cartan_type = {shown(cartan_type)}, "
            f"not {rank}"
        )
    rank = rank if own is None else own
    return letter, parse_shape(
        name, value, rank, implied=implied, cartan_type=letter, low=-MAX_DEGREE, high=MAX_DEGREE
    )


def signed_colors(word: Sequence[int], rank: int) -> tuple[int, ...]:
    """Return the exit colors of a word of type B or C, where `2n + 1 - k` is `k` with a bar."""
    return act(word, range(1, rank + 1), lambda color: 2 * rank + 1 - color)
