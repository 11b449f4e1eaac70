"""Save a fitted model of every estimator, as a fixture for test_pickles.py.

Run ``python -m tests.pickles.save`` once for each new pickle format, and keep the older files.
Run it under NumPy 1.x: every later NumPy opens its arrays, but the reverse does not hold.
"""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWClassifierCV,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
    NearestNeighborsDTW,
)
from lbenhanced_sklearn._pickling import PICKLE_FORMAT
from lbenhanced_sklearn.preprocessing import GapInterpolator, SeriesScaler


def fit_models():
    """Return pairs of a model and queries for it, from data that is alike on any machine."""
    values = np.arange(8 * 2 * 6).reshape(8, 2, 6) ** 2 % 23 / 4
    table = pd.DataFrame(values[:, 0], columns=list("abcdef"))
    unequal = [series[:, : 3 + case % 4] for case, series in enumerate(values)]
    labels = np.array(list("xyyzxzyx"))
    return [
        (KNeighborsDTWClassifier(3, window=0.2, weights="distance").fit(table, labels), table + 1),
        (
            KNeighborsDTWRegressor(2, window=1, multivariate="independent").fit(
                values, values[:, 0, :2]
            ),
            values[:, ::-1],
        ),
        (NearestNeighborsDTW(2, radius=6, lower_bound=("kim", "webb")).fit(unequal), values),
        (KNeighborsDTWTransformer(n_neighbors=2, window=0, V=2).fit(unequal), values),
        (KNeighborsDTWClassifierCV([1, 3], windows=[0, 0.5, None]).fit(unequal, labels), values),
        (SeriesScaler().fit(table), table + 1),
        (GapInterpolator().fit(values), np.where(values == 1, np.nan, values)),
    ]


if __name__ == "__main__":
    with Path(__file__).with_name(f"format_{PICKLE_FORMAT}.pkl").open("xb") as file:
        pickle.dump([model for model, _ in fit_models()], file, protocol=4)
