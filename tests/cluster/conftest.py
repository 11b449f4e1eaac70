import pytest

from lbenhanced_sklearn.cluster import _averaging


@pytest.fixture
def small_blocks(monkeypatch):
    """Sum the members of even a small cluster in several blocks."""
    monkeypatch.setattr(_averaging, "_BLOCK_CELLS", 1)
