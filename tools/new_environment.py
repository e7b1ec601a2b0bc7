"""A new virtual environment outside the checkout, at the pinned versions."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# None of these may reach in from the checkout. uv compiles no bytecode, so Python must be let to.
UNSET = ("LSMODELS_DATA", "PYTHONPATH", "VIRTUAL_ENV", "NUMBA_CACHE_DIR", "PYTHONDONTWRITEBYTECODE")


def variables() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name not in UNSET}


def uv(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "uv", "--quiet", *arguments], cwd=ROOT, check=True)


def build_wheel(folder: Path) -> Path:
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(folder)]
    subprocess.run(build, cwd=ROOT, check=True)
    return next(folder.glob("*.whl"))


@dataclass(frozen=True)
class Environment:
    folder: Path

    @classmethod
    def holding(cls, folder: Path, *requirements: str | Path) -> "Environment":
        new = cls(folder)
        uv("venv", "--no-project", "--python", sys.executable, folder)
        new.pip("install", "--constraint", "requirements.txt", *requirements)
        return new

    def program(self, name: str) -> Path:
        return self.folder / ("Scripts" if os.name == "nt" else "bin") / name

    def pip(self, command: str, *arguments: str | Path) -> None:
        uv("pip", command, "--python", self.folder, *arguments)
