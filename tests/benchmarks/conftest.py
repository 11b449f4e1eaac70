import numpy as np
import pytest

from benchmarks.harness.bench import Bench
from lbenhanced_sklearn.datasets import make_cbf


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    """An empty cache, and a pip that sees no index: only the wheels in the folder returned."""
    wheels = tmp_path / "wheels"
    wheels.mkdir()
    monkeypatch.delenv("UCR_ARCHIVE", raising=False)
    monkeypatch.setenv("LBENHANCED_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(wheels))
    return wheels


@pytest.fixture
def own_archive(empty_cache, tmp_path, monkeypatch):
    """Return a function that adds a generated set to an archive, which is then the only one."""
    folder = tmp_path / "archive"
    folder.mkdir()
    monkeypatch.setenv("UCR_ARCHIVE", str(folder))

    def add(name, count, seed=0, gap=False):
        X, y = make_cbf(count + 20, length=16, random_state=seed)
        if gap:
            X[[0, -1], 5] = np.nan
        rows = np.column_stack([y, X])
        np.savetxt(folder / f"{name}_TRAIN.tsv", rows[:count], delimiter="\t")
        np.savetxt(folder / f"{name}_TEST.tsv", rows[count:], delimiter="\t")
        return X[:count], y[:count], X[count:], y[count:]

    return add


@pytest.fixture
def bench():
    """A run with the least effort."""
    with Bench(effort=1e-3) as bench:
        yield bench
