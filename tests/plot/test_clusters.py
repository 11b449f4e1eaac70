"""What plot_clusters draws, read back from its artists."""

import sys

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.cluster import KMeans
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import KMeansDTW, NearestCentroidDTW
from lbenhanced_sklearn.plot import plot_clusters
from lbenhanced_sklearn.preprocessing import SeriesScaler
from tests.cluster.reference import centres_of
from tests.estimators import SHAPES, walks

matplotlib.use("Agg")

X = np.vstack(walks(20))


@pytest.fixture(autouse=True)
def _no_figures():
    pyplot.close("all")
    yield
    pyplot.close("all")


def curves(ax):
    return [line.get_ydata() for line in ax.lines]


@pytest.mark.parametrize("shape", SHAPES)
def test_each_panel_has_its_members_under_its_centre_on_one_scale(shape):
    series = walks(15, shape)
    model = KMeansDTW(3, random_state=0).fit(series)
    panels = plot_clusters(model, series, axes=Figure().subplots(3))
    shifts = []
    for cluster, (ax, centre) in enumerate(zip(panels, centres_of(model), strict=True)):
        members = [series[index] for index in np.flatnonzero(model.labels_ == cluster)]
        assert ax.get_title() == f"Cluster {cluster}: {len(members)} series"
        channels = [channel for own in [*members, centre] for channel in own]
        moved = [line - own for line, own in zip(curves(ax), channels, strict=True)]
        assert_allclose([np.ptp(own) for own in moved], 0, atol=1e-12)
        shifts.extend(np.reshape([own[0] for own in moved], (-1, len(centre))))
        faint, bold = ax.lines[0], ax.lines[-1]
        assert faint.get_alpha() < 1
        assert faint.get_zorder() < bold.get_zorder()
    assert_allclose(shifts, [shifts[0] * (len(centre) > 1)] * len(shifts), atol=1e-12)
    limits = [ax.axis() for ax in panels]
    assert_allclose(limits, limits[:1] * 3)


@pytest.mark.parametrize(("count", "grid"), [(1, (1, 1)), (4, (1, 4)), (7, (3, 3))])
def test_a_new_figure_has_only_the_panels_that_it_needs(count, grid):
    panels = plot_clusters(KMeansDTW(count, random_state=0).fit(X), X)
    assert panels.shape == (count,)
    assert pyplot.gcf().axes == list(panels)
    assert panels[0].get_gridspec().get_geometry() == grid


def test_given_axes_may_have_any_shape_and_spare_ones_stay_empty():
    axes = Figure().subplots(2, 2)
    assert list(plot_clusters(KMeansDTW(3).fit(X), X, axes=axes)) == list(axes.flat[:3])
    assert not axes[1, 1].lines
    assert plot_clusters(KMeansDTW(1).fit(X), X, axes=axes[1, 1])[0] is axes[1, 1]
    assert not pyplot.get_fignums()


def test_a_crowd_is_thinned_and_a_centre_with_no_members_is_drawn_alone():
    model = KMeansDTW(2, init=[[0, 0], [9, 9]]).fit([[0, 0], [9, 9]])
    crowd = np.linspace(0, 1, 2400).reshape(-1, 2)
    full, empty = plot_clusters(model, crowd, axes=Figure().subplots(2))
    assert full.get_title() == "Cluster 0: 1,200 series, 100 drawn"
    assert_array_equal(curves(full)[:-1], crowd[::12])
    assert empty.get_title() == "Cluster 1: 0 series"
    assert_array_equal(curves(empty), [[9, 9]])


def test_centroids_are_named_by_their_class():
    model = NearestCentroidDTW().fit(X[:2], ["$1^$", "b"])
    panels = plot_clusters(model, X[:2])
    assert [ax.get_title() for ax in panels] == ["Class $1^$: 1 series", "Class b: 1 series"]
    pyplot.gcf().canvas.draw()


def test_a_search_over_a_pipeline_draws_what_its_last_step_sees():
    frame = pd.DataFrame(X).add_prefix("t")
    pipeline = make_pipeline(SeriesScaler(), "passthrough", KMeansDTW(1))
    search = GridSearchCV(pipeline, {"kmeansdtw__window": [0, 2]}, cv=2).fit(frame)
    (ax,) = plot_clusters(search, frame, axes=Figure().gca())
    assert_allclose(curves(ax)[:-1], SeriesScaler().fit_transform(X))
    assert_array_equal(curves(ax)[-1:], search.best_estimator_[-1].cluster_centers_)


def test_bad_arguments_are_named_and_leave_no_figure():
    model = KMeansDTW(3).fit(X)
    with pytest.raises(TypeError, match=r"must be a fitted KMeansDTW, .* got KMeans\."):
        plot_clusters(KMeans(), X)
    for unfitted in (KMeansDTW(), GridSearchCV(KMeansDTW(), {})):
        with pytest.raises(NotFittedError):
            plot_clusters(unfitted, X)
    with pytest.raises(ValueError, match="X has 3 channel"):
        plot_clusters(model, walks(2, "channels"))
    with pytest.raises(ValueError, match="axes holds 2 Axes, but there are 3 centres"):
        plot_clusters(model, X, axes=Figure().subplots(2))
    with pytest.raises(TypeError, match=r"axes must hold matplotlib Axes.* got Figure"):
        plot_clusters(model, X, axes=Figure())
    assert not pyplot.get_fignums()


def test_a_missing_extra_says_what_to_install(monkeypatch):
    with monkeypatch.context() as without:
        for name in [name for name in sys.modules if name.startswith("matplotlib")]:
            without.setitem(sys.modules, name, None)
        with pytest.raises(ImportError, match="pip install matplotlib"):
            plot_clusters(KMeansDTW(2).fit(X), X)
