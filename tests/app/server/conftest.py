import pytest

from tests.serving import serving


@pytest.fixture(scope="session")
def http():
    with serving() as client:
        yield client
