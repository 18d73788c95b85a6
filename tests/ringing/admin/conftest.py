import pytest


@pytest.fixture
def browse(client, curator):
    client.force_login(curator)
    return client
