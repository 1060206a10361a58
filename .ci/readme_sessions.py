"""
Write the Sage sessions of README.md to FOLDER/README.rst for ``sage -t``, on the same lines.

Usage: python .ci/readme_sessions.py FOLDER
"""

import re
import sys
import textwrap
from pathlib import Path

FENCE = re.compile(r"^ *```.*\n((?:.*\n)*?) *```$", re.MULTILINE)

if __name__ == "__main__":
    readme = (Path(__file__).parents[1] / "README.md").read_text(encoding="utf-8")
    text = "::\n"
    for fence in FENCE.finditer(readme):
        code = textwrap.dedent(fence[1])
        if re.search(r"^sage: ", code, re.MULTILINE):
            text += "\n" * (readme.count("\n", 0, fence.start(1)) - text.count("\n"))
            text += textwrap.indent(code, "    ")
    if "sage: " not in text:
        sys.exit("README.md has no Sage session")
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "README.rst").write_text(text, encoding="utf-8")
