"""Measure the running times of the lecturers' guide:  python tools/time_notebooks.py [CHAPTER[/NOTEBOOK] ...]

A time is the processor time of the kernel and its children, from its start to the last cell.
Unlike the clock, that hardly depends on what else the machine is doing.
"""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient
from new_environment import ROOT
from run_alone import notebooks

from lsmodels.studies.storage import machine

TIMES = ROOT / "book" / "running_times.json"
CLOCK = "print(sum(__import__('os').times()[:4]))"


def seconds(path: Path) -> float:
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_code_cell(CLOCK))
    with TemporaryDirectory() as folder:
        NotebookClient(notebook, timeout=600, kernel_name="python3").execute(cwd=folder)
    return round(float(notebook.cells[-1].outputs[0].text), 1)


def main(names: list[str]) -> None:
    times = json.loads(TIMES.read_text(encoding="utf-8")) if names else {"seconds": {}}
    for path in notebooks(names):
        name = path.relative_to(ROOT).as_posix()
        times["seconds"][name] = seconds(path)
        print(name, times["seconds"][name])
    times["processor"] = machine()["processor"]
    TIMES.write_text(json.dumps(times, indent=1, sort_keys=True) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
