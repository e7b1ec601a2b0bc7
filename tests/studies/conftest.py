import pytest

from lsmodels import studies


@pytest.fixture(scope="session")
def serial():
    """The quick run that every other way of running must give again."""
    return studies.run("foundations")
