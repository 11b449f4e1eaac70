"""Bad parameters and bad data get a clear error, and leave an earlier fit whole."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy import inf, nan
from scipy import sparse
from sklearn.exceptions import NotFittedError

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWClassifierCV,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
    NearestNeighborsDTW,
)
from tests.estimators import ESTIMATORS, answers, walks, with_window

X, y = np.vstack(walks(12)), np.arange(12) % 3
OTHER_X, OTHER_Y = np.vstack(walks(8, seed=1))[:, :9], np.arange(8) % 2 + 7
BAD_PARAMETERS = {
    "n_neighbors": [0, -1, 1.0, "3", True, None],
    "window": [-1, 1.5, -0.1, 5.0, nan, True, "10%", [1]],
    "lower_bound": ["Keogh", "", (), ("kim", "auto"), ("kim", ("yi",)), 1, {"kim"}],
    "V": [0, 2.0, "5", None, True],
    "weights": ["inverse", 1, [1]],
    "multivariate": ["both", None, True],
    "n_jobs": [0, 1.5, "all", True],
    "verbose": ["yes", None],
    "radius": [-1, nan, "1", True, None],
    "mode": ["distances", None],
}


@pytest.fixture(params=ESTIMATORS)
def model(request):
    """A fitted estimator, which must be unchanged once the test is over."""
    model = with_window(request.param, 2).fit(X, y)
    params, state, before = model.get_params(), dict(vars(model)), answers(model, X + 1)
    yield model
    model.set_params(**params)
    assert vars(model).keys() == state.keys()
    assert all(vars(model)[name] is value for name, value in state.items())
    assert answers(model, X + 1) == before


def test_a_bad_parameter_is_named_with_its_value(model):
    params = model.get_params()
    for name in params.keys() & BAD_PARAMETERS.keys():
        for value in BAD_PARAMETERS[name]:
            with pytest.raises(ValueError, match=rf"^{name} must .*got {re.escape(repr(value))}"):
                model.set_params(**{**params, name: value}).fit(OTHER_X, OTHER_Y)


def spoilt(value):
    data = X.copy()
    data[5, 3] = value
    return data


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (spoilt(nan), "Series 5 of X contains NaN at time step 3"),
        (spoilt(-inf), "Series 5 of X contains infinity"),
        (spoilt(1e200), "Series 5 of X .*1e\\+200.*overflow"),
        (X[:0], "X is empty"),
        ([], "X is empty"),
        (X[0], "got a 1D array"),
        (X[:, None, None], "must have shape"),
        (X.astype(str), "text|strings"),
        (X + 1j, "Complex"),
        (sparse.csr_matrix(X), "[Ss]parse"),
    ],
)
def test_bad_series_are_refused_by_fit_and_by_searches(model, data, message):
    with pytest.raises((ValueError, TypeError), match=message):
        model.fit(data, y)
    for search in (model.kneighbors, model.kneighbors_graph, model.search_stats):
        with pytest.raises((ValueError, TypeError), match=message):
            search(data)


def test_a_table_of_another_width_is_refused_but_a_list_is_not(model):
    with pytest.raises(ValueError, match=r"X has 9 features, but \w+ is expecting 12"):
        model.kneighbors(OTHER_X)
    assert len(model.kneighbors(list(OTHER_X))[0]) == len(OTHER_X)


def test_more_neighbours_than_series(model):
    assert model.kneighbors(X, 12)[1].shape == (12, 12)
    assert model.kneighbors(None, 11)[1].shape == (12, 11)
    for queries, k in [(X, 13), (None, 12), (X, 10**30)]:
        with pytest.raises(ValueError, match=f"n_neighbors = {k} and n_samples_fit = 12"):
            model.kneighbors(queries, k)


@pytest.mark.parametrize(
    ("method", "name", "value"),
    [
        ("kneighbors", "n_neighbors", 0),
        ("kneighbors", "n_neighbors", 2.0),
        ("kneighbors", "return_distance", "no"),
        ("kneighbors_graph", "mode", "weights"),
        ("radius_neighbors", "radius", -1),
        ("radius_neighbors", "return_distance", None),
        ("radius_neighbors", "sort_results", "no"),
        ("radius_neighbors_graph", "radius", nan),
        ("radius_neighbors_graph", "mode", 1),
    ],
)
def test_a_bad_argument_is_named(method, name, value):
    with pytest.raises(ValueError, match=f"{name} must .*got {value!r}"):
        getattr(NearestNeighborsDTW().fit(X), method)(X, **{name: value})


@pytest.mark.parametrize("name", ["n_neighbors", "weights", "n_jobs", "verbose"])
def test_parameters_that_a_search_reads_are_checked_by_it(name):
    model = KNeighborsDTWClassifier(weights="distance").fit(X, y)
    for value in [*BAD_PARAMETERS[name], np.array([1, 2])]:
        with pytest.raises(ValueError, match=f"{name} must"):
            model.set_params(**{name: value}).predict(X)


def test_the_transformer_says_why_it_needs_one_more_series():
    with pytest.raises(ValueError, match=r"n_neighbors \+ 1 = 13 .* 12"):
        KNeighborsDTWTransformer(n_neighbors=12).fit_transform(X)


@pytest.mark.parametrize(
    "model",
    [KNeighborsDTWClassifier, KNeighborsDTWRegressor, KNeighborsDTWClassifierCV],
    indirect=True,
)
@pytest.mark.parametrize(
    ("targets", "message"),
    [
        (None, "requires y"),
        (OTHER_Y[1:], "X has 8 series and y has 7"),
        (7, "y must have one entry for each series"),
        (dict(enumerate(OTHER_Y)), "y must have one entry for each series"),
        ([nan, *OTHER_Y[1:]], "y contains NaN"),
        ([inf, *OTHER_Y[1:]], "y contains infinity"),
        ([None, *OTHER_Y[1:]], "y contains NaN or missing"),
        (pd.Series([None, *"abababa"]), "y contains NaN or missing"),
        (pd.Series([None, *OTHER_Y[1:]], dtype="Int64"), "y contains NaN or missing"),
        ([pd.NA, *OTHER_Y[1:]], "y contains NaN or missing"),
        (np.ma.masked_equal(OTHER_Y, 7), "y contains NaN or missing"),
        (["a", *OTHER_Y[1:]], "mixes text with numbers|needs a number"),
        (np.zeros((8, 2, 2)), "dim 3"),
    ],
)
def test_bad_targets(model, targets, message):
    with pytest.raises(ValueError, match=message):
        model.fit(OTHER_X, targets)


def test_a_classifier_refuses_measurements():
    with pytest.raises(ValueError, match="continuous"):
        KNeighborsDTWClassifier().fit(X, y + 0.5)


@pytest.mark.parametrize("targets", [y.astype(str), y.astype("m8[s]"), pd.to_datetime(y)])
def test_a_regressor_refuses_text_and_times(targets):
    with pytest.raises(ValueError, match="needs a number for every entry of y"):
        KNeighborsDTWRegressor().fit(X, targets)


@pytest.mark.parametrize("estimator", [KNeighborsDTWClassifier, KNeighborsDTWRegressor])
@pytest.mark.parametrize(
    ("weights", "message"),
    [
        (lambda distances: distances[:, 0], "must return that shape"),
        (np.zeros_like, "only zero weights"),
        (lambda distances: np.where(distances == 0, inf, 1), "not finite"),
    ],
)
def test_weights_that_cannot_vote(estimator, weights, message):
    with pytest.raises(ValueError, match=message):
        estimator(3, weights=weights).fit(X, y).predict(X)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_everything_needs_a_fit(estimator):
    model = estimator()
    names = ["kneighbors", "kneighbors_graph", "search_stats", "predict", "predict_proba"]
    for name in [*names, "transform", "radius_neighbors", "radius_neighbors_graph"]:
        if hasattr(model, name):
            with pytest.raises(NotFittedError):
                getattr(model, name)(X)
    assert not hasattr(model, "lower_envelope_")
