"""
Fail unless every public function and method of the package has an example.

``sage --coverage`` also counts private functions, and succeeds whatever it finds.

Usage: python .ci/check_examples.py
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def public(parent: ast.AST) -> Iterator[ast.AST]:
    """Iterate over the functions in ``parent`` that no leading underscore hides."""
    for node in ast.iter_child_nodes(parent):
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)) and not node.name.startswith("_"):
            yield from public(node) if isinstance(node, ast.ClassDef) else [node]


if __name__ == "__main__":
    total = missing = 0
    for path in sorted((ROOT / "sage_ice").rglob("*.py")):
        for node in public(ast.parse(path.read_text(encoding="utf-8"))):
            total += 1
            if "sage: " not in (ast.get_docstring(node) or ""):
                missing += 1
                print(f"{path.relative_to(ROOT)}:{node.lineno}: {node.name} has no example")
    print(f"{total - missing} of {total} public functions have an example")
    sys.exit(missing > 0)
