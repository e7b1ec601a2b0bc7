"""A run on disk: `rows.jsonl`, one finished row a line, and `run.json`, which says how the rows were made."""

from __future__ import annotations

import json
import os
import platform
from collections.abc import Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lsmodels.errors import InputError
from lsmodels.files import format_json, parse_json, read_text, write_whole
from lsmodels.schema import FORMAT
from lsmodels.studies.definition import Row

if TYPE_CHECKING:
    import pandas as pd

ROWS, RUN = "rows.jsonl", "run.json"


class Results(Mapping[str, "pd.DataFrame"]):
    """A DataFrame for each experiment, with a column for each parameter and result. `run` says how they were made."""

    def __init__(self, rows: Sequence[Row], run: Mapping[str, Any]) -> None:
        self.rows, self.run = rows, run

    def __getitem__(self, experiment: str) -> pd.DataFrame:
        import pandas as pd

        own = [
            row["parameters"] | row["results"]
            for row in self.rows
            if row["experiment"] == experiment
        ]
        if not own:
            raise KeyError(experiment)
        return pd.DataFrame(own)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(row["experiment"] for row in self.rows))

    def __len__(self) -> int:
        return len({row["experiment"] for row in self.rows})

    @property
    def provenance(self) -> str:
        """How the run was made, in one sentence."""
        last = self.run["sittings"][-1]
        last = last | last.get("workers", [{}])[0]
        minutes = round(sum(row["seconds"] for row in self.rows) / 60)
        solvers = ", ".join(f"{name} {last['versions'][name]}" for name in ("gurobipy", "highspy"))
        size = f"{len(self.rows):,} rows, {minutes} core-minute{'s' * (minutes != 1)}"
        return f"{last['command']}: {size} on {last['processor']}; {solvers}"

    def __repr__(self) -> str:
        return f"{self.run['chapter']} at {self.run['scale']} scale: " + ", ".join(
            f"{k} ({len(self[k])})" for k in self
        )


def _processor() -> str:
    described = Path("/proc/cpuinfo")
    lines = described.read_text().splitlines() if described.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor() or platform.machine()


def _version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


@cache
def machine() -> dict[str, Any]:
    """The versions and hardware of this process."""
    packages = ("lsmodels", "gurobipy", "highspy", "numpy", "scipy", "numba")
    return {
        "versions": {"python": platform.python_version()}
        | {package: _version(package) for package in packages},
        "system": f"{platform.system()} {platform.machine()}",
        "processor": _processor(),
        "cores": os.cpu_count(),
    }


def sitting(command: str) -> dict[str, Any]:
    """One start of the runner. A run that was resumed has several."""
    started = datetime.now(UTC).isoformat(timespec="seconds")
    return {"command": command, "started": started, **machine()}


def load(folder: str | Path) -> Results:
    """The run in a folder, as far as it got. A last line that a killed run left half written is passed over."""
    run_path, rows_path = Path(folder, RUN), Path(folder, ROWS)
    try:
        run = parse_json(read_text(run_path))
        if missing := {"chapter", "scale", "sittings"} - set(run):
            raise InputError(f"the field {min(missing)!r} is missing")
    except InputError as error:
        raise InputError(f"{run_path}: {error}") from None
    lines, rows = (rows_path.read_bytes() if rows_path.exists() else b"").split(b"\n"), []
    for number, line in enumerate(lines, 1):
        try:
            row = json.loads(line)
            rows.append(
                {key: row[key] for key in ("experiment", "parameters", "results", "seconds")}
            )
        except (ValueError, KeyError, TypeError):
            if line.strip() and number < len(lines):
                raise InputError(
                    f"{rows_path}: line {number} is damaged; delete it, and it is run again"
                ) from None
    return Results(rows, run)


def _line(row: Row) -> str:
    return json.dumps(row, allow_nan=False, separators=(",", ":")) + "\n"


def describe(folder: Path, run: Mapping[str, Any]) -> None:
    write_whole(folder / RUN, format_json({"format": FORMAT, **run}) + "\n")


def save(folder: Path, results: Results) -> None:
    describe(folder, results.run)
    write_whole(folder / ROWS, "".join(map(_line, results.rows)))


def append(folder: Path, row: Row) -> None:
    try:
        with (folder / ROWS).open("ab") as file:
            file.write(_line(row).encode())
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise InputError(
            f"{folder / ROWS}: {error.strerror}; the finished rows are kept, and the same command resumes"
        ) from None
