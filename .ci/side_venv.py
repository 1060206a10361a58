"""
Create a virtual environment that sees the packages of the running Python.

Pip there installs only what this Python lacks, and cannot change what it has. The option
``--system-site-packages`` would not do, because Sage's Python is often itself a virtual one.

Usage: sage -python .ci/side_venv.py FOLDER
"""

import sys
import sysconfig
import venv
from pathlib import Path

if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    venv.create(folder, with_pip=True, symlinks=True)
    scheme = {"base": str(folder), "platbase": str(folder)}
    site = Path(sysconfig.get_path("purelib", "posix_prefix", scheme))
    (site / "sage.pth").write_text("".join(f"{entry}\n" for entry in sys.path[1:]))
