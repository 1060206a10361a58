"""What systems, grids and U-turn systems share: the set of the states of one frame."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from operator import methodcaller
from typing import Any

from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.categories.sets_cat import EmptySetError
from sage.misc.cachefunc import cached_method
from sage.plot.graphics import Graphics
from sage.rings.integer import Integer
from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_ice.algebra.rings import total
from sage_ice.display.lettering import text_latex
from sage_ice.lattice.choosing import Completions
from sage_ice.lattice.filling import outgoing, vertex_finder
from sage_ice.lattice.frame import OCCUPIED, Filling, Frame, fits
from sage_ice.lattice.scans import Scan, is_wide
from sage_ice.lattice.walks import count_within, fillings, transfer
from sage_ice.support.arguments import integer, shown
from sage_ice.support.memory import no_collection
from sage_ice.systems import sums
from sage_ice.systems.gallery import gallery
from sage_ice.systems.keyed import KeyedSums
from sage_ice.systems.laws import Laws
from sage_ice.systems.reading import Reader
from sage_ice.systems.sampling import as_odds, by_coins, pick
from sage_ice.systems.valuation import Valuation, check_degree, symbolic_point
from sage_ice.systems.workspace import HasWeights, Workspace
from sage_ice.weights.base import Weight
from sage_ice.weights.spins import Spin, colors_of

State = Any  # Sage makes the class of the elements of each parent at run time

_CATEGORY = FiniteEnumeratedSets()
_CHEAP_STEPS = 2 * 10**5


class BaseSystem(Laws, UniqueRepresentation, Parent):
    """
    The admissible states of a model with one boundary.

    Systems, grids and U-turn systems all have these methods. Row parameters ``z`` and column
    parameters ``y`` are given as a list or as a dictionary, and those that are left out stay
    symbols. One number as ``y`` stands for all blocks. Floating-point numbers are read exactly,
    and only the result is rounded.

    EXAMPLES::

        sage: from sage_ice import *
        sage: S = IwahoriIce(1).system([2, 0])
        sage: S.partition_function({"z2": 1}), S.partition_function([0.5, 1])
        (-v*z1 + z1^2 - v + z1, -1.50000000000000*v + 0.750000000000000)
    """

    def __init__(self, model: HasWeights, frame: Frame) -> None:
        self._model, self._weights, self.frame = model, model.weights, frame
        Parent.__init__(self, category=_CATEGORY)

    def _latex_(self) -> str:
        return text_latex(repr(self))

    def model(self) -> Any:
        """
        Return the model.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(2).system([1, 0]).model()
            Iwahori ice with 2 colors
        """
        return self._model

    def rows(self) -> str:
        """
        Return the row types from top to bottom, as a word in ``R`` and ``L``.

        EXAMPLES::

            sage: from sage_ice import *
            sage: MetaplecticIce(2).system([2, 1, 0], rows="ΓΓΔ").rows()
            'LLR'
        """
        return self.frame.rows

    def number_of_rows(self) -> int:
        """
        Return the number `r` of rows.

        EXAMPLES::

            sage: from sage_ice import *
            sage: CrystalIce(4).system(shape=[2], sigma=[1, 2, 3, 4]).number_of_rows()
            4
        """
        return len(self.frame.rows)

    def blocks(self) -> int:
        """
        Return the number `N` of blocks.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(3).system([5, 4, 0]).blocks()
            2
        """
        return self.frame.blocks

    def _number_of_z(self) -> int:
        """Return the number of row parameters."""
        return len(self.frame.rows)

    def ring(self) -> Parent:
        """
        Return the ring of the symbolic weights.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(3).system([5, 4, 0]).ring()
            Multivariate Laurent Polynomial Ring in v, z1, z2, z3 over Rational Field
        """
        return self._weights.ring(self._number_of_z(), self.frame.blocks)

    def z(self) -> tuple[Weight, ...]:
        """
        Return the symbolic row parameters.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(3).system([5, 4, 0]).z()
            (z1, z2, z3)
        """
        return symbolic_point(self._weights, self._number_of_z(), self.frame.blocks).z

    def y(self) -> tuple[Weight, ...]:
        """
        Return the symbolic column parameters, from the right, or none if the model has none.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(1).with_column_parameters().system([2, 0]).y()
            (y0, y1, y2)
        """
        return symbolic_point(self._weights, self._number_of_z(), self.frame.blocks).y

    # What a kind of boundary may replace

    def _workspace(self) -> Workspace:
        """Return the source of the scans."""
        return self._model.workspace

    def _ordered(self) -> Scan:
        """Return the scan in whose order the states are listed."""
        return self._workspace().scan(self.frame, False)

    def _narrow(self, frame: Frame) -> Scan:
        """Return the scan of this frame, or of a relative, that has the fewer fronts."""
        return self._workspace().scan(frame, is_wide(frame))

    def _steps(self) -> int:
        """Return the most blocks that a path can cross in a row."""
        return self.frame.blocks

    def _valuation(self, z: object = None, y: object = None) -> Valuation:
        """Return the weights at the parameters that a user gave."""
        values = self._model.workspace.valuation(self.frame.rows, self.frame.blocks, z, y)
        check_degree(values, self._steps())
        return values

    def _fast_algorithm(self) -> str | None:
        """Return the name of a way to sum that assumes a theorem, if there is one."""
        return None

    def _fast_sum(self, values: Valuation) -> Weight | None:
        """Return the partition function in that way, or ``None`` to leave it to the transfer."""
        return None

    def _regular(self, values: Valuation) -> Valuation:
        """Return the weights that are multiplied and added in place of these, to avoid a pole."""
        return values

    def _finished(self, weight: Weight, values: Valuation) -> Weight:
        """Return what a user gets for a product of vertex weights, or a sum of such."""
        return values.rounding(weight)

    def _read_key(self, key: object) -> Hashable:
        """Return a key of ``partition_functions`` in its normal form."""
        raise NotImplementedError

    def _keyed(self, found: Mapping[Hashable, Weight], zero: Weight | None = None) -> KeyedSums:
        """Return partition functions as a dictionary. Stored dictionaries call this method."""
        restore = lambda plain: (methodcaller("_keyed", plain, zero), (self,))  # noqa: E731
        return KeyedSums(self._read_key, found, restore, zero)

    def _check_exit(self, row: int, spin: Spin) -> None:
        """Refuse a spin that may not leave a row, counted from 0."""
        wanted = self.frame.exits[row]
        if not fits(spin, wanted):
            what = "a path" if wanted == OCCUPIED else list(colors_of(wanted or 0))
            raise ValueError(f"{what} must leave row {row + 1}, not {list(colors_of(spin))}")

    # Sums

    def _parse_algorithm(self, algorithm: object) -> str:
        """Return the name of an algorithm that applies."""
        names = ["states", "transfer", *filter(None, [self._fast_algorithm()])]
        if algorithm is not None and algorithm not in names:
            raise ValueError(
                f"algorithm must be None or one of {names} in this model, not {shown(algorithm)}"
            )
        return str(algorithm or names[-1])

    def partition_function(
        self, z: object = None, algorithm: str | None = None, *, y: object = None
    ) -> Weight:
        r"""
        Return the sum of the weights of all states.

        INPUT:

        - ``z``, ``y`` -- the row and column parameters, as numbers or ring elements (default:
          symbols)
        - ``algorithm`` -- one of the following (default: the last that applies)

          - ``"states"`` -- the definition
          - ``"transfer"`` -- row by row or column by column, without listing states
          - ``"exchange"`` -- divided differences and closed formulas, for the systems of the
            paper's models with `q \neq 0`. This assumes the duality, so check that with the other
            two. It leaves to ``"transfer"`` the parameters for which it has no formula. U-turn
            systems with a built-in cap have it too

        EXAMPLES::

            sage: from sage_ice import *
            sage: S = IwahoriIce(3).system(shape=[1, 0, 0], sigma=[1, 3, 2])
            sage: S.partition_function().factor()
            (v*z2*z3) * (v*z1^2 + v*z1*z2 + v*z2^2 - z1^2 - z1*z2)
            sage: S.partition_function([2, 3, 5]), S.partition_function([2, 3, 5], "states")
            (285*v^2 - 150*v, 285*v^2 - 150*v)
            sage: IwahoriIce(3).system([5, 4, 0], [1, 1, 1]).partition_function()
            0
        """
        algorithm, values = self._parse_algorithm(algorithm), self._valuation(z, y)
        if algorithm == self._fast_algorithm() and (result := self._fast_sum(values)) is not None:
            return values.rounding(result)
        values = self._regular(values)
        if algorithm == "states":
            return self._finished(sums.sum_over_states(self._ordered(), values), values)
        return self._finished(sums.sum_by_transfer(self._narrow(self.frame), values), values)

    def _sums_by_free_edges(
        self, frame: Frame, values: Valuation, algorithm: str
    ) -> list[tuple[dict[sums.Edge, Spin], Weight]]:
        """Return the occupied free edges of each kind of state of ``frame``, with their sum."""
        scan, values = self._narrow(frame), self._regular(values)
        if algorithm != "states":
            found = sums.sums_by_free_edges(scan, values)
        else:
            parts: dict[sums.Marks, list[Weight]] = {}
            for filling, weight in sums.weighted_fillings(scan, values):
                parts.setdefault(sums.free_edges(frame, filling), []).append(weight)
            found = {marks: total(weights, values.ring) for marks, weights in parts.items()}
        return [(dict(marks), self._finished(Z, values)) for marks, Z in found.items()]

    # The enumerated set

    def __iter__(self) -> Iterator[State]:
        element = self.element_class
        return (element(self, filling) for filling in fillings(self._ordered()))

    def list(self) -> Any:
        """
        Return a new list of all states.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(1).system([1, 0]).list()
            [State [[1, 0], [1]], State [[1, 0], [0]]]
        """
        with no_collection():
            return [*iter(self)]

    @cached_method
    def cardinality(self) -> Integer:
        """
        Return the number of states, without listing them.

        EXAMPLES:

        These states are alternating sign matrices::

            sage: from sage_ice import *
            sage: [IwahoriIce(1).system(shape=[0] * r).cardinality() for r in range(1, 8)]
            [1, 2, 7, 42, 429, 7436, 218348]
        """
        return Integer(transfer(self._narrow(self.frame), 1) or 0)

    def _cheap_cardinality(self) -> int | None:
        """Return the number of states, unless that takes more than a moment."""
        return count_within(self._narrow(self.frame), _CHEAP_STEPS)

    def is_empty(self) -> bool:
        """
        Return whether there is no state.

        EXAMPLES::

            sage: from sage_ice import *
            sage: CrystalIce(2).system(shape=[0, 0], sigma=[1, 2]).is_empty()
            True
        """
        return next(iter(self), None) is None

    @cached_method
    def _counts(self) -> Completions:
        """Return the numbers of completions of the partial states."""
        return Completions(self._ordered())

    @cached_method(key=lambda self, values: (values.ring, values.z, values.y))
    def _odds(self, values: Valuation) -> Completions:
        """Return the sums over the completions of the partial states, for rational weights."""
        self._odds.clear_cache()  # a scan over many z keeps only the last
        return Completions(self._ordered(), lambda site: as_odds(values.weight([site]), values))

    def unrank(self, k: int) -> State:
        """
        Return the state at place ``k`` of the list of states, without making that list.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(1).system(shape=[0] * 7).unrank(200000)
            State [[6, 5, 4, 3, 2, 1, 0], [6, 4, 3, 2, 1, 0], [6, 4, 2, 1, 0], [5, 3, 1, 0], [4, 1,
            0], [2, 0], [1]]
        """
        count = self._counts().total
        if not 0 <= integer("k", k) < count:
            raise ValueError(f"k must be from 0 to below the {count} states, not {k}")
        return self.element_class(self, self._counts().unrank(int(k)))

    def rank(self, state: object) -> Integer:
        """
        Return the place of a state in the list of states, without making that list.

        EXAMPLES::

            sage: from sage_ice import *
            sage: S = IwahoriIce(1).system(shape=[0] * 7)
            sage: S.rank(S.unrank(200000))
            200000
        """
        if state not in self:
            raise ValueError(f"state must be one of the {self}, not {shown(state)}")
        filling = self._element_constructor_(state).filling
        return Integer(self._counts().rank(vertex_finder(self.frame, filling)))

    def first(self) -> State:
        """
        Return the first state.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(1).system([2, 1, 0]).first()
            State [[2, 1, 0], [2, 1], [2]]
        """
        for state in self:
            return state
        raise EmptySetError(f"there are no {self}")

    def last(self) -> State:
        """
        Return the last state.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(1).system([2, 1, 0]).last()
            State [[2, 1, 0], [1, 0], [0]]
        """
        if not self.cardinality():
            raise EmptySetError(f"there are no {self}")
        return self.unrank(self.cardinality() - 1)

    def random_element(self, z: object = None, *, y: object = None) -> State:
        """
        Return an exactly uniform random state, or one drawn by its weight at ``z`` and ``y``.

        For the latter the weights of all states must be rational numbers of one sign. Both follow
        ``set_random_seed``. In a stochastic model, a grid with given inputs and free outputs takes
        one coin for each vertex.

        EXAMPLES::

            sage: from sage_ice import *
            sage: S = IwahoriIce(1, v=-1).system([4, 2, 0])
            sage: S.random_element() in S
            True
            sage: CrystalIce(1).system([3, 0]).random_element([1, 0])  # the others have weight 0
            State of pattern [[3, 0], [0]]
        """
        if z is None and y is None:
            completions = self._counts()
        else:
            values = self._valuation(z, y)
            if filling := by_coins(self._model.workspace.rule, self.frame, values):
                return self.element_class(self, filling)
            completions = self._odds(values)
        if completions.mixed_signs:
            raise ValueError(
                f"z = {shown(z)} must give the states weights of one sign, not of both"
            )
        if not completions.total:
            if self.is_empty():
                raise EmptySetError(f"there are no {self}")
            raise ValueError(f"z = {shown(z)} must give some state a nonzero weight")
        return self.element_class(self, completions.sample(pick))

    def plot(
        self,
        limit: int | None = None,
        *,
        z: object = None,
        y: object = None,
        fused: bool | None = None,
        weights: bool = False,
        **options: object,
    ) -> Graphics:
        """
        Return a gallery of the states, with their weights and the partition function.

        A large system shows its first states. It says how many there are if that is cheap to
        know, and gives the sum if there are at most 2000.

        INPUT:

        - ``limit`` -- the most states to show (default: as many as stay legible, at most 24)
        - ``z``, ``y`` -- the parameters of the weights (default: symbols)
        - ``fused``, ``weights``, ``options`` -- as in the ``plot`` of a state, but states with more
          than 50 expanded columns are fused by default

        EXAMPLES::

            sage: from sage_ice import *
            sage: CrystalIce(3).system(shape=[2, 1, 0]).plot()
            Graphics object consisting of 1 graphics primitive
        """
        return gallery(self, limit, z, y, fused, weights).graphics(**options)

    # States from data

    def _reader(self) -> Reader:
        """Return the reader of this boundary's states."""
        return Reader(self._weights, self.frame, self._check_exit)

    def _adopt(self, state: State) -> State:
        """Return the copy here of a state of the same model and rows that meets this boundary."""
        frame, theirs = self.frame, state.parent()
        if theirs is self:
            return state
        filling: Filling = state.filling
        same = theirs.model() is self._model and (theirs.rows(), theirs.blocks()) == frame[2:4]
        try:
            if not same or not isinstance(theirs, type(self)):
                raise ValueError("it has another model, size or kind of boundary")
            if filling:
                self._reader().check_sides(filling)
            for row, crossing in enumerate(filling):
                self._check_exit(row, outgoing(frame, crossing))
        except ValueError as error:
            raise ValueError(
                f"{state}, one of the {theirs}, must be one of the {self}: {error}"
            ) from None
        return self.element_class(self, filling)

    def _element_constructor_(self, data: object) -> State:
        """Return the state with these levels, or the copy in this system of a state."""
        if isinstance(parent(data), BaseSystem):
            return self._adopt(data)
        return self.from_levels(data)

    def __contains__(self, x: object) -> bool:
        try:
            self._element_constructor_(x)
        except (TypeError, ValueError):
            return False
        return True

    def from_vertices(self, vertices: object) -> State:
        """
        Return the state with these ``vertices()``, fused or not.

        EXAMPLES::

            sage: from sage_ice import *
            sage: IwahoriIce(2).system([1, 0]).from_vertices([[(0, {1, 2}, 2, 1)], [(0, 1, 1, 0)]])
            State [[1, 0], [1]]
        """
        return self.element_class(self, self._reader().from_vertices(vertices))

    def from_edges(self, horizontal: object, vertical: object) -> State:
        """
        Return the state with these ``edges()``, fused or not.

        EXAMPLES::

            sage: from sage_ice import *
            sage: S = IwahoriIce(2).system([1, 0])
            sage: S.from_edges([[0, 0, 2], [0, 1, 1]], [[1, 2], [1, 0], [0, 0]])
            State [[1, 0], [1]]
        """
        return self.element_class(self, self._reader().from_edges(horizontal, vertical))


def cheap_cardinality(system: BaseSystem) -> int | None:
    """Return the number of states, or ``None`` if that takes more than a moment."""
    return system._cheap_cardinality()
