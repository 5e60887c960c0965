import pytest

import predictor


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "orbit"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return predictor.read(path, **options)

    return read
