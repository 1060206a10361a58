"""Uniform monotone triangles by coupling from the past, against the list of all states."""

import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import set_random_seed

from sage_ice import IwahoriIce
from sage_ice.algorithms import monotone
from sage_ice.algorithms.monotone import _Entries, _Heights, is_quick, uniform_levels

TOPS = [(3, 0), (2, 1, 0), (7, 5, 4), (4, 2, 0), (3, 2, 1, 0)]


def deviation(draw, top, each=60):
    """Return by how many standard deviations chi-square exceeds its mean."""
    set_random_seed(1)
    states = {tuple(map(tuple, s.levels())) for s in IwahoriIce(1).system(top)}
    seen = Counter(draw() for _ in range(each * len(states)))
    assert set(seen) <= states
    freedom = len(states) - 1
    return (sum((seen[s] - each) ** 2 / each for s in states) - freedom) / (2 * freedom) ** 0.5


@pytest.mark.parametrize("top", TOPS)
def test_the_law_is_uniform(top):
    assert deviation(lambda: uniform_levels(top), top) < 4


@pytest.mark.parametrize("chain", [_Heights, _Entries])
@pytest.mark.parametrize("top", TOPS)
def test_the_law_is_uniform_after_many_tries(chain, top):
    assert deviation(lambda: chain(top)._sample(0), top) < 4


def test_real_numbers_get_the_digits_that_they_need(monkeypatch):
    monkeypatch.setattr(monotone, "_DIGITS", 1)
    assert deviation(lambda: _Entries((4, 2, 0))._sample(0), (4, 2, 0)) < 4


@pytest.mark.parametrize("chain", [_Heights, _Entries])
def test_a_biased_chain_fails(chain, monkeypatch):
    class Biased(random.Random):
        def getrandbits(self, k):
            fair = super().getrandbits
            return fair(k) | fair(k) & fair(k)

    monkeypatch.setattr(monotone, "Random", Biased)
    assert deviation(lambda: chain((4, 2, 0))._sample(0), (4, 2, 0)) > 10


def test_stopping_when_the_triangles_first_meet_fails():
    chain = _Entries((2, 1, 0))

    def forwards():
        pair = chain._join(((2, 1, 0), (2, 1), (2,)), ((2, 1, 0), (1, 0), (0,)))
        while not chain._common(pair):
            pair = chain._run(pair, 1, monotone.getrandbits(64))
        return chain._common(pair)

    assert deviation(forwards, (2, 1, 0), 600) > 10
    assert deviation(lambda: chain._sample(0), (2, 1, 0), 600) < 4


@settings(max_examples=40)
@given(st.sets(st.integers(0, 20), max_size=12) | st.sets(st.integers(0, 10**5), max_size=5))
def test_any_top_row_gives_a_monotone_triangle(columns):
    top = tuple(sorted(columns, reverse=True))
    levels = uniform_levels(top)
    assert [len(row) for row in levels] == list(range(len(top), 0, -1))
    assert not top or levels[0] == top
    for above, row in zip(levels, levels[1:]):
        assert len(set(row)) == len(row)
        assert all(a >= x >= b for a, x, b in zip(above, row, above[1:]))


@pytest.mark.parametrize("top", [tuple(range(31, -1, -1)), (9000, 500, 3, 0)])
def test_samples_follow_the_seed(top):
    runs = []
    for seed in (5, 5, 6):
        set_random_seed(seed)
        runs.append(uniform_levels(top))
    assert runs[0] == runs[1] != runs[2]
    assert is_quick(top)


def test_small_systems_are_left_to_counting():
    assert not any(map(is_quick, [(), (5,), *TOPS, (5, 4, 3, 2, 1, 0)]))
