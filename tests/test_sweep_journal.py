"""Journals: resuming, refusing, and telling sweeps apart."""

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy
import pytest
from sage.combinat.partition import Partition, Partitions
from sage.combinat.permutation import Permutation
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from sage_ice import ColoredIce, CrystalIce, IwahoriIce, MetaplecticIce, VertexModel, sweep
from sage_ice.sweeps.identity import fingerprint, number_cases

pytestmark = pytest.mark.usefixtures("no_collection_in_threads")
SAMPLE = Path(__file__).parent / "samples" / "sweep_version_1.jsonl"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "journal.jsonl"


def run(path, check=str, boundaries=range(3), **options):
    return list(sweep(check, boundaries, journal=path, progress=False, **options))


def recalled(outcomes):
    return sorted(outcome.boundary for outcome in outcomes if outcome.from_journal)


def assert_refused(path, message, **options):
    before = path.read_bytes()
    with pytest.raises(ValueError, match=message):
        sweep(**{"check": str, "boundaries": range(3), "journal": path, **options})
    assert path.read_bytes() == before


KILLED = """
import os, sys, time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from sage_ice import sweep
path, workers = sys.argv[1:]
def check(n):
    if n == 5:
        while len(open(path).readlines()) < 6:
            time.sleep(0.01)
        print("at 5", flush=True)
        time.sleep(600)
    return 60 // n
pool = ProcessPoolExecutor(1, get_context("fork")) if int(workers) else None
for outcome in sweep(check, range(9), executor=pool, journal=path, name="60", progress=False):
    pass
"""


@pytest.mark.parametrize("workers", ["0", "1"])
def test_killed_sweep_resumes_even_while_its_worker_lives(path, workers):
    command = [sys.executable, "-c", KILLED, str(path), workers]
    calls = []
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        try:
            assert process.stdout.readline() == b"at 5\n"
            assert_refused(path, "in use by another sweep", boundaries=range(9), name="60")
            process.kill()
            process.wait()
            outcomes = run(path, lambda n: calls.append(n) or 60 // n, range(9), name="60")
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    assert calls == [5, 6, 7, 8]
    assert [outcome.result for outcome in outcomes] == [None, 60, 30, 20, 15, 12, 10, 8, 7]
    assert outcomes[0].error.startswith("ZeroDivisionError")


def test_cases_are_journaled_while_the_consumer_is_busy(path):
    submitted = threading.Event()

    class Pool(ThreadPoolExecutor):
        count = 0

        def submit(self, task):
            self.count += 1
            if self.count == 20:
                submitted.set()
            return super().submit(task)

    with Pool(2) as pool:
        options = {"executor": pool, "journal": path, "progress": False}
        outcomes = sweep(lambda n: submitted.wait(60), range(20), **options)
        next(outcomes)
    assert len(path.read_text().splitlines()) == 21
    assert len(list(outcomes)) == 19


def test_stopping_early_keeps_the_running_cases(path):
    calls, started, stopping = [], threading.Event(), threading.Event()

    def check(n):
        calls.append(n)
        if n:
            started.set()
        return (stopping if n else started).wait(60)

    with ThreadPoolExecutor(2) as pool:
        outcomes = sweep(check, range(50), executor=pool, journal=path, progress=False)
        assert next(outcomes).boundary == 0
        threading.Timer(0.1, stopping.set).start()
        outcomes.close()
        ran = sorted(calls)
        assert recalled(run(path, check, range(50))) == ran and 1 in ran
    assert sorted(calls) == list(range(50))


def test_interrupt_releases_the_journal_and_records_nothing(path):
    def check(n):
        if n == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(path, check, name="interrupted")
    assert recalled(run(path, name="interrupted")) == [0, 1]


def test_journal_cut_at_any_byte_resumes(path):
    run(path, boundaries=range(2))
    whole = path.read_bytes()
    for length in range(len(whole) + 1):
        path.write_bytes(whole[:length])
        complete = max(whole[: length + 1].count(b"\n") - 1, 0)
        assert recalled(run(path, boundaries=range(2))) == list(range(complete))
        assert path.read_bytes() == whole


def test_second_writer_is_refused_until_the_first_is_closed(path):
    first = sweep(str, range(3), journal=path, progress=False)
    assert_refused(path, "in use by another sweep")
    first.close()
    assert len(run(path)) == 3


def test_other_sweeps_and_versions_are_refused(path):
    run(path)
    path.write_bytes(path.read_bytes()[:-9])
    assert_refused(path, "another sweep: its 3 boundaries", boundaries=range(1, 4))
    assert_refused(path, "another sweep: its 3 boundaries", boundaries=range(4))
    assert_refused(path, f"another sweep.*pass name='{fingerprint(str)}'", check=repr)
    assert recalled(run(path, repr, name=fingerprint(str))) == [0, 1]
    path.write_text(path.read_text().replace('"version": 1', '"version": 2'))
    assert_refused(path, "has version 2")


@pytest.mark.parametrize("text", [b"notes", b"a\nb\n", b"\n", b"[1]\n", b"{}\n", b"\x80\xff\0"])
def test_other_files_are_refused(path, text):
    path.write_bytes(text)
    assert_refused(path, "must be a new file or the journal of a sweep")


def test_what_cannot_be_journaled_is_refused_before_a_file_is_made(path):
    with pytest.raises(ValueError, match="must be a regular file"):
        run(path.parent)
    with pytest.raises(ValueError, match="at most 1000000 entries"):
        run(path, boundaries=Partitions())
    with pytest.raises(TypeError, match="the same in every session"):
        run(path, boundaries=[(1, object())])
    assert not path.exists()


@pytest.mark.parametrize(
    "change",
    [
        {"case": 3},
        {"case": "0"},
        {"error": 5},
        {"counterexample": None},
        {"result": {"rational": "1+1"}},
        {"result": {"pickle": "gAQu"}},
        {"result": {"dict": [1]}},
        None,
    ],
)
def test_damaged_line_is_refused_by_number(path, change):
    run(path)
    lines = path.read_text().splitlines()
    lines[2] = json.dumps({**json.loads(lines[2]), **change}) if change else lines[2][:20]
    path.write_text("\n".join(lines) + "\n")
    assert_refused(path, "line 3 of journal")


def test_results_come_back_as_plain_data(path):
    same = [None, True, -7, 10**5000, QQ(-2) / 3, 0.5, 'é\n"', (1, [2]), {(1, 2): {3}}, "1+1"]
    changed = [
        (Fraction(1, 2), QQ(1) / 2),
        (numpy.array([1, 2]).sum(), 3),
        ({Partition([2, 1]): vector([1, 2])}, {(2, 1): [1, 2]}),
        ([QQ["z"].gen() + 1], ["z + 1"]),
        (float("inf"), "inf"),
    ]
    results = same + [given for given, _ in changed]
    for _ in range(2):
        outcomes = run(path, results.__getitem__, range(len(results)))
    assert [outcome.result for outcome in outcomes] == same + [back for _, back in changed]
    assert all(outcome.from_journal for outcome in outcomes)


def test_boundaries_may_repeat_and_change_order(path):
    outcomes = sweep(str, [1, 2, 1, 3], journal=path, progress=False)
    next(outcomes), next(outcomes), outcomes.close()
    outcomes = run(path, boundaries=[3, Integer(1), numpy.int64(1), 2])
    assert recalled(outcomes) == [1, 2]
    assert [outcome.result for outcome in outcomes] == [str(o.boundary) for o in outcomes]
    assert len(outcomes) == 4


def test_different_boundaries_have_different_digests():
    z = QQ["z"].gen()
    models = [IwahoriIce(2), IwahoriIce(2, v=2), CrystalIce(2), ColoredIce(2, q=2), ColoredIce(2)]
    models += [VertexModel(1, {"R": {(0, 0, 0, 0): weight}}) for weight in (z, z + 1)]
    options = [{}, {"sigma": [1, 2]}, {"rows": "L"}, {"blocks": 5}, {"top_colors": [1, 2]}]
    systems = [IwahoriIce(2).system(shape=[1, 0], **option) for option in options]
    matrices = [matrix.identity(30), 2 * matrix.identity(30)]
    boundaries = [*models, *systems, *systems[0], *matrices, 3, "3", GF(5)(3), GF(7)(3), [3], {3}]
    assert len({number_cases([boundary])[0] for boundary in boundaries}) == len(boundaries)


def test_fingerprint_follows_code_and_settings_but_not_logs():
    def of(source, **variables):
        variables["__name__"] = "session"
        exec(source, variables)
        return fingerprint(variables["check"])

    source = "def inner(b): return M.system(shape=b)\ndef check(b, k=1): return inner(b) and log"
    base = {"M": IwahoriIce(2), "log": []}
    assert of(source, **base) == of("# note\n\n" + source, **{**base, "log": [1], "other": 2})
    edits = [("shape=", "mu="), ("k=1", "k=2"), (" and ", " or "), ("system", "ring")]
    variants = [of(source.replace(*edit), **base) for edit in edits]
    variants += [of(source, **base), of(source, **{**base, "M": IwahoriIce(3)})]
    variants += [fingerprint(partial(max, [n])) for n in (1, 2)]
    variants += [fingerprint(lambda b, n=n: b + n) for n in (1, 2)]
    variants += [fingerprint(IwahoriIce(m).system) for m in (1, 2)]
    assert len(set(variants)) == len(variants)


def test_fingerprint_is_the_same_in_every_process():
    program = (
        "from sage_ice import *; from sage_ice.sweeps.identity import fingerprint\n"
        "M, rows = IwahoriIce(2), frozenset('RLGD')\n"
        "print(fingerprint(lambda b: b in {'a', 'b', 'c'} and [M.system(r) for r in rows]))"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", program], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert first == second and first.startswith(b"lambda-")


def sample_boundaries():
    system = IwahoriIce(2).system(shape=[1, 0], sigma=[1, 2])
    return [
        (Partition([2, 1]), Permutation([2, 1])),
        {"rows": {"R", "L", "RL"}, "z": vector([QQ(1) / 2, 3]), "v": GF(5)(2)},
        system,
        system.from_levels([[4, 1], [4]]),
        MetaplecticIce(2, residue_field=5),
        ColoredIce(2, q=QQ["t"].gen()),
        "left for later",
    ]


def test_sample_of_version_1_resumes(path):
    shutil.copy(SAMPLE, path)
    outcomes = run(path, len, sample_boundaries(), name="sample")
    assert [outcome.boundary for outcome in outcomes] == sample_boundaries()
    assert [outcome.from_journal for outcome in outcomes] == [True] * 6 + [False]
    assert [outcome.result for outcome in outcomes] == [
        True,
        False,
        None,
        {"sizes": (1, [QQ(2) / 3, 2**70]), "colors": {1, 2}},
        "z + 1",
        None,
        14,
    ]
    assert [outcome.is_counterexample for outcome in outcomes] == [False, True] + [False] * 5
    assert outcomes[2].error == "ValueError: no verdict"
