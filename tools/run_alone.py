"""nbval as a reader would meet the notebooks:  python tools/run_alone.py [CHAPTER[/NOTEBOOK] ...]

Each is copied alone into an empty folder. Its kernel lives in a new environment that holds only
the package's wheel and ipykernel: no extra, no checkout and no benchmark files.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from new_environment import ROOT, Environment, build_wheel, variables

KERNEL = "lsmodels-alone"


def notebooks(names: list[str]) -> list[Path]:
    found: set[Path] = set()
    for name in names or ["*"]:
        pattern = f"chapters/{name}.ipynb" if "/" in name else f"chapters/{name}/*.ipynb"
        found.update(
            list(ROOT.glob(pattern)) or sys.exit(f"there is no notebook in chapters/{name}")
        )
    return sorted(found)


def run(chosen: list[Path], scratch: Path) -> int:
    environment = Environment.holding(scratch / "venv", build_wheel(scratch), "ipykernel")
    register = ["-m", "ipykernel", "install", "--sys-prefix", "--name", KERNEL]
    subprocess.run([environment.program("python"), *register], env=variables(), check=True)
    for path in chosen:
        folder = scratch / "notebooks" / path.parent.name / path.stem
        folder.mkdir(parents=True)
        shutil.copy(path, folder)
    workers = os.environ.get("WORKERS", "2")
    nbval = ["--nbval", "--nbval-kernel-name", KERNEL, "-p", "no:python"]
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-n", workers, "--dist", "loadscope", *nbval],
        cwd=scratch / "notebooks",
        env=variables() | {"JUPYTER_PATH": str(environment.folder / "share" / "jupyter")},
    ).returncode


if __name__ == "__main__":
    selection = notebooks(sys.argv[1:])
    with TemporaryDirectory() as temporary:
        sys.exit(run(selection, Path(temporary)))
