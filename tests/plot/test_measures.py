"""The plots under other measures than DTW."""

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import NearestNeighborsDTW
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE
from lbenhanced_sklearn.plot import plot_alignment, plot_neighbors
from tests.estimators import walks
from tests.measures.samples import every_measure

matplotlib.use("Agg")


@every_measure
def test_an_alignment_draws_the_path_of_its_measure(measure):
    a, b = walks(2, "unequal")
    ax = plot_alignment(a, b, window=3, metric=measure, ax=Figure().gca())
    path, distance = measure.path(a, b, window=3)
    assert_array_equal(np.array(ax.collections[0].get_segments())[:, :, 0], path)
    assert ax.get_title().endswith(f" {distance:.4g} (window 3)")


@pytest.mark.parametrize(
    ("metric", "name"),
    [
        ("dtw", "DTW"),
        ("msm", "MSM"),
        (DTW(cost="absolute"), "DTW(absolute)"),
        (ADTW(1 / 3), "ADTW(penalty=0.333)"),
        (TWE(0.5, 2), "TWE(penalty=2, stiffness=0.5)"),
    ],
)
def test_titles_name_the_measure(metric, name):
    X = walks(5)
    ax = plot_alignment(X[0], X[0], metric=metric, ax=Figure().gca())
    assert ax.get_title() == f"{name} 0 (no window)"
    model = NearestNeighborsDTW(1, metric=metric).fit(X).set_params(metric="wdtw")
    ax = plot_neighbors(model, X[0], ax=Figure().gca())
    assert ax.get_title() == f"Nearest neighbours under {name}"


@pytest.mark.parametrize(
    ("metric", "message"), [("erp", "metric must be one of"), (MSM(), "no single path")]
)
def test_a_refused_alignment_leaves_no_figure(metric, message):
    figures = pyplot.get_fignums()
    with pytest.raises(ValueError, match=message):
        plot_alignment(*walks(2, "channels"), metric=metric)
    assert pyplot.get_fignums() == figures
