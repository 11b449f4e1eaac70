"""A small search that the tests of input put in every form."""

import numpy as np
import pytest

from lbenhanced_sklearn.subsequence import _fixed, _stretched, find_matches, find_stretched_matches

both_searches = pytest.mark.parametrize("find", [find_matches, find_stretched_matches])


def draw(channels=(), length=700):
    """A query of 12 steps and a recording, of whole numbers that every dtype holds."""
    rng = np.random.default_rng(0)
    return [rng.integers(100, size=(*channels, size)).astype(float) for size in (12, length)]


def use_small_pieces(monkeypatch):
    monkeypatch.setattr(_fixed, "PIECE_VALUES", 1)
    monkeypatch.setattr(_stretched, "PIECE_VALUES", 1)
    monkeypatch.setattr(_stretched, "RUN_UP", 1)
