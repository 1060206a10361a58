"""
Fail unless every function, class and method in the manual's reference has an example.

A method without a docstring overrides one, and is not listed there.

Usage: python .ci/check_examples.py
"""

import inspect
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from pkgutil import resolve_name

MANUAL = Path(__file__).resolve().parents[1] / "doc"
ENTRY = re.compile(
    r"^\.\. auto(?:class|function):: ([\w.:]+).*(?:\n +:members:(.*))?", re.MULTILINE
)


def documented() -> Iterator[tuple[str, object]]:
    """Iterate over the names that the manual lists, with their objects."""
    for page in sorted(MANUAL.rglob("*.rst")):
        for entry in ENTRY.finditer(page.read_text(encoding="utf-8")):
            name, members = entry[1].replace("::", ":"), entry[2]
            owner = resolve_name(name)
            yield name, owner
            if members is not None:
                own = [x for x, value in vars(owner).items() if x[0] != "_" and value.__doc__]
                for member in re.findall(r"\w+", members) or own:
                    if inspect.isroutine(method := getattr(owner, member)):
                        yield f"{name}.{member}", method


if __name__ == "__main__":
    found = dict(documented())
    missing = [name for name, value in found.items() if "sage: " not in (value.__doc__ or "")]
    for name in missing:
        print(f"{name} has no example")
    print(f"{len(found) - len(missing)} of {len(found)} public names have an example")
    sys.exit(bool(missing) or not found)
