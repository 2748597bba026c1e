import pytest

from tests.support import KNOWN_ON


@pytest.fixture
def rules(cli):
    """Run `perenne rules` on the tests' known-on date."""
    return lambda *arguments: cli("rules", *arguments, "--known-on", KNOWN_ON)


@pytest.fixture
def data(rules):
    return lambda *arguments: rules(*arguments, "--format", "json").json


@pytest.fixture
def overlay(write):
    """A folder `r` that gives one rule one value."""

    def overlay(rule, value, start="2027-01-01"):
        text = f'[[{rule}.values]]\nfrom = {start}\nreference = "Décret"\nvalue = {value}\n'
        return write(f"r/{rule}.toml", text).parent

    return overlay
