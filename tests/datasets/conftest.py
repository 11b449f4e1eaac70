import pytest

from lbenhanced_sklearn.datasets import load_series

collect_ignore = ["formats/written/write.py"]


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


@pytest.fixture
def doubted(load):
    """Load a file that must give one warning, with its name and the cause, at the caller."""

    def doubted(content, cause, name="data.csv", **options):
        with pytest.warns(UserWarning, match=rf"{name}, .*{cause}") as caught:
            result = load(content, name, **options)
        assert [warning.filename for warning in caught] == [__file__]
        return result

    return doubted
