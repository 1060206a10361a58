"""
Open the tour in Jupyter, with the Sage that runs this script as its kernel.

Jupyter saves what it runs, so it gets a copy of the tour in FOLDER; one that is there is kept. Not
every Sage has registered a kernel, and one that is registered may be another Sage. So the kernel is
described in FOLDER too, and nothing is installed.

Usage: sage -python .ci/open_tour.py FOLDER [options of Jupyter]
"""

import json
import os
import shutil
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

TOUR = Path(__file__).resolve().parents[1] / "doc" / "tour.ipynb"
KERNEL = {
    "argv": [sys.executable, "-m", "sage.repl.ipython_kernel", "-f", "{connection_file}"],
    "display_name": "SageMath",
    "language": "sage",
}


def prefixes() -> Iterator[Path]:
    """Iterate over the places where parts of Jupyter are installed, in Sage or beside it."""
    for name in ("jupyterlab", "notebook", "jupyterlab_widgets", "widgetsnbextension"):
        if (spec := find_spec(name)) and spec.origin:
            folders = Path(spec.origin).parents
            yield from [folder for folder in folders if (folder / "share/jupyter").is_dir()][:1]


def prepare(folder: Path) -> dict[str, str]:
    """Write the tour and its kernel, and return the variables with which Jupyter finds them."""
    kernel = folder / ".jupyter" / "kernels" / "sagemath"
    kernel.mkdir(parents=True, exist_ok=True)
    (kernel / "kernel.json").write_text(json.dumps(KERNEL), encoding="utf-8")
    if not (folder / TOUR.name).exists():
        shutil.copyfile(TOUR, folder / TOUR.name)

    def joined(name: str, *paths: Path) -> str:
        return os.pathsep.join(filter(None, [*map(str, paths), os.environ.get(name)]))

    others = [prefix for prefix in dict.fromkeys(prefixes()) if prefix != Path(sys.prefix)]
    data = [prefix / "share/jupyter" for prefix in others]
    variables = {"JUPYTER_PATH": joined("JUPYTER_PATH", folder / ".jupyter", *data)}
    if others:
        settings = [prefix / "etc/jupyter" for prefix in others]
        variables["JUPYTER_CONFIG_PATH"] = joined("JUPYTER_CONFIG_PATH", *settings)
    if labs := [path / "lab" for path in data if (path / "lab/static").is_dir()]:
        variables["JUPYTERLAB_DIR"] = os.environ.get("JUPYTERLAB_DIR", str(labs[0]))
    return variables


if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    os.environ.update(prepare(folder))
    os.chdir(folder)
    options = sys.argv[2:]
    if os.geteuid() == 0 and "--allow-root" not in options:  # as in a container
        options.append("--allow-root")
    os.execv(sys.executable, [sys.executable, "-m", "notebook", *options, TOUR.name])
