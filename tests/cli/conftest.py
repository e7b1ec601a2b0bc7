import sys

import pytest

import lsmodels as ls
from lsmodels.cli import dispatch


@pytest.fixture
def lsmodels(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    ls.write(ls.example("clsp"), "plant.json")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["lsmodels", *arguments])
        with pytest.raises(SystemExit) as ended:
            dispatch()
        return (ended.value.code or 0, *capfd.readouterr())

    return run
