"""Importing the package, and the direction of the imports inside it."""

import ast
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

import pytest

import sage_ice

PACKAGE = Path(sage_ice.__file__).parent
# A folder may import those after it.
LAYERS = [
    "explorer",
    "sweeps",
    "functions",
    "models",
    "crystal",
    "yang_baxter",
    "systems",
    "packets",
    "algorithms",
    "display",
    "lattice",
    "operators",
    "weights",
    "algebra",
    "support",
]
# What a folder must not import although it lies below.
UNKNOWN = {
    "sweeps": set(LAYERS) - {"sweeps", "algebra", "support"},
    "functions": {"display"},
}
OWN = ("self", "cls", "super()")
MODULES = {
    path.relative_to(PACKAGE).as_posix(): path.read_text(encoding="utf-8")
    for path in PACKAGE.glob("*/**/*.py")
}


def python(program, *options):
    start = f"import sys; sys.path.insert(0, {str(PACKAGE.parent)!r}); "
    command = [sys.executable, *options, "-c", start + program]
    return subprocess.run(command, capture_output=True, text=True)


def test_package_works_as_the_very_first_import():
    done = python("import sage_ice; print(sage_ice.IwahoriIce(2).v())")
    assert (done.returncode, done.stdout, done.stderr) == (0, "v\n", "")


def test_without_sage_the_import_says_how_to_get_it():
    done = python("import sage_ice", "-I", "-S")
    message = done.stderr.splitlines()[-1]
    assert message.startswith("ImportError: sage_ice needs SageMath")
    assert "passagemath" in message and "sage -pip install" in message


def test_citation_has_the_version_of_the_package():
    citation = (Path(__file__).parents[1] / "CITATION.cff").read_text(encoding="utf-8")
    assert re.search(r"^version: (.*)", citation, re.MULTILINE)[1] == sage_ice.__version__


def imports(node, nested=False):
    """Iterate over the imported names, each with whether it stands anywhere but at the top."""
    if isinstance(node, ast.Import):
        yield from ((alias.name, nested) for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from ((f"{'.' * node.level}{node.module}.{a.name}", nested) for a in node.names)
    elif isinstance(node, ast.Constant) and re.fullmatch(r"sage_ice(\.\w+)+", str(node.value)):
        yield node.value, False  # for import_module or lazy_import
    for child in ast.iter_child_nodes(node):
        yield from imports(child, nested or isinstance(node, (ast.FunctionDef, ast.ClassDef)))


def wrong_imports(module, source):
    own = module.split("/")[0]
    allowed = set(LAYERS[LAYERS.index(own) :]) - UNKNOWN.get(own, set())
    for name, nested in imports(ast.parse(source)):
        top, folder, *_ = *name.split("."), None
        upward = top == "sage_ice" and folder not in allowed
        private = top == "sage_ice" and folder != own and name.split(".")[-1].startswith("_")
        parent = own in ("lattice", "algorithms") and name.endswith(("Representation", "Sets"))
        if nested or upward or private or parent or not top or (top, folder) == ("sage", "all"):
            yield name


def test_imports_stand_at_the_top_point_one_way_and_name_concrete_modules():
    assert {module.split("/")[0] for module in MODULES} <= set(LAYERS)
    assert not [(m, name) for m, source in MODULES.items() for name in wrong_imports(m, source)]


@pytest.mark.parametrize(
    "module, source",
    [
        ("systems/system.py", "from sage_ice.models.model import Model"),
        ("systems/system.py", "if TYPE_CHECKING:\n    from sage_ice.models.model import Model"),
        ("systems/system.py", "def f():\n    import sage_ice.lattice.rows"),
        ("systems/system.py", "lazy_import('sage_ice.crystal.state', 'CrystalState')"),
        ("systems/system.py", "from sage_ice.lattice.rows import _exceeds"),
        ("operators/plans.py", "from sage_ice.lattice.region import Level"),
        ("lattice/rows.py", "from sage.categories.sets_cat import Sets"),
        ("sweeps/sweep.py", "from sage_ice.systems.system import System"),
        ("algebra/rings.py", "from sage_ice import IwahoriIce"),
        ("algebra/rings.py", "from sage.all import ZZ"),
        ("algebra/rings.py", "from .arguments import shown"),
    ],
)
def test_a_wrong_import_is_noticed(module, source):
    assert len(list(wrong_imports(module, source))) == 1


def foreign_reads(modules):
    """Return where one folder reads, on another object, an underscored name of another folder."""
    defined, read = defaultdict(set), []
    for module, source in modules.items():
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.FunctionDef):
                defined[node.name].add(module.split("/")[0])
            elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                defined[node.attr].add(module.split("/")[0])
            elif isinstance(node, ast.Attribute) and ast.unparse(node.value) not in OWN:
                read.append((module, node.attr))
    return [
        (module, name)
        for module, name in read
        if re.fullmatch(r"_[a-z]\w*[^_]|_[a-z]", name)
        and defined[name]
        and module.split("/")[0] not in defined[name]
    ]


def test_no_underscored_attribute_is_read_across_a_folder():
    assert not foreign_reads(MODULES)
    assert foreign_reads({"a/x.py": "self._m = 1", "b/y.py": "model._m"}) == [("b/y.py", "_m")]
