"""Measure in a new process, whose peak memory is its own. Unlike `multiprocessing`, this works on a Dask worker."""

import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")


def peak_megabytes() -> float | None:
    """The most memory that this process has held. Windows does not say."""
    status = Path("/proc/self/status")
    if status.exists():  # Linux's `ru_maxrss` starts from the parent's
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 2**10
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def isolated(function: Callable[..., T], *arguments: Any) -> T:
    """Call a module's function, which must print nothing."""
    call = pickle.dumps((function, arguments))
    done = subprocess.run(
        [sys.executable, "-m", __name__], input=call, stdout=subprocess.PIPE, check=True
    )
    return pickle.loads(done.stdout)


if __name__ == "__main__":
    called, given = pickle.load(sys.stdin.buffer)
    pickle.dump(called(*given), sys.stdout.buffer)
