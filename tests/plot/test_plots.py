"""What the plots draw, read back from their artists."""

import sys

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWClassifierCV,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
    NearestNeighborsDTW,
    distance,
    plot,
)
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.model_selection import neg_search_cost, refit_fastest
from lbenhanced_sklearn.plot._pairs import _envelope_along
from lbenhanced_sklearn.preprocessing import SeriesScaler

matplotlib.use("Agg")

PAIR_PLOTS = [plot.plot_alignment, plot.plot_envelope, plot.plot_bands]
X, y = make_cbf(24, length=20, random_state=0)


@pytest.fixture
def ax():
    return Figure().gca()


def pair(n, m, channels=()):
    rng = np.random.default_rng(n + m)
    return rng.normal(size=(*channels, n)), rng.normal(size=(*channels, m))


def allowed(n, m, window):
    offsets = np.arange(m) - np.arange(n)[:, None]
    radius = n + m if window is None else window
    return (offsets >= -radius - max(0, n - m)) & (offsets <= radius + max(0, m - n))


def drawn(ax):
    handles, labels = ax.get_legend_handles_labels()
    return dict(zip(labels, handles, strict=True))


@pytest.mark.parametrize("function", PAIR_PLOTS)
@pytest.mark.parametrize(
    ("a", "b", "window"),
    [
        ([1], [1], None),
        (np.zeros((2, 5)), np.zeros((2, 5)), 0),
        ([1, 2, np.nan], [3], 10**12),
        (*pair(30, 9, (3,)), 0.1),
    ],
)
def test_pair_plots_render_on_the_given_axes(ax, function, a, b, window):
    before = pyplot.get_fignums()
    assert function(a, b, window=window, ax=ax) is ax
    ax.figure.draw_without_rendering()
    assert all([ax.get_xlabel(), ax.get_ylabel(), ax.get_title(), ax.get_legend()])
    assert pyplot.get_fignums() == before


def test_alignment_links_follow_the_path(ax):
    a, b = pair(12, 9)
    links = drawn(plot.plot_alignment(a, b, window=1, ax=ax))["links"].get_segments()
    path, _ = distance.dtw_path(a, b, window=1)
    assert_array_equal(np.array(links)[:, :, 0], path)
    assert_array_equal(np.array(links)[:, 1, 1], b[path[:, 1]])
    assert ax.lines[0].get_ydata().min() > b.max()


def test_long_series_are_thinned_and_get_close_ups(ax):
    a, b = pair(50_000, 50_000)
    links = plot.plot_alignment(a, b, window=3, ax=ax).collections[0].get_segments()
    assert len(links) == 120
    assert_array_equal([links[0][:, 0], links[-1][:, 0]], [[0, 0], [49_999, 49_999]])
    bands = plot.plot_bands(a, b, window=3, ax=Figure().gca())
    assert bands.images[0].get_array().shape == (600, 600)
    assert [inset.get_xlim() for inset in bands.child_axes] == [(-0.5, 6.5), (49_992.5, 49_999.5)]


@pytest.mark.parametrize("window", [0, 1, 4, None])
@pytest.mark.parametrize(("n", "m"), [(1, 1), (8, 8), (5, 12), (12, 5), (9, 1), (1, 4)])
@pytest.mark.filterwarnings("ignore:a has 2 channels of length 1")
def test_envelope_is_the_one_that_the_bound_uses(n, m, window):
    a, b = pair(n, m, (2,))
    lower, upper = _envelope_along(b, n, window)
    in_band = np.where(allowed(n, m, window), b[:, None], np.nan)
    assert_array_equal([lower, upper], [np.nanmin(in_band, axis=2), np.nanmax(in_band, axis=2)])
    excess = np.linalg.norm(a - a.clip(lower, upper))
    assert_allclose(excess, distance.lb_keogh(a, b, window=window))


def test_only_the_excess_is_shaded(ax):
    plot.plot_envelope([0, 0, 4, 0, 0, -3, 0], [1, -1, 1, -1, 1, -1, 1], window=1, ax=ax)
    _, above, below = ([path.vertices for path in own.get_paths()] for own in ax.collections)
    spans = [(own[:, 1].min(), own[:, 1].max()) for own in above + below]
    assert_allclose(spans, [(1, 4), (-3, -1)])


@pytest.mark.parametrize(("n", "m", "window"), [(10, 10, 2), (9, 12, 0), (12, 7, 1), (6, 6, None)])
def test_band_dots_and_bridge_add_up_to_the_bound(ax, n, m, window):
    a, b = pair(n, m)
    plot.plot_bands(a, b, window=window, V=4, ax=ax)
    costs = np.where(allowed(n, m, window), (a[:, None] - b) ** 2, np.nan)
    assert_array_equal(ax.images[0].get_array().filled(np.nan), costs)
    path = drawn(ax)["best path"].get_xydata()[:, ::-1]
    assert_array_equal(path, distance.dtw_path(a, b, window=window)[0])

    dots = [line.get_xydata()[0].astype(int) for line in ax.lines if line.get_marker() == "o"]
    n_bands = min(4, min(n, m) // 2)
    assert len(dots) == 2 * n_bands
    lower, upper = _envelope_along(b[None], n, window)
    bridge = ((a - a.clip(lower[0], upper[0])) ** 2)[n_bands : n - n_bands].sum()
    total = bridge + sum(costs[row, column] for column, row in dots)
    assert_allclose(total, distance.lb_enhanced(a, b, window=window, V=4) ** 2)


@pytest.mark.parametrize(
    "model",
    [
        KNeighborsDTWClassifier(3),
        KNeighborsDTWClassifierCV([3], windows=[1, 2]),
        KNeighborsDTWRegressor(3),
        KNeighborsDTWTransformer(n_neighbors=3),
        NearestNeighborsDTW(9),
    ],
)
def test_neighbours_are_the_estimators_own(ax, model):
    query = X[0, :15]
    (distances,), (indices,) = model.fit(X, y).kneighbors([query])
    assert plot.plot_neighbors(model, query, ax=ax) is ax
    assert_array_equal(ax.lines[0].get_ydata(), query)
    assert_array_equal([line.get_ydata() for line in ax.lines[1:]], X[indices])
    label = list(drawn(ax))[1]
    assert label.startswith(f"#{indices[0]} ")
    assert label.endswith(f"at {distances[0]:.3g}")
    assert len(drawn(ax)) == min(1 + len(indices), 8)


@pytest.mark.parametrize("as_frame", [False, True])
def test_neighbours_through_a_searched_pipeline(ax, as_frame):
    data = pd.DataFrame(X).add_prefix("t") if as_frame else X
    scaler = SeriesScaler().set_output(transform="pandas" if as_frame else "default")
    pipeline = make_pipeline(scaler, "passthrough", KNeighborsDTWClassifier())
    search = GridSearchCV(pipeline, {"kneighborsdtwclassifier__window": [1]}, cv=2).fit(data, y)
    query, nearest = plot.plot_neighbors(search, 3 * X[5] + 7, ax=ax).lines
    assert_allclose(query.get_ydata(), SeriesScaler().fit_transform(X)[5])
    assert nearest.get_label().startswith(f"#5 ({y[5]})")


def test_neighbours_with_named_channels_and_several_outputs(ax):
    frame = pd.DataFrame({"u": list(X[:4]), "v": list(X[4:8])})
    labels = [["$1", "$_"], ["$2", "$_"], ["$3", "$_"], ["$4", "$_"]]
    model = KNeighborsDTWClassifier().fit(frame, labels)
    plot.plot_neighbors(model, X[[2, 6]], ax=ax).figure.draw_without_rendering()
    assert list(drawn(ax)) == ["query", "#2 ($3, $_) at 0"]
    assert ax.lines[0].get_ydata().min() > ax.lines[1].get_ydata().max()
    with pytest.raises(ValueError, match="frame of 2 columns"):
        plot.plot_neighbors(model, X[0], ax=ax)


def test_window_search_of_the_cv_classifier(ax):
    search = KNeighborsDTWClassifierCV([1, 3], windows=[None, 0.25, 0, 2]).fit(X, y)
    assert plot.plot_window_search(search, ax=ax) is ax
    *curves, chosen = drawn(ax).values()
    scores = search.cv_results_["mean_test_score"].reshape(2, 4)[:, [2, 3, 1, 0]]
    assert list(drawn(ax))[:2] == ["n_neighbors=1", "n_neighbors=3"]
    assert_array_equal([curve.get_ydata() for curve in curves], scores)
    assert_array_equal(curves[0].get_xdata(), [0, 2, 5, 6])
    position = 6 if search.window_ is None else search.window_
    assert_array_equal(chosen.get_xydata(), [[position, search.best_score_]])
    assert (ax.get_xlabel(), ax.get_xticklabels()[-1].get_text()) == ("window (cells)", "None")


def test_window_search_of_a_grid_ignores_what_only_changes_speed(ax):
    name = "kneighborsdtwclassifier__"
    search = GridSearchCV(
        make_pipeline(KNeighborsDTWClassifier()),
        {f"{name}window": [0, 0.1, 1.0], f"{name}V": [1, 2]},
        scoring={"cost": neg_search_cost, "score": "accuracy"},
        refit=refit_fastest,
        cv=2,
    ).fit(X, y)
    curve, chosen = plot.plot_window_search(search, ax=ax).lines
    assert_array_equal(curve.get_xdata(), [0, 0.1, 1])
    assert_array_equal(curve.get_ydata(), search.cv_results_["mean_test_score"][:3])
    assert chosen.get_xdata() == search.best_params_[f"{name}window"]
    assert ax.get_xlabel() == "window (fraction of the length)"


def test_window_search_with_many_curves_and_one_window(ax):
    search = KNeighborsDTWClassifierCV(range(1, 10), windows=[None]).fit(X, y)
    plot.plot_window_search(search, ax=ax).figure.draw_without_rendering()
    assert len(drawn(ax)) == 8
    assert "3 more" in drawn(ax)
    assert [label.get_text() for label in ax.get_xticklabels()] == ["None"]


def test_bad_input_is_refused_and_leaves_no_figure():
    def grid(**values):
        return GridSearchCV(KNeighborsDTWClassifier(), values, cv=2, refit=False).fit(X, y)

    fitted, before = KNeighborsDTWClassifier().fit(X, y), pyplot.get_fignums()
    for error, message, call in [
        (ValueError, "Series b contains NaN", lambda: plot.plot_envelope([1], [1, np.nan, 2])),
        (ValueError, "window must be", lambda: plot.plot_alignment([1], [1], window=-1)),
        (ValueError, "V must be", lambda: plot.plot_bands([1], [1], V=0)),
        (TypeError, "ax must be one", lambda: plot.plot_bands([1], [1], ax=Figure().subplots(2))),
        (ValueError, "2 channel", lambda: plot.plot_neighbors(fitted, X[:2])),
        (NotFittedError, "not fitted", lambda: plot.plot_neighbors(NearestNeighborsDTW(), X[0])),
        (TypeError, "got KNeighborsCl", lambda: plot.plot_neighbors(KNeighborsClassifier(), X[0])),
        (TypeError, "got KNeighborsDTWClassifier", lambda: plot.plot_window_search(fitted)),
        (NotFittedError, "fit", lambda: plot.plot_window_search(KNeighborsDTWClassifierCV())),
        (ValueError, "named window", lambda: plot.plot_window_search(grid(V=[1]))),
        (ValueError, "mixes radii", lambda: plot.plot_window_search(grid(window=[1, 1.0]))),
    ]:
        with pytest.raises(error, match=message):
            call()
    assert pyplot.get_fignums() == before


def test_without_axes_there_is_a_new_figure():
    first, second = (plot.plot_alignment([1, 2], [2, 1]).figure for _ in range(2))
    assert first is not second
    assert pyplot.gcf() is second
    pyplot.close("all")


def test_missing_extra_says_what_to_install(monkeypatch):
    search = KNeighborsDTWClassifierCV(windows=[1]).fit(X, y)
    for name in [name for name in sys.modules if name.startswith("matplotlib")]:
        monkeypatch.setitem(sys.modules, name, None)
    calls = [(function, X[0], X[1]) for function in PAIR_PLOTS]
    calls += [(plot.plot_neighbors, search, X[0]), (plot.plot_window_search, search)]
    for function, *arguments in calls:
        with pytest.raises(ImportError, match="pip install matplotlib"):
            function(*arguments)
