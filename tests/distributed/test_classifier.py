"""The Dask classifier against one machine."""

import importlib
import pickle
import sys

import dask
import dask.array as da
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from sklearn import clone, config_context
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import parametrize_with_checks

from lbenhanced_sklearn import KNeighborsDTWClassifier
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.distributed import DaskKNeighborsDTWClassifier
from lbenhanced_sklearn.plot import plot_neighbors
from lbenhanced_sklearn.preprocessing import SeriesScaler
from tests.distributed.models import CHUNKS, assert_same, chunked, fit_both, tied_data


@parametrize_with_checks([DaskKNeighborsDTWClassifier()])
def test_scikit_learn_checks(client, estimator, check):
    check(estimator)


@pytest.mark.parametrize("lazy_fit", [True, False])
@pytest.mark.parametrize("lazy_queries", [True, False])
def test_equals_one_machine(client, lazy_fit, lazy_queries):
    X, y = tied_data(90)
    queries, truth = tied_data(70, seed=1)
    model, local = fit_both(X, y, lazy=lazy_fit, n_neighbors=5, window=1, weights="distance")
    given = chunked(queries, (50, 0, 20)) if lazy_queries else queries
    for method in ("kneighbors", "predict", "predict_proba"):
        assert_same(getattr(model, method)(given), getattr(local, method)(queries))
    indices = model.kneighbors(given, 90, return_distance=False)
    assert isinstance(indices, da.Array if lazy_queries else np.ndarray)
    assert_same(indices, local.kneighbors(queries, 90, return_distance=False))
    graph = model.kneighbors_graph(given, mode="distance")
    expected = local.kneighbors_graph(queries, mode="distance")
    assert_same([graph.data, graph.indices], [expected.data, expected.indices])
    weights = np.arange(70)
    score = model.score(given, da.from_array(truth), da.from_array(weights))
    assert score == local.score(queries, truth, weights)


@pytest.mark.parametrize("lazy_fit", [True, False])
def test_leave_one_out_removes_self_by_index(client, lazy_fit):
    model, local = fit_both(*tied_data(90, (3,)), lazy=lazy_fit, n_neighbors=3)
    assert_same(model.kneighbors(), local.kneighbors())
    assert_same(model.kneighbors(n_neighbors=89), local.kneighbors(n_neighbors=89))
    stats = model.search_stats()
    assert stats.n_pairs == 90 * 89 == stats.n_dtw + stats.n_pruned["enhanced"]


@pytest.mark.parametrize("multivariate", ["dependent", "independent"])
def test_fractional_window_refers_to_the_longest_series_of_all(client, multivariate):
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(90, 2, 24)), rng.integers(3, size=90)
    lengths = rng.integers(3, 11, size=90)
    lengths[32] = 20
    X = np.where(np.arange(24) < lengths[:, None, None], X, np.nan)
    parameters = {"n_neighbors": 3, "window": 0.2, "multivariate": multivariate}
    model = DaskKNeighborsDTWClassifier(**parameters, lower_bound="auto", V="auto", n_jobs=-1)
    model.fit(da.from_array(X, chunks=(CHUNKS, 1, 10)), da.from_array(y, chunks=7))
    local = KNeighborsDTWClassifier(**parameters).fit(X, y)
    assert (model.window_, model.n_features_in_, model.n_samples_fit_) == (4, 24, 90)
    assert "auto" not in (model.lower_bound_, model.V_)
    queries = [rng.normal(size=(2, length)) for length in (1, 9, 30)]
    assert_same(model.kneighbors(queries), local.kneighbors(queries))
    assert_same(model.kneighbors(chunked(X)), local.kneighbors(X))
    assert_same(model.lower_envelope_, local.lower_envelope_)
    assert_same(model.upper_envelope_, local.upper_envelope_)


def test_unknown_chunk_sizes(client):
    X, y = tied_data(90)
    kept = (X[:, 0] == 1) & (np.arange(90) > 31)
    lazy_X, lazy_y = (chunked(array)[chunked(kept)] for array in (X, y))
    model = DaskKNeighborsDTWClassifier(3).fit(lazy_X, lazy_y)
    assert np.isnan(lazy_X.shape[0])
    local = KNeighborsDTWClassifier(3).fit(X[kept], y[kept])
    for method in ("kneighbors", "predict", "predict_proba"):
        assert_same(getattr(model, method)(lazy_X), getattr(local, method)(X[kept]))
    assert model.score(lazy_X, lazy_y) == local.score(X[kept], y[kept])
    assert model.search_stats(lazy_X).n_pairs == kept.sum() ** 2


def test_several_outputs_and_callable_weights(client):
    X, _ = tied_data(90)
    y = np.random.default_rng(0).integers([2, 4], size=(90, 2))
    model, local = fit_both(X, y, n_neighbors=4, weights=lambda distances: 1 / (1 + distances))
    assert_same(model.predict(chunked(X)), local.predict(X))
    assert_same(model.predict_proba(chunked(X)), local.predict_proba(X))
    expected = (local.predict(X) == y).all(axis=1).mean()
    assert model.score(chunked(X), chunked(y)) == model.score(X, y) == expected


def test_outputs_of_text_and_of_numbers(client):
    X, names = tied_data(90)
    y = pd.DataFrame({"name": names, "size": np.arange(90) % 3})
    model, local = fit_both(X, y)
    assert_same(model.predict(chunked(X)), local.predict(X))
    assert model.score(chunked(X), y, np.arange(90)) == local.score(X, y, np.arange(90))


@pytest.mark.parametrize(
    "prepare",
    [
        lambda X: chunked(X, 50).persist(),
        lambda X: da.concatenate([chunked(X[:9], 9).persist(), chunked(X[9:], 81)]).persist(),
        lambda X: chunked(X, 50)[chunked(np.ones(len(X), bool), 50)].persist(),
    ],
    ids=["as it is", "concatenated", "unknown sizes"],
)
def test_persisted_arrays(client, prepare):
    X, y, weights = tied_data(90)[0], np.arange(90) % 3, np.arange(90)
    model = DaskKNeighborsDTWClassifier(3).fit(prepare(X), prepare(y))
    local = KNeighborsDTWClassifier(3).fit(X, y)
    for method in ("kneighbors", "predict", "predict_proba"):
        assert_same(getattr(model, method)(prepare(X)), getattr(local, method)(X))
    assert_same(model.kneighbors_graph(prepare(X)).indices, local.kneighbors_graph(X).indices)
    assert model.search_stats(prepare(X)).n_pairs == 90 * 90
    score = model.score(prepare(X), prepare(y), prepare(weights))
    assert score == local.score(X, y, weights)


def test_lazy_results_wait_and_outlive_a_refit(client, tmp_path):
    X, y = tied_data(90)
    model, local = fit_both(X, y)
    mark = tmp_path / "computed"
    queries = chunked(X).map_blocks(lambda block: mark.touch() or block, meta=X[:0])
    predicted = model.predict(queries)
    assert (predicted.shape, predicted.chunks, predicted.dtype) == ((90,), (CHUNKS,), y.dtype)
    model.fit(X[:5], y[:5])
    assert not mark.exists()
    assert_same(predicted, local.predict(X))


@pytest.mark.parametrize("fault", [np.nan, np.inf, 1e200])
def test_errors_name_the_global_series_and_spare_the_model(client, fault):
    X, y = tied_data(90)
    model, local = fit_both(X, y)
    bad = X.copy()
    bad[75, 2] = fault
    with pytest.raises(ValueError, match=r"Series 75 of X .* time step 2"):
        model.set_params(window=0).fit(chunked(bad), y[::-1])
    with pytest.raises(ValueError, match="Series 75 of X"):
        model.predict(chunked(bad)).compute()
    with pytest.raises(ValueError, match="Series 2 of chunk 5 of X"):
        model.score(chunked(bad)[chunked(np.ones(90, bool))], y)
    assert model.window_ is None
    assert_same(model.predict(X), local.predict(X))


@pytest.mark.parametrize("declared", [(29, 6), (30, 5)])
def test_a_chunk_of_another_shape_than_declared_is_refused(client, declared):
    X, y = tied_data(30)
    wrong = da.from_delayed(dask.delayed(X), declared, float)
    rows = da.concatenate([da.zeros((1, declared[1])), wrong])
    with pytest.raises(ValueError, match=r"Chunk 1 of X has shape \(30, 6\)"):
        DaskKNeighborsDTWClassifier().fit(rows, np.resize(y, len(rows)))


def test_bad_forms_and_parameters_are_refused_before_computing(client):
    X, y = tied_data(90)
    model, local = fit_both(X, y)
    never = chunked(X).map_blocks(lambda block: 1 / 0, meta=X[:0])
    for given, message in [
        (never[:, 0], "1D array"),
        (never[:0], "is empty"),
        (never[:, :0], "is empty"),
        (never[:, None, None], r"got \(90, 1, 1, 6\)"),
        (never.astype(complex), "complex"),
    ]:
        for call in (model.predict, lambda given: model.fit(given, y)):
            with pytest.raises(ValueError, match=message):
                call(given)
    with pytest.raises(ValueError, match="X has 5 features, but DaskKNeighborsDTWClassifier"):
        model.predict(never[:, :5])
    with pytest.raises(ValueError, match="n_samples_fit = 90"):
        model.kneighbors(never, 91)
    with pytest.raises(ValueError, match="X has 90 series and y has 89"):
        model.fit(never, y[1:])
    with pytest.raises(TypeError, match="from_delayed"):
        model.fit(dask.delayed(X), y)
    for name in model.get_params():
        with pytest.raises(ValueError, match=f"{name} must be"):
            clone(model).set_params(**{name: "wrong"}).fit(never, y)
    with pytest.raises(NotFittedError):
        clone(model).predict(never)
    with pytest.warns(UserWarning, match="looks like"):
        clone(model).fit(da.zeros((2, 100, 1)), [0, 1])
    assert_same(model.predict(X), local.predict(X))


def test_refit_switches_between_a_frame_and_shards(client):
    X, y = tied_data(90)
    frame = pd.DataFrame(X, columns=list("uvwxyz"))
    model = DaskKNeighborsDTWClassifier().fit(frame[:9], y[:9]).fit(chunked(X), y)
    assert not hasattr(model, "feature_names_in_")
    assert model.kneighbors_graph(X).shape == (90, 90)
    restored = pickle.loads(pickle.dumps(model.fit(frame[:9], y[:9])))
    assert restored.kneighbors_graph(frame).shape == (90, 9)


def test_progress_bar(client, capsys):
    X, y = tied_data(90)
    model, local = fit_both(X, y, lazy=False)
    assert_same(model.set_params(verbose=True).predict(X), local.predict(X))
    assert "100%" in capsys.readouterr().err


def test_neighbours_are_fetched_for_a_plot(client):
    from matplotlib.figure import Figure

    X, y = make_cbf(90, length=16, random_state=0)
    drawn, expected = (
        [line.get_ydata() for line in plot_neighbors(model, X[32], ax=Figure().gca()).lines]
        for model in fit_both(X, y, n_neighbors=4)
    )
    assert_array_equal(drawn, expected)


@pytest.mark.parametrize("missing", ["dask.array", "dask.distributed"])
def test_missing_extra_says_what_to_install(monkeypatch, missing):
    monkeypatch.setitem(sys.modules, missing, None)
    monkeypatch.delitem(sys.modules, "lbenhanced_sklearn.distributed")
    with pytest.raises(ImportError, match=r"pip install 'dask\[array,distributed\]'"):
        importlib.import_module("lbenhanced_sklearn.distributed")


@pytest.mark.parametrize("routing", [False, True])
@pytest.mark.parametrize("scoring", [None, "roc_auc_ovr"])
def test_a_pipeline_scores_as_on_one_machine(client, routing, scoring):
    X, y = tied_data(30)
    # With routing, scikit-learn 1.6.0 fails without `params`.
    options = {"cv": 2, "scoring": scoring, "params": {}, "error_score": "raise"}
    with config_context(enable_metadata_routing=routing):
        got, expected = (
            cross_val_score(make_pipeline(SeriesScaler(), estimator(3)), X, y, **options)
            for estimator in (DaskKNeighborsDTWClassifier, KNeighborsDTWClassifier)
        )
    assert_array_equal(got, expected)
