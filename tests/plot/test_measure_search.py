"""What is drawn of a search over measures and their parameters."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.model_selection import GridSearchCV

from lbenhanced_sklearn import KNeighborsDTWClassifier, KNeighborsDTWClassifierCV
from lbenhanced_sklearn.datasets import make_cbf
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE
from lbenhanced_sklearn.plot import plot_window_search

X, y = make_cbf(18, length=20, random_state=0)


def draw(search):
    """Return the Axes, the labelled curves by label, and the mark of the choice."""
    ax = plot_window_search(search, ax=Figure().gca())
    ax.figure.draw_without_rendering()
    (*curves, chosen), labels = ax.get_legend_handles_labels()
    assert labels[-1].startswith("chosen: ")
    return ax, dict(zip(labels[:-1], curves, strict=True)), chosen


def fit(**params):
    return KNeighborsDTWClassifierCV(**params).fit(X, y)


@pytest.mark.parametrize(
    ("name", "parameter", "scale"),
    [("adtw", "penalty", "log"), ("msm", "penalty", "log"), ("wdtw", "steepness", "linear")],
)
def test_a_learned_parameter_is_the_axis(name, parameter, scale):
    search = fit(metric=name)
    ax, curves, chosen = draw(search)
    (curve,) = curves.values()
    assert (ax.get_xlabel(), ax.get_xscale()) == (parameter, scale)
    values = [getattr(own, parameter) for own in search.cv_results_["param_metric"]]
    assert_array_equal(curve.get_xydata().T, [values, search.cv_results_["mean_test_score"]])
    value = getattr(search.metric_, parameter)
    assert_array_equal(chosen.get_xydata(), [[value, search.best_score_]])
    assert chosen.get_label() == f"chosen: {name.upper()}({parameter}={value:.3g})"


def test_twe_has_a_curve_for_each_stiffness():
    search = fit(metric="twe")
    ax, curves, _ = draw(search)
    scores = search.cv_results_["mean_test_score"].reshape(10, 10)
    assert_array_equal([line.get_ydata() for line in ax.lines[:-1]], scores)
    assert ax.get_xlabel() == "penalty"
    assert sum(label.startswith("stiffness=") for label in curves) == 6
    assert "4 more" in curves
    assert f"stiffness={search.metric_.stiffness:.3g}" in curves


def test_given_windows_and_counts_are_curves():
    search = fit(metric="msm", windows=[0.1, None], n_neighbors=[1, 3])
    _, curves, _ = draw(search)
    assert list(curves) == [f"window={own}, n_neighbors={k}" for k in (1, 3) for own in (2, None)]
    scores = search.cv_results_["mean_test_score"].reshape(100, 4).T
    assert_array_equal([curve.get_ydata() for curve in curves.values()], scores)


def test_a_list_shares_one_axis():
    search = fit(metric=["adtw", "dtw", ADTW(1), "twe"])
    ax, curves, chosen = draw(search)
    labels = list(curves)
    assert labels[0].startswith("ADTW: penalty ")
    assert labels[1:3] == ["DTW: window 0 to 20", "ADTW(penalty=1): window 0 to 20"]
    assert labels[3].startswith(f"TWE: penalty 0 to {X.std():.3g}, stiffness=")
    assert [len(line.get_xdata()) for line in ax.lines] == [100, 21, 21, *[10] * 10, 1]
    assert len({curve.get_color() for curve in curves.values()}) == 4
    scores = np.split(search.cv_results_["mean_test_score"], [100, 201, 302])
    assert_allclose(curves[labels[0]].get_xydata().T, [np.linspace(0, 1, 100), scores[0]])
    assert [max(curve.get_ydata()) for curve in curves.values()] == [own.max() for own in scores]
    winner = next(own for own in curves.values() if max(own.get_ydata()) == search.best_score_)
    assert chosen.get_xydata().tolist()[0] in winner.get_xydata().tolist()


def test_an_item_with_one_candidate_is_a_point():
    _, curves, _ = draw(fit(metric=["dtw", "wdtw"], windows=[None]))
    assert list(curves) == ["DTW: window None", "WDTW: steepness 0 to 0.99"]
    assert_array_equal(curves["DTW: window None"].get_xdata(), [0.5])


def test_fixed_measures_are_curves_against_the_window():
    measures, windows = [DTW(), MSM(1 / 3), TWE(cost="squared")], [0, 2, 5, 9]
    grid = GridSearchCV(KNeighborsDTWClassifier(), {"metric": measures, "window": windows}, cv=2)
    for search in (fit(metric=measures, windows=windows), grid.fit(X, y)):
        ax, curves, chosen = draw(search)
        assert ax.get_xlabel() == "window (cells)"
        name, window = chosen.get_label().removeprefix("chosen: ").split(", window=")
        assert [int(window), search.best_score_] in curves[name].get_xydata().tolist()
        assert list(curves) == [
            "DTW",
            "MSM(penalty=0.333)",
            "TWE(cost=squared, penalty=1, stiffness=0.001)",
        ]
        scores = search.cv_results_["mean_test_score"].reshape(3, 4)
        assert_array_equal([curve.get_ydata() for curve in curves.values()], scores)


def test_a_score_of_nan_is_left_out():
    scores = iter([np.nan] * 40 + [1.0] * 60)
    search = fit(metric="wdtw", cv="pooled", scoring=lambda *_: next(scores))
    (curve,) = draw(search)[1].values()
    assert_array_equal(curve.get_xdata(), np.arange(40, 100) / 100)


def test_a_model_of_the_first_format_is_drawn():
    models = pickle.loads((Path(__file__).parents[1] / "pickles" / "format_1.pkl").read_bytes())
    (search,) = (own for own in models if isinstance(own, KNeighborsDTWClassifierCV))
    assert list(search.cv_results_["param_metric"]) == [DTW()] * 6
    _, curves, chosen = draw(search)
    assert list(curves) == ["n_neighbors=1", "n_neighbors=3"]
    assert chosen.get_ydata() == search.best_score_
