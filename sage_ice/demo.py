"""A short tour, which ``python -m sage_ice.demo`` prints."""

from __future__ import annotations

from math import prod

from sage.combinat.tableau import Tableau
from sage.typeset.unicode_art import unicode_art

import sage_ice


def main() -> None:
    """
    Print the state of Figure 3, its system's partition function, and both forms of the duality.
    """
    system = sage_ice.ColoredIce(3).system([5, 4, 0], [3, 2, 1])
    state, dual, z = system.from_levels([[5, 4, 0], [4, 2], [2]]), system.dual(), system.z()
    print(f"The state of Figure 3:\n\n{unicode_art(state)}\n\nweight = {state.weight().factor()}")

    right = system.partition_function(z, "states")
    print(f"\n{system}\n{system.cardinality()} states, Z(z1, z2, z3) = {right.factor()}")
    left, factor = dual.partition_function(z[::-1], "states"), prod(z) ** system.blocks()
    print(f"\n{dual}\n{dual.cardinality()} states, Z(z3, z2, z1) = {left.factor()}")
    print(f"\nThe duality says that the first Z is {factor} times the second.")
    print(f"Theorem 3.10 holds for this boundary: {right == factor * left}")

    tableau = Tableau([[1, 2], [3]])
    gamma = sage_ice.CrystalIce(3).system(shape=[2, 1, 0])(tableau)
    delta = gamma.schuetzenberger_involution()
    print("\nIn the crystal limit the duality is a map on states, the Schützenberger involution:")
    print(f"\n{unicode_art(gamma)}\n\n{unicode_art(delta)}\n")
    agrees = delta.to_tableau() == tableau.schuetzenberger_involution(3)
    print(
        f"Its tableau {tableau} becomes {delta.to_tableau()}, "
        f"and Sage's involution agrees: {agrees}"
    )


if __name__ == "__main__":
    main()
