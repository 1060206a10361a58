"""Which algorithm runs when: three ordered tables, in ``sums``, ``counts`` and ``samples``."""
