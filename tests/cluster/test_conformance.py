"""The estimators with centres keep scikit-learn's conventions, and take every form of input."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal
from sklearn import config_context
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

from lbenhanced_sklearn import AxisOrderWarning, KMeansDTW, KMedoidsDTW, NearestCentroidDTW
from lbenhanced_sklearn.cluster import barycenter, linkage, silhouette_samples
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.measures import MSM
from lbenhanced_sklearn.preprocessing import SeriesScaler
from tests.cluster.reference import state_of
from tests.estimators import CENTRE_ESTIMATORS, OUTPUT_CHECKS, answers, walks
from tests.forms import CASES, FORMS

X, y = make_cbf(30, length=24, random_state=0)
ESTIMATORS = [*CENTRE_ESTIMATORS, KMedoidsDTW]
every_estimator = pytest.mark.parametrize("estimator", ESTIMATORS)
both_clusterers = pytest.mark.parametrize("estimator", [KMeansDTW, KMedoidsDTW])


@estimator_checks.parametrize_with_checks([estimator() for estimator in ESTIMATORS])
def test_scikit_learn_checks(estimator, check):
    check(estimator)


@every_estimator
def test_scikit_learn_checks_of_column_names(estimator):
    estimator_checks.check_dataframe_column_names_consistency(estimator.__name__, estimator())


@pytest.mark.parametrize("check", OUTPUT_CHECKS)
# The checks fit on a frame and transform an array, and the reverse.
@pytest.mark.filterwarnings("ignore:X (has|does not have valid) feature names")
@both_clusterers
def test_scikit_learn_checks_of_the_output(estimator, check):
    getattr(estimator_checks, check)(estimator.__name__, estimator(3))


@pytest.mark.parametrize("form", FORMS)
@both_clusterers
def test_set_output_gives_a_row_for_each_case(estimator, form):
    shape, convert = FORMS[form]
    series, names = walks(12, shape), [f"{estimator.__name__.lower()}{k}" for k in (0, 1)]
    model = estimator(2, random_state=0)
    expected = model.fit_transform(series)
    assert_array_equal(model.fit_transform(convert(series)), expected, strict=True)
    with config_context(transform_output="pandas"):
        frame = model.transform(convert(series))
    assert isinstance(frame, pd.DataFrame)
    assert (frame.index.tolist(), frame.columns.tolist()) == (CASES, names)
    assert_array_equal(frame, expected)
    assert model.set_output(transform="pandas").fit_transform(convert(series)).equals(frame)
    table = model.set_output(transform="polars").fit_transform(convert(series))
    assert table.equals(pl.DataFrame(expected, schema=names, orient="row"))


@pytest.mark.parametrize("form", FORMS)
def test_every_form_answers_as_a_list_does(form):
    shape, convert = FORMS[form]
    series, labels = walks(12, shape), np.arange(12) % 2
    for estimator in ESTIMATORS:
        model = estimator(2, window=0.2, random_state=0)
        expected = answers(model.fit(series, labels), series)
        assert answers(model.fit(convert(series), labels), convert(series)) == expected
    assert_array_equal(barycenter(convert(series)), barycenter(series))
    assert_array_equal(linkage(convert(series)), linkage(series))
    expected = silhouette_samples(series, labels)
    assert_array_equal(silhouette_samples(convert(series), labels), expected)


@every_estimator
def test_swapped_axes_warn_once_at_the_caller(estimator):
    with pytest.warns(AxisOrderWarning) as seen:
        estimator(2).fit(X[:, :, None], y)
    assert [warning.filename for warning in seen] == [__file__]


@every_estimator
def test_a_grid_search_over_a_pipeline_equals_fits_by_hand(estimator):
    model = estimator(2, metric=MSM(), random_state=0)
    name, scaled = estimator.__name__.lower(), SeriesScaler().fit_transform(X)
    grid = {f"{name}__metric__penalty": [0.1, 5]}
    search = GridSearchCV(make_pipeline(SeriesScaler(), model), grid, cv=KFold(2)).fit(X, y)
    fits = [estimator(2, metric=MSM(penalty), random_state=0) for penalty in (0.1, 5)]
    scores = [own.fit(scaled[15:], y[15:]).score(scaled[:15], y[:15]) for own in fits]
    assert search.cv_results_["split0_test_score"].tolist() == scores
    best = fits[search.best_index_].fit(scaled, y)
    assert state_of(search.best_estimator_[-1]) == state_of(best)


def test_distances_to_the_centres_feed_a_later_step():
    steps = KMeansDTW(6, random_state=0), NearestCentroidDTW(window=0)
    predicted = make_pipeline(*steps).fit(X, y).predict(X)
    features = KMeansDTW(6, random_state=0).fit_transform(X)
    assert_array_equal(predicted, NearestCentroidDTW(window=0).fit(features, y).predict(features))
