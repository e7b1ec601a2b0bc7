import warnings

import pytest

import lsmodels as ls


@pytest.fixture
def read(tmp_path):
    """Read text or bytes as the file plant.csv. `read.notes` holds what the last call told."""

    def run(content, name="plant.csv", **keywords):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                return ls.read(path, **keywords)
            finally:
                run.notes = "\n".join(str(warning.message) for warning in caught)

    return run
