"""
Stored models, systems and states open again, in this Sage and in the other.

The files in tests/samples are never rewritten. ``sage -python tests/test_storage.py FILE`` makes a
new one; add to the end of ``objects`` only.
"""

import pickle
import pickletools
import sys
import zlib
from pathlib import Path

import pytest
from sage.all import (
    GF,
    QQ,
    CyclotomicField,
    I,
    NumberField,
    QuadraticField,
    Tableau,
    dumps,
    load,
    loads,
    save,
)

from sage_ice import (
    ColoredIce,
    CrystalIce,
    HighlightedPattern,
    IwahoriIce,
    MetaplecticIce,
    MixedPatterns,
    ShortPattern,
    VertexModel,
)

SAMPLES = Path(__file__).parent / "samples"


def objects():
    t, z = QQ["t, z"].gens()
    five = {(0, 0, 0, 0): 1, (0, 1, 0, 1): t, (1, 0, 1, 0): z, (1, 0, 0, 1): z, (0, 1, 1, 0): 1}
    models = [
        ColoredIce(3),
        ColoredIce(3, q=QQ(2) / 3, X={(1, 3): 5}),
        ColoredIce(2, q=GF(7)(3)),
        ColoredIce(2, q=GF(9, "a").gen()),
        ColoredIce(2, q=CyclotomicField(5).gen()),
        ColoredIce(2, Phi=1 + t),
        IwahoriIce(2),
        IwahoriIce(2, v=0),
        IwahoriIce(2, v=t**2),
        IwahoriIce(2, v=QuadraticField(2, "a").gen()),
        IwahoriIce(2, v=NumberField(QQ["x"]([-2, 0, 0, 1]), "c").gen()),
        IwahoriIce(2, v=GF(8).gen()),
        IwahoriIce(2).twist(t, {(1, 2): 3}),
        MetaplecticIce(4),
        MetaplecticIce(3, 7),
        MetaplecticIce(2, GF(9)),
        CrystalIce(2),
        VertexModel(1, {"R": five}, name="Five-vertex model"),
        VertexModel(2, {"R": IwahoriIce(2).vertex_table("R")}),
    ]
    systems = [model.system([8, 4, 0]) for model in models]
    systems += [
        ColoredIce(3).system([5, 4, 0], [3, 2, 1], rows="LRL", blocks=4),
        CrystalIce(3).system(shape=[2, 1, 0], sigma=[3, 1, 2], rows="ΓΔΓ"),
    ]
    return [
        *models,
        *systems,
        *(system.from_levels(min(state.levels() for state in system)) for system in systems),
        IwahoriIce(2).system([1, 0], [1, 1]),
        CrystalIce(1).system([]).first(),
        CrystalIce(3).system(shape=[2, 1, 0], rows="Delta")(Tableau([[1, 3], [2]])),
        MixedPatterns([4, 2, 0], "ΓΔ"),
        MixedPatterns([4]),
        ShortPattern([[4, 2, 0], [4, 2], [2]], "ΔΓ"),
        HighlightedPattern("01101", "10-10", 3),
    ]


def check(found, expected):
    for old, new in zip(found, expected):
        assert old == new and type(old) is type(new) and repr(old) == repr(new)
        if hasattr(new, "levels"):
            assert old.parent() is new.parent() and old.weight() != 0


def test_save_and_load():
    expected = objects()
    check([loads(dumps(x)) for x in expected], expected)
    check(pickle.loads(pickle.dumps(expected)), expected)


@pytest.mark.parametrize("name", ["sagemath_9_5.sobj", "passagemath_10_8.sobj"])
def test_samples_open(name):
    found = load(str(SAMPLES / name))
    assert len(found) == 68
    check(found, objects())


def test_the_imaginary_unit_is_stored_without_sages_pickle_of_its_field():
    M = ColoredIce(2, q=1 + QQ["t"].gen(), Phi=I)
    assert loads(dumps(M)) is M
    assert b"number_field" not in pickle.dumps(M)


def test_pickles_name_no_module_inside_the_package():
    words = [str(word) for _, word, _ in pickletools.genops(zlib.decompress(dumps(objects())))]
    assert {word for word in words if "sage_ice" in word} == {"sage_ice"}


if __name__ == "__main__":
    save(objects(), sys.argv[1])
