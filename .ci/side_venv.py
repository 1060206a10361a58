"""
Create a virtual environment that sees the packages of the running Python.

Pip there installs only what this Python lacks, and cannot change what it has. The option
``--system-site-packages`` would not do, because Sage's Python is often itself a virtual one.

Usage: sage -python .ci/side_venv.py FOLDER
"""

import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    venv.create(folder, with_pip=True, symlinks=True)
    scheme = {"base": str(folder), "platbase": str(folder)}
    site = Path(sysconfig.get_path("purelib", "posix_prefix", scheme))
    # While pip builds a package it hides all that a .pth file names, so leave out Python's library.
    bare = [sys.executable, "-I", "-S", "-c", "import sys; print(*sys.path, sep='\\n')"]
    library = subprocess.check_output(bare, text=True).splitlines()
    entries = [entry for entry in sys.path[1:] if entry not in library]
    (site / "sage.pth").write_text("".join(f"{entry}\n" for entry in entries))
