"""
The only import of python-flint.

Its wheels bring their own FLINT, but Debian's Sage has already loaded an older one for all to see.
Without ``RTLD_DEEPBIND`` python-flint would call a mixture of the two, and crash.
"""

import os
import sys

_flags = sys.getdlopenflags()
sys.setdlopenflags(_flags | getattr(os, "RTLD_DEEPBIND", 0))
try:
    from flint import fmpz, fmpz_mpoly_ctx
finally:
    sys.setdlopenflags(_flags)

__all__ = ["fmpz", "fmpz_mpoly_ctx"]
