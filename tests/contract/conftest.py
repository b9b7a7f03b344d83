import pytest

from contract.world import World


@pytest.fixture
def world(api, quick_scrypt):
    return World(api)
