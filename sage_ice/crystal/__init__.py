"""Section 4: patterns, involutions, flags and the Coxeter monoid on crystal states."""
