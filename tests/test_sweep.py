"""Sweeps in this process and on executors."""

import itertools
import os
import subprocess
import sys
import threading
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from sage.all import Compositions, IntegerVectors, Subsets, Words, crystals
from sage.combinat.partition import Partitions
from sage.combinat.permutation import Permutations
from sage.rings.integer import Integer
from sage.rings.number_field.number_field import CyclotomicField

from sage_ice import IwahoriIce, sweep
from sage_ice.sweeps.sweep import MAX_IN_FLIGHT

pytestmark = pytest.mark.usefixtures("no_collection_in_threads")


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(2, mp_context=get_context("fork")) as pool:
        yield pool


@pytest.fixture(scope="module")
def cluster():
    distributed = pytest.importorskip("distributed")
    local = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with local, distributed.Client(local) as client:
        yield client.get_executor()


@pytest.fixture(scope="module")
def threads():
    with ThreadPoolExecutor(2) as pool:
        yield pool


@pytest.fixture
def executor(request):
    return request.param and request.getfixturevalue(request.param)


everywhere = pytest.mark.parametrize(
    "executor", [None, "threads", "processes", "cluster"], indirect=True
)
remotely = pytest.mark.parametrize("executor", ["processes", "cluster"], indirect=True)


def by_boundary(check, boundaries, **options):
    outcomes = list(sweep(check, boundaries, progress=False, **options))
    found = {outcome.boundary: outcome for outcome in outcomes}
    assert len(found) == len(outcomes)
    return found


@everywhere
def test_results_counterexamples_and_errors_then_their_journal(executor, tmp_path):
    options = {"executor": executor, "journal": tmp_path / "journal"}
    for from_journal in False, True:
        found = by_boundary(lambda n: 12 % n == 0, (n for n in range(7)), **options)
        assert sorted(found) == list(range(7))
        assert [n for n in found if found[n].is_counterexample] == [5]
        assert [n for n in found if found[n].error] == [0]
        assert found[0].error.startswith("ZeroDivisionError: ")
        assert [found[n].result for n in (0, 4, 5)] == [None, True, False]
        assert {outcome.from_journal for outcome in found.values()} == {from_journal}


@remotely
def test_systems_travel_and_polynomials_come_back(executor):
    systems = [IwahoriIce(3).system(shape=[2, 1, 0], sigma=sigma) for sigma in Permutations(3)]
    found = by_boundary(lambda S: S.partition_function(), systems, executor=executor)
    assert {S: found[S].result for S in found} == {S: S.partition_function() for S in systems}


@remotely
def test_elements_of_sage_travel_with_their_parents(executor):
    parents = [
        Permutations(3),
        Partitions(3, max_length=2),
        Compositions(4, max_length=2),
        IntegerVectors(2, 3, max_part=1),
        Subsets(2),
        Words(2, 2),
        crystals.Tableaux("A2", shape=[1]),
    ]
    cases = [(i, x) for i, parent in enumerate(parents) for x in parent]
    found = by_boundary(
        lambda case: (case[1], case[1] in parents[case[0]]), cases, executor=executor
    )
    for case in cases:
        assert found[case].result == (case[1], True)
        assert found[case].result[0].parent() == case[1].parent()


@remotely
def test_pari_works_in_cases_and_results(executor):
    found = by_boundary(lambda n: 1 / (1 - CyclotomicField(n).gen()), [5, 7], executor=executor)
    assert [found[n].result.norm() * n for n in (5, 7)] == [1, 1]
    found = by_boundary(lambda n: list(Integer(n).factor()), [2**67 - 1], executor=executor)
    assert found[2**67 - 1].result == [(193707721, 1), (761838257287, 1)]


@remotely
def test_what_cannot_travel_is_reported_and_not_journaled(executor, tmp_path):
    def check(n):
        return threading.Lock() if n == 1 else n

    lock = threading.Lock()
    assert "pickle" in by_boundary(check, [lock, 2], executor=executor)[lock].error
    for from_journal in False, True:
        found = by_boundary(check, [1, 2], executor=executor, journal=tmp_path / "journal")
        assert "pickle" in found[1].error and not found[1].from_journal
        assert (found[2].result, found[2].from_journal) == (2, from_journal)
    with pytest.raises(TypeError, match="check = .* must be picklable"):
        sweep(lambda n: lock.locked(), [1], executor=executor)


def test_cluster_survives_a_case_that_ends_its_process(cluster):
    found = by_boundary(lambda n: n or os._exit(3), [0, 1, 2], executor=cluster)
    assert "ended with code 3" in found[0].error
    assert (found[1].result, found[2].result) == (1, 2)


def test_broken_pool_ends_the_sweep_and_blames_no_case(tmp_path):
    options = {"journal": tmp_path / "journal", "name": "exit"}
    with ProcessPoolExecutor(1, get_context("fork")) as pool, pytest.raises(BrokenExecutor):
        by_boundary(lambda n: n or os._exit(3), [0], executor=pool, **options)
    assert by_boundary(str, [0], **options)[0].result == "0"


def test_functions_of_a_session_reach_workers_that_never_saw_them():
    session = """
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from sage_ice import *
from sage.all import *
@cached_function
def count(n):
    return SemistandardTableaux([n], max_entry=2).cardinality() + (count(n - 1) if n else 0)
with ProcessPoolExecutor(1, get_context("spawn")) as pool:
    print(list(sweep(lambda n: count(n), [3], executor=pool, progress=False)))
"""
    assert subprocess.check_output([sys.executable, "-c", session], text=True) == "[3: 10]\n"


def test_outcomes_come_as_they_finish(threads):
    release = threading.Event()
    outcomes = sweep(lambda n: n or release.wait(60), [0, 1], executor=threads, progress=False)
    assert next(outcomes).boundary == 1
    release.set()
    assert next(outcomes).result is True


@pytest.mark.parametrize("executor", [None, "threads"], indirect=True)
def test_endless_boundaries_are_read_a_bounded_way_ahead(executor):
    numbers = itertools.count()
    outcomes = sweep(str, numbers, executor=executor, progress=False)
    assert len(list(itertools.islice(outcomes, 5))) == 5
    outcomes.close()
    assert next(numbers) <= 5 + MAX_IN_FLIGHT


def test_no_more_than_the_limit_is_in_flight(threads):
    release, taken = threading.Event(), []

    def boundaries():
        for n in range(3 * MAX_IN_FLIGHT):
            taken.append(n)
            if len(taken) == MAX_IN_FLIGHT:
                release.set()
            yield n

    outcomes = sweep(lambda n: release.wait(60), boundaries(), executor=threads, progress=False)
    next(outcomes)
    assert len(taken) == MAX_IN_FLIGHT
    assert sum(1 for _ in outcomes) == 3 * MAX_IN_FLIGHT - 1


def test_false_results_other_than_none_are_counterexamples():
    outcomes = sweep(lambda x: x, [True, 3, None, "a", False, Integer(0), []], progress=False)
    assert [outcome.is_counterexample for outcome in outcomes] == [False] * 4 + [True] * 3


def test_progress_bar(capsys):
    list(sweep(lambda p: p[1] > 1, Partitions(4), name="second part"))
    bar = capsys.readouterr().err
    assert "second part" in bar and "5/5" in bar and "counterexamples=3, errors=1" in bar
    assert next(sweep(len, Partitions())).boundary == []
    capsys.readouterr()
    list(sweep(len, Partitions(4), progress=False))
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    "argument, value, error",
    [
        ("check", 3, TypeError),
        ("boundaries", 3, TypeError),
        ("boundaries", "RL", TypeError),
        ("boundaries", {"mu": [1, 0]}, TypeError),
        ("executor", 4, TypeError),
        ("executor", ThreadPoolExecutor, TypeError),
        ("journal", True, TypeError),
        ("progress", "no", TypeError),
        ("name", 7, TypeError),
        ("name", "", ValueError),
    ],
)
def test_bad_arguments_are_refused_at_the_call(argument, value, error):
    with pytest.raises(error, match=f"^{argument} must"):
        sweep(**{"check": len, "boundaries": [], argument: value})
