"""The only import of python-flint."""

from flint import fmpz, fmpz_mpoly_ctx

__all__ = ["fmpz", "fmpz_mpoly_ctx"]
