import importlib
import subprocess

import pytest

from lsmodels.algorithms import compiling
from lsmodels.solver import Budget

MODULE = """
import numba

@numba.njit(cache=True)
def double(x):
    return 2 * x

def warm_up():
    double(1)
"""


@pytest.fixture
def kernels(tmp_path, monkeypatch, request):
    name = f"kernels_{request.node.name}"
    (tmp_path / f"{name}.py").write_text(MODULE)
    monkeypatch.syspath_prepend(tmp_path)
    return importlib.import_module(name)


def test_a_short_call_leaves_the_compiling_to_one_other_process(kernels, monkeypatch):
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)))
    assert not compiling.is_compiled(kernels.warm_up, Budget.of(5))
    assert not kernels.double.signatures
    compiling.is_compiled(kernels.warm_up, Budget.of(5))
    assert [process.wait() for process in started] == [0]
    assert compiling.is_compiled(kernels.warm_up, Budget.of(5))
    assert kernels.double.stats.cache_hits


def test_a_long_call_compiles_by_itself(kernels):
    assert compiling.is_compiled(kernels.warm_up, Budget.of(2 * compiling.AMPLE))
    assert kernels.double.stats.cache_misses
