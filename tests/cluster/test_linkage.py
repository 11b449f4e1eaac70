"""Hierarchies, and the condensed and labelled matrices behind them."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_array_equal
from pandas.testing import assert_index_equal
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from lbenhanced_sklearn.cluster import linkage
from lbenhanced_sklearn.cluster._linkage import METHODS
from lbenhanced_sklearn.distance import pairwise_dtw
from tests.estimators import SHAPES, walks
from tests.forms import CASES, FORMS
from tests.measures.samples import every_measure

X = walks(12)


@every_measure
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.usefixtures("eager_threads")
def test_a_hierarchy_is_scipys_on_the_upper_half_of_the_matrix(measure, shape):
    series, options = walks(23, shape), {"window": 2, "multivariate": "independent"}
    expected = squareform(measure.pairwise(series, list(series), **options))
    assert_array_equal(measure.pairwise(series, output="condensed", n_jobs=3, **options), expected)
    found = linkage(series, metric=measure, **options)
    assert_array_equal(found, hierarchy.linkage(expected, "average"))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("ordering", [False, True])
def test_every_method(method, ordering):
    expected = hierarchy.linkage(squareform(pairwise_dtw(X)), method, optimal_ordering=ordering)
    assert_array_equal(linkage(X, method, optimal_ordering=ordering), expected)


def test_the_condensed_matrix_is_never_square():
    series = np.random.default_rng(0).normal(size=(2000, 2))
    tracemalloc.start()
    distances = pairwise_dtw(series, output="condensed")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert distances.nbytes < peak < 1.2 * distances.nbytes


def test_identical_series_join_at_zero_and_one_series_has_no_pair():
    assert linkage(np.ones((4, 3)))[:, 2].tolist() == [0, 0, 0]
    assert pairwise_dtw([[1, 2]], output="condensed").shape == (0,)


@pytest.mark.parametrize("form", FORMS)
def test_a_frame_has_the_names_of_the_cases(form):
    shape, convert = FORMS[form]
    series = walks(12, shape)
    frame = pairwise_dtw(convert(series), output="frame")
    assert (frame.index.tolist(), frame.columns.tolist()) == (CASES, CASES)
    assert_array_equal(frame, pairwise_dtw(series))
    frame = pairwise_dtw(series[:3], convert(series), output="frame")
    assert (frame.index.tolist(), frame.columns.tolist()) == ([0, 1, 2], CASES)


def test_names_come_from_an_xarray_a_list_of_series_and_a_nested_frame():
    values, names = np.array(X[:3]), pd.Index(["c", "a", "b"], name="site")
    array = xr.DataArray(values, {"site": names}, ("site", "channel", "time"))
    assert_index_equal(pairwise_dtw(array, output="frame").index, names, exact=False)
    listed = [pd.Series(series[0], name=name) for series, name in zip(values, names, strict=True)]
    assert pairwise_dtw(listed, output="frame").columns.tolist() == names.tolist()
    levels = pd.MultiIndex.from_tuples([("x", 1), ("x", 2), ("y", 1)])
    nested = pd.DataFrame({"signal": [series[0] for series in values]}, levels)
    assert_index_equal(pairwise_dtw(nested, output="frame").index, levels)


def test_renaming_a_frames_axis_leaves_the_callers_alone():
    table = pd.DataFrame(np.vstack(X), pd.Index(CASES, name="case"))
    frame = pairwise_dtw(table, output="frame")
    frame.index.name = "other"
    assert (table.index.name, frame.columns.name) == ("case", "case")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: linkage(X, "mean"), "method must be .*average"),
        (lambda: linkage(X, optimal_ordering="yes"), "optimal_ordering"),
        (lambda: linkage(X[:1]), "only one series"),
        (lambda: linkage(np.broadcast_to(0.0, (63_247, 10**6))), "condensed matrix of 63,247"),
        (lambda: pairwise_dtw(X, output="square"), "output must be .*condensed"),
        (lambda: pairwise_dtw(X, X, output="condensed"), "takes no Y"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
