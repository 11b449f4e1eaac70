"""What aeon and sktime write comes back as it was given to them."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import KNeighborsDTWRegressor
from lbenhanced_sklearn.datasets import load_series

from .written import FILES, TARGETS

FOLDER = Path(__file__).parent / "written"


@pytest.mark.parametrize("name", FILES)
def test_round_trip(name):
    given = FILES[name]
    expected = np.full((len(given.X), len(given.X[0]), 3), np.nan)
    for padded, case in zip(expected, given.X, strict=True):
        padded[:, : case.shape[1]] = case

    options = {"label_dtype": float} if name == "sktime_targets" else {}
    X, y = load_series(FOLDER / f"{name}.ts", **options)
    assert_array_equal(X, expected.squeeze(), strict=True)
    assert (y if y is None else y.tolist()) == given.y


def test_the_regressor_names_the_option_for_targets_declared_as_classes():
    path = FOLDER / "sktime_targets.ts"
    with pytest.raises(ValueError, match="label_dtype=float"):
        KNeighborsDTWRegressor().fit(*load_series(path))
    X, y = load_series(path, label_dtype=float)
    assert KNeighborsDTWRegressor().fit(X, y).predict(X).tolist() == TARGETS
