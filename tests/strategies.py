"""Random series for the property tests, of the kinds that trouble a float32 screen."""

from typing import NamedTuple

import numpy as np
from hypothesis import strategies as st

from lbenhanced_sklearn._utils import BOUNDS
from lbenhanced_sklearn.measures import DTW

LOWER_BOUNDS = [
    *BOUNDS,
    ("yi", "enhanced", "webb"),
    ("enhanced", "enhanced_improved", "enhanced_webb"),
    ("petitjean", "new", "kim"),
]


def _near_duplicates(rng, shape):
    return np.sin(np.arange(shape[1]) / 3) + rng.normal(size=shape) * 10.0 ** rng.integers(-12, -4)


def _outliers(rng, shape):
    return rng.normal(size=shape) * np.where(rng.random(shape) < 0.01, 1e30, 1)


def _walk(rng, shape):
    return rng.normal(size=shape).cumsum(axis=1)


KINDS = {
    "noise": lambda rng, shape: rng.normal(size=shape),
    "walk": _walk,
    "waves": lambda rng, shape: np.sin(np.linspace(0, 9, shape[1]) + rng.random((shape[0], 1))),
    "ties": lambda rng, shape: rng.integers(3, size=shape).astype(float),
    "tenths": lambda rng, shape: rng.integers(4, size=shape) / 10,
    "constant": lambda rng, shape: np.full(shape, float(rng.integers(3))),
    "offset": lambda rng, shape: 1e9 + _walk(rng, shape),
    "two offsets": lambda rng, shape: 1e9 * rng.integers(2) + _walk(rng, shape),
    "tiny": lambda rng, shape: 1e-30 * _walk(rng, shape),
    "underflowing": lambda rng, shape: 1e-162 * _walk(rng, shape),
    "huge": lambda rng, shape: 1e60 * _walk(rng, shape),
    "any scale": lambda rng, shape: 10.0 ** rng.integers(-140, 140) * _walk(rng, shape),
    "some scales": lambda rng, shape: 10.0 ** rng.integers(-3, 4) * _walk(rng, shape),
    "near duplicates": _near_duplicates,
    "outliers": _outliers,
}


class Problem(NamedTuple):
    train: list
    queries: list
    window: int | None
    multivariate: str
    metric: object = DTW()

    @property
    def independent(self):
        return self.multivariate == "independent"


@st.composite
def problems(draw, max_count, max_length, n_queries=3, kinds=tuple(KINDS)):
    """Lists of (channels, time) arrays. Hypothesis draws the recipe, and NumPy the details."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    kind = draw(st.sampled_from(kinds))
    query_kind = kind if rng.random() < 0.8 else rng.choice(kinds)
    count = rng.integers(1, max_count + 1)
    length = rng.integers(1, (max_length if rng.random() < 0.8 else 7) + 1)
    n_channels = draw(st.sampled_from([1, 1, 1, 2, 3]))
    lengths = draw(st.sampled_from(["equal", "equal", "other queries", "close", "any"]))

    def series(kind, is_query):
        if lengths == "close":
            own = max(1, length - rng.integers(3))
        elif lengths == "any" or (is_query and lengths == "other queries"):
            own = rng.integers(1, length + 3)
        else:
            own = length
        return KINDS[kind](rng, (n_channels, own))

    train = [series(kind, False) for _ in range(count)]
    queries = [series(query_kind, True) for _ in range(n_queries)]
    if rng.random() < 0.3:
        queries[0] = train[rng.integers(count)] = train[rng.integers(count)]
    windows = [None, 0, 1, 2, int(rng.integers(9)), int(rng.integers(length + 2)), int(length // 8)]
    multivariate = str(rng.choice(["dependent", "independent"]))
    return Problem(train, queries, windows[rng.integers(len(windows))], multivariate)
