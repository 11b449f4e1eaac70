"""Labels in another order get one warning that names both, and are still read by position."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from numpy.testing import assert_array_equal

from lbenhanced_sklearn import NearestNeighborsDTW
from lbenhanced_sklearn.distance import dtw, dtw_path, lb_keogh, pairwise_dtw, pairwise_lower_bound

VALUES = np.random.default_rng(0).normal(size=(4, 3, 20))
BOTH_ORDERS = r"channels \['x', 'y', 'z'\], but {} has them in the order \['z', 'x', 'y'\]"


def long(labels):
    return pd.concat({i: pd.DataFrame(own.T, columns=list(labels)) for i, own in enumerate(VALUES)})


def nested(labels):
    return pd.DataFrame({label: list(VALUES[:, i]) for i, label in enumerate(labels)})


def named(labels):
    return xr.DataArray(VALUES, {"sensor": list(labels)}, ("case", "sensor", "time"))


FORMS = {
    "long": long,
    "nested": nested,
    "polars": lambda labels: pl.DataFrame({own: VALUES[:, i] for i, own in enumerate(labels)}),
    "xarray": named,
    "time first": lambda labels: named(labels).transpose("time", ...),
    "list of xarrays": lambda labels: list(named(labels)),
}
WIDE_FORMS = {
    "pandas": pd.DataFrame,
    "polars": pl.DataFrame,
    "arrow": pa.table,
    "xarray": lambda columns: xr.DataArray(pd.DataFrame(columns), dims=("case", "time")),
}


def warned(match, function, *arguments):
    with pytest.warns(UserWarning, match=match) as caught:
        result = function(*arguments)
    assert [warning.filename for warning in caught] == [__file__]
    return result


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
@pytest.mark.parametrize("function", [pairwise_dtw, pairwise_lower_bound])
def test_collections_with_reordered_channels(function, form):
    for other in FORMS.values():
        found = warned(BOTH_ORDERS.format("Y"), function, form("xyz"), other("zxy"))
        assert_array_equal(found, function(VALUES, VALUES))


@pytest.mark.parametrize("function", [dtw, dtw_path, lb_keogh])
def test_single_series_with_reordered_channels(function):
    found = warned(BOTH_ORDERS.format("b"), function, named("xyz")[0], named("zxy")[1].T)
    np.testing.assert_equal(found, function(*VALUES[:2]))


def test_a_list_whose_series_disagree():
    X = [*named("xyz")[:2], *named("zxy")[2:]]
    model = warned(BOTH_ORDERS.format("series 2"), NearestNeighborsDTW(1).fit, X)
    assert_array_equal(model.kneighbors(VALUES)[0], np.zeros((4, 1)))


def test_an_xarray_that_disagrees_with_the_fitted_frame():
    model = NearestNeighborsDTW(1).fit(long([0, 1, 2]))
    model.kneighbors(named([0, 1, 2]))
    match = r"training data has the channels \['0', '1', '2'\], but X .* \['2', '0', '1'\]"
    assert_array_equal(warned(match, model.kneighbors, named([2, 0, 1]))[0], np.zeros((4, 1)))


@pytest.mark.parametrize("form", WIDE_FORMS.values(), ids=WIDE_FORMS)
def test_wide_tables_are_quoted_from_their_first_difference(form):
    X, Y = (
        form(dict(zip(labels, VALUES[:, 0].T, strict=True)))
        for labels in ("abcdefghijklmnopqrst", "abcdefghikjlmnopqrst")
    )
    match = r"time steps \[\.\.\., 'j', 'k', .*'q', \.\.\.\], but Y .* \[\.\.\., 'k', 'j', "
    assert_array_equal(warned(match, pairwise_dtw, X, Y), pairwise_dtw(VALUES[:, 0]))


def test_an_odd_label_does_not_hide_the_order_of_the_others():
    warned(r"\['x', 'y'\], but Y .* \['y', 'x'\]", pairwise_dtw, long("xyz"), long("yxw"))


def test_labels_that_do_not_disagree_are_silent(recwarn):
    for form in FORMS.values():
        for other in (form("xyz"), form("abc"), form("xyw"), VALUES):
            pairwise_dtw(form("xyz"), other)
    wide = pd.DataFrame(VALUES[:, 0])
    pairwise_dtw(wide.iloc[:, :12], wide.iloc[:, 5:])
    cases = named("xyz").assign_coords(case=list("pqrs"))
    pairwise_dtw(cases, cases[::-1])
    pairwise_dtw(cases[:, 0], cases[::-1, 1])
    assert not recwarn
