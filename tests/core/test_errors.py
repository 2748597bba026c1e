import pytest

from perenne.core.errors import PerenneError, require_extra


def test_a_missing_extra_gives_the_install_command():
    require_extra("server", "json")
    with pytest.raises(PerenneError, match=r'brings absent_one\. Run pip install "\.\[server\]"'):
        require_extra("server", "json", "absent_one")
