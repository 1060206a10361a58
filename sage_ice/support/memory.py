"""Control of Python's cycle collector."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def no_collection() -> Iterator[None]:
    """
    Pause the cycle collector, which would rescan all of Sage while many tuples are made.

    EXAMPLES::

        sage: import gc
        sage: from sage_ice.support.memory import no_collection
        sage: with no_collection():
        ....:     print(gc.isenabled())
        False
        sage: gc.isenabled()
        True
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
