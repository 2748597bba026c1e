import pytest

from tests.careers import compute


@pytest.fixture
def pension(tmp_path, law):
    """The result of one person, given as in `data/careers.toml`."""

    def one(*career, starts=False):
        return compute(tmp_path, law, {"A": career}, starts)["people"]["A"]

    return one
