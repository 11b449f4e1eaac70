"""The three estimators keep scikit-learn's conventions, and take every form of input."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.calibration import CalibratedClassifierCV
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

from lbenhanced_sklearn import AxisOrderWarning, NystroemDTW, RidgeDTWClassifier
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.measures import MSM
from tests.estimators import OUTPUT_CHECKS, RIDGE_ESTIMATORS, scores, walks
from tests.forms import CASES, FORMS

X, y = make_cbf(30, length=24, random_state=0)
every_estimator = pytest.mark.parametrize("estimator", RIDGE_ESTIMATORS)


@estimator_checks.parametrize_with_checks([estimator() for estimator in RIDGE_ESTIMATORS])
def test_scikit_learn_checks(estimator, check):
    check(estimator)


@every_estimator
def test_scikit_learn_checks_of_column_names(estimator):
    estimator_checks.check_dataframe_column_names_consistency(estimator.__name__, estimator())


@pytest.mark.parametrize("check", OUTPUT_CHECKS)
# The checks fit on a frame and transform an array, and the reverse.
@pytest.mark.filterwarnings("ignore:X (has|does not have valid) feature names")
def test_scikit_learn_checks_of_the_output(check):
    getattr(estimator_checks, check)("NystroemDTW", NystroemDTW(3))


@pytest.mark.parametrize("form", FORMS)
def test_set_output_gives_a_row_for_each_case(form):
    shape, convert = FORMS[form]
    series, names, model = walks(12, shape), ["nystroemdtw0", "nystroemdtw1"], NystroemDTW(2)
    expected = model.fit_transform(series)
    frame = model.set_output(transform="pandas").fit_transform(convert(series))
    pd.testing.assert_frame_equal(frame, pd.DataFrame(expected, CASES, names), check_names=False)
    pd.testing.assert_frame_equal(model.transform(convert(series)), frame)
    table = model.set_output(transform="polars").fit_transform(convert(series))
    assert table.schema == dict.fromkeys(names, pl.Float64)
    assert_allclose(table.to_numpy(), expected)


@every_estimator
@pytest.mark.parametrize("form", FORMS)
def test_every_form_answers_as_a_list_does(estimator, form):
    shape, convert = FORMS[form]
    series, labels = walks(12, shape), np.arange(12) % 2
    expected = scores(estimator().fit(series, labels), series)
    model = estimator().fit(convert(series), labels)
    assert_allclose(scores(model, convert(series)), expected, atol=1e-9)


@every_estimator
def test_swapped_axes_warn_once_at_the_caller(estimator):
    with pytest.warns(AxisOrderWarning) as seen:
        estimator().fit(X[:, :, None], y)
    assert [warning.filename for warning in seen] == [__file__]


def test_a_grid_search_over_the_features_equals_fits_by_hand():
    def pipeline(penalty):
        return make_pipeline(NystroemDTW(metric=MSM(penalty)), LogisticRegression())

    grid = {"nystroemdtw__metric__penalty": [0.1, 5]}
    search = GridSearchCV(pipeline(1), grid, cv=KFold(2)).fit(X, y)
    expected = [pipeline(own).fit(X[15:], y[15:]).score(X[:15], y[:15]) for own in (0.1, 5)]
    assert search.cv_results_["split0_test_score"].tolist() == expected


def test_calibration_gives_probabilities():
    queries, labels = make_cbf(30, length=24, random_state=1)
    shares = CalibratedClassifierCV(RidgeDTWClassifier(), cv=3).fit(X, y).predict_proba(queries)
    assert_allclose(shares.sum(axis=1), 1)
    assert np.mean(np.unique(y)[shares.argmax(axis=1)] == labels) > 0.8


@every_estimator
@pytest.mark.parametrize("shape", ["equal", "unequal channels"])
def test_the_components_are_those_training_series(estimator, shape):
    series = walks(12, shape)
    model = estimator(n_components=5).fit(series, np.arange(12) % 2)
    assert model.components_.shape[:-1] == ((5,) if shape == "equal" else (5, 2))
    for component, index in zip(model.components_, model.component_indices_, strict=True):
        assert_array_equal(component[np.isfinite(component)], series[index].ravel())
