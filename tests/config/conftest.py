import pytest

from tests.support.sites import throwaway_home


@pytest.fixture
def home(tmp_path):
    """Awkward on purpose: spaces, a comma, and too long for a socket, inside a private folder."""
    with throwaway_home(tmp_path / ("my data, 100% " + "long " * 20 + "é")) as path:
        yield path
