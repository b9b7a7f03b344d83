import pytest

from support.releases import Releases


@pytest.fixture
def releases(tmp_path):
    with Releases(tmp_path / "data") as releases:
        yield releases
