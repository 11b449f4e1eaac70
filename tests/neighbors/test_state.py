"""What a fit keeps, what a search reads, and what both report."""

import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWRegressor, NearestNeighborsDTW
from lbenhanced_sklearn._utils import BOUNDS
from lbenhanced_sklearn.datasets import make_cbf
from tests.estimators import ESTIMATORS, SHAPES, answers, walks, with_window

X, y = np.vstack(walks(30)), np.arange(30) % 3
QUERIES = np.vstack(walks(10, seed=1))


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_fit_keeps_its_own_copy_and_hands_out_none_of_it(estimator):
    data, targets = X.copy(), y.astype(float)
    model = with_window(estimator, 2).fit(data, targets)
    before = answers(model, QUERIES)
    data[:], targets[:] = 0, 0
    model.lower_envelope_[:] = 0
    if hasattr(model, "predict"):
        model.predict(QUERIES)[:] = 9
    assert answers(model, QUERIES) == before


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_a_refit_forgets_the_earlier_data(estimator):
    model = with_window(estimator, 0.2).fit(walks(9, "unequal channels"), np.arange(9) % 2 + 5)
    fresh = with_window(estimator, 0.2).fit(X, y)
    assert answers(model.fit(X, y), QUERIES) == answers(fresh, QUERIES)


@pytest.mark.parametrize(
    "change", [{"window": 0}, {"window": None}, {"multivariate": "independent"}]
)
def test_the_distance_changes_only_with_a_refit(change):
    series, queries = walks(30, "channels"), walks(10, "channels", seed=1)
    model = KNeighborsDTWClassifier(window=1).fit(series, y)
    before = answers(model, queries)
    model.set_params(**change, lower_bound="kim", V=1)
    assert answers(model, queries) == before
    assert (model.window_, model.lower_bound_, model.V_) == (1, "enhanced", 5)
    assert answers(model.fit(series, y), queries) != before


@pytest.mark.parametrize("estimator", [KNeighborsDTWClassifier, KNeighborsDTWRegressor])
def test_the_vote_changes_without_a_refit(estimator):
    change = {"n_neighbors": 4, "weights": "distance"}
    model = estimator().fit(X, y).set_params(**change)
    assert answers(model, QUERIES) == answers(estimator(**change).fit(X, y), QUERIES)


@pytest.mark.parametrize(
    ("window", "radius"),
    [
        (None, None),
        (0, 0),
        (0.0, 0),
        (1, 1),
        (1.0, 100),
        (0.07, 7),
        (0.071, 8),
        (0.1 + 0.2, 30),
        (np.float32(0.07), 7),
        (np.uint8(200), 200),
        (10**30, 10**30),
    ],
)
def test_the_window_is_reported_as_a_radius(window, radius):
    model = NearestNeighborsDTW(1, window=window).fit([np.zeros(40), np.ones(100)])
    assert model.window_ == radius
    assert type(model.window_) is type(radius)
    assert model.kneighbors([np.ones(300)])[1].item() == 1


@pytest.mark.parametrize("window", [0, 2, None])
@pytest.mark.parametrize("shape", SHAPES)
def test_envelopes(shape, window):
    series = walks(7, shape)
    model = NearestNeighborsDTW(window=window, lower_bound="kim").fit(series)
    reach, longest = 99 if window is None else window, max(own.shape[1] for own in series)
    for envelope, extreme in [(model.lower_envelope_, np.min), (model.upper_envelope_, np.max)]:
        expected = np.full((7, len(series[0]), longest), np.nan)
        for case, own in enumerate(series):
            for step in range(own.shape[1]):
                within = own[:, max(step - reach, 0) : step + reach + 1]
                expected[case, :, step] = extreme(within, axis=1)
        assert_array_equal(envelope, expected.squeeze(), strict=True)


def test_leave_one_out_removes_a_series_by_index_and_keeps_its_twins():
    distances, indices = NearestNeighborsDTW(2).fit(np.zeros((4, 3))).kneighbors()
    assert indices.tolist() == [[1, 2], [0, 2], [0, 1], [0, 1]]
    assert not distances.any()


@pytest.mark.parametrize(
    "radius", [np.inf, 1e300, pytest.param(10**400, id="int"), np.float32(1e9)]
)
def test_a_huge_radius_finds_everything(radius):
    assert NearestNeighborsDTW(radius=radius).fit(X).radius_neighbors_graph().nnz == 30 * 29


def test_a_tied_vote_goes_to_the_first_class_and_not_the_nearest():
    model = KNeighborsDTWClassifier(2).fit([[0], [5]], ["z", "a"])
    assert model.predict([[1]]).tolist() == ["a"]
    assert model.predict_proba([[1]]).tolist() == [[0.5, 0.5]]


@pytest.mark.parametrize("scale", [1e-150, 1, 1e140])
@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_distance_weights_at_any_magnitude(scale, size):
    model = KNeighborsDTWRegressor(2, weights="distance").fit([[scale], [3 * scale]], [size, 0])
    assert model.predict([[0]]) / size == pytest.approx([0.75])


@pytest.mark.parametrize("lower_bound", [*BOUNDS, None, ("kim", "enhanced")])
def test_search_stats_add_up(lower_bound):
    model = NearestNeighborsDTW(2, window=2, lower_bound=lower_bound).fit(X)
    for queries, n_pairs in [(QUERIES, 10 * 30), (None, 30 * 29)]:
        stats = model.search_stats(queries)
        assert stats.n_pairs == n_pairs == stats.n_dtw + sum(stats.n_pruned.values())
        assert stats.n_cells > 0
        assert stats.cost > 0
        assert bool(stats.n_pruned) == (lower_bound not in (None, "none"))
    with pytest.raises(dataclasses.FrozenInstanceError):
        stats.n_dtw = 0


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_auto_reports_a_choice_that_repeats_and_changes_no_answer(estimator, shape):
    series, queries = walks(30, shape), walks(5, shape, seed=1)
    model = with_window(estimator, 3, lower_bound="auto", V="auto").fit(series, y)
    choice = {"lower_bound": model.lower_bound_, "V": model.V_}
    assert "auto" not in choice.values()
    assert (model.lower_bound, model.V) == ("auto", "auto")
    fixed = with_window(estimator, 3, **choice).fit(series, y)
    assert model.fit(series, y).search_stats(queries) == fixed.search_stats(queries)
    assert answers(model, queries) == answers(with_window(estimator, 3).fit(series, y), queries)


@pytest.mark.parametrize("n_cases", [1, 2, 17])
def test_auto_leaves_the_other_parameter_alone_on_any_number_of_series(n_cases):
    model = NearestNeighborsDTW(lower_bound="auto", V=7).fit(X[:n_cases])
    assert model.V_ == 7
    model = NearestNeighborsDTW(lower_bound=("kim", "enhanced"), V="auto").fit(X[:n_cases])
    assert model.lower_bound_ == ("kim", "enhanced")
    assert model.kneighbors(X[:1], 1)[1].item() == 0


@pytest.mark.parametrize(("n_queries", "n_jobs"), [(150, None), (150, 2), (1, 2)])
def test_verbose_shows_a_bar_that_ends_full(capsys, n_queries, n_jobs):
    series, labels = make_cbf(150, length=500, random_state=0)
    model = KNeighborsDTWClassifier(window=0.1 if n_queries > 1 else None, n_jobs=n_jobs)
    quiet = model.fit(series, labels).kneighbors(series[:n_queries])
    assert capsys.readouterr() == ("", "")
    assert_array_equal(model.set_params(verbose=True).kneighbors(series[:n_queries]), quiet)
    out, err = capsys.readouterr()
    assert not out
    assert f"| {n_queries}/{n_queries} queries" in err.splitlines()[-1]
