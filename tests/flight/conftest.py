import pytest

from support.desk import at_desk


@pytest.fixture
def desk():
    with at_desk() as opened:
        yield opened
