import pytest

from lbenhanced_sklearn.datasets import load_series


@pytest.fixture
def load(tmp_path):
    """Save text or bytes under a name, and load the file."""

    def load(content, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_series(path, **options)

    return load


@pytest.fixture
def refused(load):
    """Assert that loading fails with the file's name, the line and the cause."""

    def refused(content, line, cause, name="data.csv", **options):
        with pytest.raises(ValueError, match=rf"{name}, line {line}: .*{cause}"):
            load(content, name, **options)

    return refused
