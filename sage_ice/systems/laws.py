"""The laws that ``TestSuite`` checks on any boundary that is small enough to list."""

from __future__ import annotations

from itertools import islice

from sage.structure.parent import Parent

_MOST_STATES = 2000


class Laws:
    """The ``_test`` methods that all sets of states have. They are mixed into a Sage parent."""

    def _is_small(self: Parent) -> bool:
        return next(islice(self, _MOST_STATES, None), None) is None

    def _test_partition_function(self: Parent, **options: object) -> None:
        """Check that all algorithms give the sum of the weights."""
        tester = self._tester(**options)
        if self._is_small():
            expected = sum(state.weight() for state in self)
            for algorithm in ("states", "transfer", None):
                tester.assertEqual(self.partition_function(algorithm=algorithm), expected)
