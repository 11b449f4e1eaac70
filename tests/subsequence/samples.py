"""A small search that the tests of input put in every form, and awkward ones drawn at random."""

import numpy as np
import pytest

from lbenhanced_sklearn.subsequence import _fixed, _stretched, find_matches, find_stretched_matches
from tests.strategies import KINDS

both_searches = pytest.mark.parametrize("find", [find_matches, find_stretched_matches])


def draw(channels=(), length=700):
    """A query of 12 steps and a recording, of whole numbers that every dtype holds."""
    rng = np.random.default_rng(0)
    return [rng.integers(100, size=(*channels, size)).astype(float) for size in (12, length)]


def draw_recording(rng, max_query, max_length):
    """A query, and a recording that may have gaps, flat runs, spikes, repeats and copies of it."""
    kind = KINDS[rng.choice([*KINDS, *["walk"] * 6])]
    m = int(rng.integers(1, (max_query if rng.random() < 0.8 else 6) + 1))
    shape = (rng.choice([1, 1, 1, 2, 3]), m + int(rng.integers(max_length)))
    whole = kind(rng, (shape[0], shape[1] + m))
    query, recording = whole[:, :m].copy(), whole[:, m:].copy()
    if rng.random() < 0.15:
        recording = np.tile(recording[:, : rng.integers(1, 2 * m + 1)], shape[1])[:, : shape[1]]
    for _ in range(rng.integers(6)):
        start = rng.choice([0, shape[1] - m, *rng.integers(shape[1] - m + 1, size=4)])
        run = recording[rng.integers(shape[0]) if rng.random() < 0.3 else slice(None)]
        change = rng.choice(["gap", "flat", "nearly flat", "spike", "copy", "copy", "quiet"])
        stop = start + rng.integers(1, 3 * m + 1)
        if change == "gap":
            run[..., start : start + rng.choice([1, m])] = np.nan
        elif change == "flat":
            run[..., start:stop] = run[..., start, None]
        elif change == "nearly flat":
            run[..., start:stop] = 1 + rng.integers(7, size=run[..., start:stop].shape) * 2.0**-52
        elif change == "spike":
            run[..., start] = rng.choice([1e12, -1e40, 1e145])
        elif change == "quiet":
            run[..., start:stop] *= rng.choice([1e-6, 1e-25, 1e-170])
        else:
            noise = rng.choice([0, 1e-12, 1e-6, 0.1]) * rng.normal(size=query.shape)
            recording[:, start : start + m] = query * (1 + noise)
    return query, recording


def use_small_pieces(monkeypatch):
    monkeypatch.setattr(_fixed, "PIECE_VALUES", 1)
    monkeypatch.setattr(_stretched, "PIECE_VALUES", 1)
    monkeypatch.setattr(_stretched, "RUN_UP", 1)
