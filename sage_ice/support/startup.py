"""
Start Sage, or say how to get one.

Sage's concrete modules can only be imported once the library has been initialized in its own
order, which an interactive session has done and plain Python has not. This is the one place
that imports ``sage.all``, and nothing is taken from it.
"""

from importlib import import_module

try:
    import_module("sage.all")
except ModuleNotFoundError as error:
    if error.name not in ("sage", "sage.all"):
        raise
    raise ImportError(
        "sage_ice needs SageMath, and this Python has none. Either run "
        "'pip install passagemath-standard' (binary wheels, about 4 GB), or install sage_ice "
        "into the SageMath that you have. In the source folder that is 'pip install .' with "
        "Sage's conda environment active, and otherwise 'sage -pip install .'."
    ) from error
