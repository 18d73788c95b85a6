import pytest

from tests.observers import signed_in


@pytest.fixture
def observer(scheme):
    """A client, signed in as observer@example.org, who has reported nothing yet."""
    return signed_in()
