"""Small inputs of the kinds that break DTW libraries. A cost is a distance squared."""

import numpy as np
import pandas as pd
import pytest
from numpy import inf, nan
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.model_selection import GridSearchCV, LeaveOneOut, cross_val_predict
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import KNeighborsDTWClassifier, NearestNeighborsDTW
from lbenhanced_sklearn._utils import BOUNDS
from lbenhanced_sklearn.datasets import load_series
from lbenhanced_sklearn.distance import dtw, dtw_path, lb_keogh, pairwise_dtw
from tests.estimators import ESTIMATORS, answers, walks, with_window


def assert_cost(a, b, cost, **metric):
    """Check every way to a distance, in both argument orders."""
    for first, second in [(a, b), (b, a)]:
        distances = [dtw(first, second, **metric), pairwise_dtw([first], [second], **metric).item()]
        if "multivariate" not in metric:
            distances.append(dtw_path(first, second, **metric)[1])
        for lower_bound in BOUNDS:
            model = NearestNeighborsDTW(1, lower_bound=lower_bound, **metric).fit([second])
            distances.append(model.kneighbors([first])[0].item())
        assert set(distances) == {np.sqrt(cost)}


@pytest.mark.parametrize(("window", "label"), [(0, "b"), (1, "a")])
def test_the_window_has_an_effect_however_it_is_set(window, label):
    X, y, query = [[0, 1, 0, 0, 0], [0, 0, 0, 0, 0]], ["a", "b"], [[0, 0, 1, 0, 0]]
    other = KNeighborsDTWClassifier(window=1 - window).fit(X, y)
    for model in [
        KNeighborsDTWClassifier(window=window),
        clone(KNeighborsDTWClassifier(window=window)),
        make_pipeline(clone(other)).set_params(kneighborsdtwclassifier__window=window),
        other.set_params(window=window),
    ]:
        assert model.fit(X, y).predict(query).tolist() == [label]
    search = GridSearchCV(KNeighborsDTWClassifier(), {"window": [0, 1]}, cv=[([0, 1], [2])])
    assert search.fit(X + query, [*y, label]).best_params_ == {"window": window}


@pytest.mark.parametrize(("window", "cost"), [(1, 2), (2, 0), (1.0, 0)])
def test_a_radius_is_not_off_by_one_nor_a_fraction(window, cost):
    assert_cost([0, 1, 0, 0, 0], [0, 0, 0, 1, 0], cost, window=window)


def test_unequal_lengths_leave_a_path():
    assert_cost(np.zeros(10), np.zeros(3), 0, window=1)


def test_the_band_has_one_shape():
    assert_cost([0, 1, 1, 1, 1, 1], [0, 0, 0, 1], 1, window=1)


@pytest.mark.parametrize("window", [0, 1, 10])
def test_narrow_bands_on_long_series(window):
    for first, second, cost in [(0, 1, 500), (1, 2, 500), (0, 2, 2000)]:
        assert_cost(np.full(500, first), np.full(500, second), cost, window=window)


def test_the_envelope_of_negative_values():
    assert lb_keogh([-1, -1, -1], [-5, -5, -5], window=1) == np.sqrt(48)


def test_weights_are_inverse_roots():
    model = KNeighborsDTWClassifier(3, weights="distance")
    model.fit([[1, 0], [1.5, 0], [-1.5, 0]], ["a", "b", "b"])
    assert model.predict([[0, 0]]).tolist() == ["b"]
    assert_allclose(model.predict_proba([[0, 0]]), [[3 / 7, 4 / 7]])


def test_a_zero_distance_takes_all_the_weight():
    model = KNeighborsDTWClassifier(3, weights="distance")
    model.fit([[0, 1, 1], [0, 1, 2], [0, 2, 2]], ["a", "b", "b"])
    assert model.predict_proba([[0, 0, 1]]).tolist() == [[1, 0]]


@pytest.mark.parametrize("lower_bound", BOUNDS)
@pytest.mark.parametrize("k", [2, 3])
def test_ties_go_to_the_lower_index(lower_bound, k):
    model = NearestNeighborsDTW(k, lower_bound=lower_bound).fit([[9, 9], [1, 1], [-1, -1], [0, 0]])
    assert model.kneighbors([[0, 0]])[1].tolist() == [[3, 1, 2][:k]]
    assert model.kneighbors([[0, 0]], return_distance=False).tolist() == [[3, 1, 2][:k]]


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_swapped_axes_warn_once_at_the_caller(estimator):
    with pytest.warns(
        UserWarning, match=r"\(cases, time, channels\).*transpose\(0, 2, 1\)"
    ) as seen:
        estimator().fit(np.zeros((20, 100, 1)), np.arange(20) % 2)
    assert [warning.filename for warning in seen] == [__file__]


@pytest.mark.parametrize(("multivariate", "cost"), [("dependent", 2), ("independent", 0)])
def test_which_multivariate_dtw(multivariate, cost):
    series = np.array([[0, 1, 0, 0], [0, 0, 1, 0]])
    assert_cost(series, series[::-1], cost, window=1, multivariate=multivariate)


def test_channel_counts_must_match():
    model = KNeighborsDTWClassifier().fit(np.zeros((3, 1, 5)), [0, 1, 1])
    with pytest.raises(ValueError, match=r"X has 2 channel.* fitted on 1 channel"):
        model.predict(np.zeros((1, 2, 5)))


@pytest.mark.parametrize("window", [0, 0.3, None])
def test_padding_changes_no_answer(window):
    as_list, y = [[0, 1], [0, 0, 1], [5, 5, 5, 5]], [0, 0, 1]
    padded = np.array([[0, 1, nan, nan], [0, 0, 1, nan], [5, 5, 5, 5]])
    model = KNeighborsDTWClassifier(window=window)
    expected = answers(model.fit(as_list, y), as_list)
    for X in (as_list, padded):
        assert answers(model.fit(X, y), padded) == answers(model, as_list) == expected
        assert cross_val_predict(model, X, y, cv=LeaveOneOut()).tolist() == [0, 0, 0]


@pytest.mark.parametrize("series", [(), (nan, nan), (1, nan, 2), (1, inf)])
def test_empty_series_and_gaps_are_named(series):
    model = KNeighborsDTWClassifier().fit([[0, 1], [1, 2]], [0, 1])
    X = [[0, 1], series]
    for call in (lambda: model.fit(X, [0, 1]), lambda: model.predict(X), lambda: pairwise_dtw(X)):
        with pytest.raises(ValueError, match="Series 1 of X"):
            call()
    with pytest.raises(ValueError, match="Series b"):
        dtw([0, 1], series)


@pytest.mark.parametrize(
    ("dtype", "ends"), [("u1", (0, 255)), ("i1", (-128, 127)), ("f2", (0, 255))]
)
def test_narrow_dtypes_do_not_wrap(dtype, ends):
    assert_cost(*np.array(ends, dtype=dtype)[:, None], 65025)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_read_only_memory_maps(estimator, tmp_path):
    X, y = np.stack(walks(9, "channels")), np.arange(9) % 2
    np.save(tmp_path / "X.npy", X)
    np.save(tmp_path / "y.npy", y)
    mapped_X, mapped_y = (np.load(tmp_path / name, mmap_mode="r") for name in ("X.npy", "y.npy"))
    model = with_window(estimator, 1)
    assert answers(model.fit(mapped_X, mapped_y), mapped_X) == answers(model.fit(X, y), X)
    assert_array_equal(mapped_X, X)


@pytest.mark.parametrize("form", [list, lambda y: pd.Series(y, dtype="string"), pd.Categorical])
def test_text_labels_are_returned_unchanged(form):
    X, y = [[0], [1], [2]], ["a", "long_name", "01"]
    assert KNeighborsDTWClassifier().fit(X, form(y)).predict(X).tolist() == y


# The two cases of quadratic memory need a process of their own: see core/test_memory.py.


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("@timeStamps true\n@classLabel true a\n@data\n(0,1),(1,2):(0,3),(1,4):a\n", ["a"]),
        ("@classLabel false\n@data\n1,2:3,4\n", None),
        ("@CLASSLABEL True a\n@DaTa\n1,2:3,4:a\n", ["a"]),
        ("@classLabel true a\r\n@data\r\n1,2:3,4:a\r\n", ["a"]),
    ],
)
def test_kinds_of_ts_file(tmp_path, text, labels):
    (tmp_path / "data.ts").write_bytes(text.encode())
    X, y = load_series(tmp_path / "data.ts")
    assert X.tolist() == [[[1, 2], [3, 4]]]
    assert (y if y is None else y.tolist()) == labels


def test_a_ts_row_with_too_few_channels_is_located(tmp_path):
    (tmp_path / "data.ts").write_text("@classLabel true a\n@data\n1,2:3,4:a\n1,2:a\n", "utf-8")
    with pytest.raises(ValueError, match=r"data\.ts, line 4: .*channel"):
        load_series(tmp_path / "data.ts")


@pytest.mark.parametrize("separator", ["\t", ",", "   "])
def test_separators(tmp_path, separator):
    (tmp_path / "data.txt").write_text("1|0.5|-2\n2|1e3|4\n".replace("|", separator), "utf-8")
    X, y = load_series(tmp_path / "data.txt")
    assert (X.tolist(), y.tolist()) == ([[0.5, -2], [1000, 4]], [1, 2])
