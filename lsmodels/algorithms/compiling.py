"""Keep Numba's compiler out of a short time limit.

A kernel is compiled once for each installation, which takes some ten seconds, and is loaded from disk ever after.
"""

import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from lsmodels.solver import Budget

AMPLE = 40  # seconds; a call that has so many can wait for the compiler
BUSY = 120  # seconds in which a compiler that was started is taken to be still at work


class _UncompiledError(Exception):
    """Holds the folder of the kernel's cache."""


def is_compiled(warm_up: Callable[[], object], budget: Budget) -> bool:
    """Whether the kernels that a module's `warm_up` calls are ready. If not, another process compiles them."""
    from numba.core import event

    class Refusal(event.Listener):  # type: ignore[misc]
        def on_start(self, compilation: Any) -> None:
            raise _UncompiledError(compilation.data["dispatcher"].stats.cache_path)

        def on_end(self, compilation: Any) -> None: ...

    if budget.remaining >= AMPLE:
        warm_up()
        return True
    try:
        with event.install_listener("numba:compile", Refusal()):
            warm_up()
    except _UncompiledError as error:
        with suppress(OSError):  # then a later call with ample time does it
            _compile_elsewhere(warm_up, Path(error.args[0], "compiling"))
        return False
    return True


def _compile_elsewhere(warm_up: Callable[[], object], mark: Path) -> None:
    if mark.exists() and abs(time.time() - mark.stat().st_mtime) < BUSY:
        return
    mark.touch()
    code = f"import sys; sys.path[:] = sys.argv[1:]; import {warm_up.__module__} as m; m.{warm_up.__name__}()"
    quiet: Any = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    subprocess.Popen([sys.executable, "-c", code, *sys.path], start_new_session=True, **quiet)
