"""The Dask classifier under each measure."""

import pickle

import dask.array as da
import numpy as np
import pytest
from sklearn.base import clone

from lbenhanced_sklearn.distributed import DaskKNeighborsDTWClassifier
from lbenhanced_sklearn.measures import DTW, MSM, WDTW
from tests.distributed.models import assert_same, chunked, fit_both, tied_data
from tests.measures.samples import every_measure
from tests.pickles.save import load, make_series


@every_measure
@pytest.mark.parametrize("lazy_fit", [True, False])
def test_equals_one_machine(client, measure, lazy_fit):
    (X, y), (queries, _) = tied_data(90, (2, 6)), tied_data(20, (2, 6), seed=1)
    options = {"n_neighbors": 4, "window": 2, "lower_bound": "auto", "weights": "distance"}
    model, local = fit_both(X, y, lazy=lazy_fit, metric=measure, **options)
    assert model.metric_ == measure
    assert_same(model.kneighbors(queries), local.kneighbors(queries))
    assert_same(model.predict_proba(chunked(queries, (15, 5))), local.predict_proba(queries))


@pytest.mark.parametrize("lazy_fit", [True, False])
def test_changing_a_measure_after_fit_changes_nothing(client, lazy_fit):
    model, local = fit_both(*tied_data(90), lazy=lazy_fit, n_neighbors=9, metric=MSM(0.25))
    model.set_params(metric__penalty=9).metric_.set_params(penalty=7)
    assert_same(model.kneighbors(), local.kneighbors())


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"metric": "erp"}, "metric must be one of"),
        ({"metric": MSM(-1)}, "MSM's penalty"),
        ({"metric": "twe", "lower_bound": "webb"}, "not proven for TWE"),
    ],
)
def test_a_bad_measure_is_refused_before_the_array_is_computed(client, parameters, message):
    X, y = tied_data(90)
    unreadable = chunked(X).map_blocks(lambda chunk: 1 / 0, meta=X[:0])
    with pytest.raises(ValueError, match=message):
        DaskKNeighborsDTWClassifier(**parameters).fit(unreadable, y)


@pytest.mark.parametrize("lazy_fit", [True, False])
def test_the_limit_of_wdtw_is_on_the_longest_series_and_not_on_padding(client, lazy_fit):
    X, y = tied_data(90, (20,))
    X[:, 6:] = np.nan
    model, local = fit_both(X, y, lazy=lazy_fit, metric=WDTW(200))
    assert_same(model.kneighbors(chunked(X)), local.kneighbors(X))

    longer = X.copy()
    longer[0, :8], longer[-1, :10] = 1, 1
    with pytest.raises(ValueError, match=r"greatest steepness that serves is 120\.0"):
        model.fit(chunked(longer) if lazy_fit else longer, y)
    with pytest.raises(ValueError, match=r"greatest steepness that serves is 120\.0"):
        model.predict(longer)
    with pytest.raises(ValueError, match=r"greatest steepness that serves is 120\.0"):
        model.predict(da.from_array(longer[1:], chunks=(50, -1))).compute()
    assert_same(model.kneighbors(X), local.kneighbors(X))


def test_a_saved_model_keeps_its_measure(client):
    model, local = fit_both(*tied_data(90), lazy=False, n_neighbors=9, metric=MSM(0.25))
    assert_same(pickle.loads(pickle.dumps(model)).kneighbors(), local.kneighbors())


def test_models_from_before_the_measures_have_squared_dtw(client):
    unfitted, fitted = load("format_1_dask.pkl")
    X, y = make_series()[0], list("xyyzxzyx")
    model, local = fit_both(X, y, lazy=False, n_neighbors=3, window=1)
    for loaded in (unfitted.fit(X, y), fitted, pickle.loads(pickle.dumps(fitted))):
        assert (clone(loaded).get_params(), loaded.metric_) == (model.get_params(), DTW())
        assert_same(loaded.kneighbors(X + 1), local.kneighbors(X + 1))
        assert_same(loaded.predict(X + 1), local.predict(X + 1))
