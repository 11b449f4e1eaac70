"""The pictures of an alignment: its path, and its links on many channels."""

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_array_equal

from lbenhanced_sklearn.alignment import align
from lbenhanced_sklearn.plot import plot_alignment, plot_path


@pytest.fixture(autouse=True)
def _no_screen():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def pair(channels, n=30, m=20):
    return [np.random.default_rng(size).normal(size=(channels, size)) for size in (n, m)]


def test_the_path_has_each_signal_along_its_side():
    a, b = pair(1)
    found, figure = align(a, b, open_a=True), Figure()
    assert plot_path(found, a, np.append(b, []), figure=figure) is figure
    table, left, foot = figure.axes
    assert_array_equal(table.lines[-1].get_xydata(), found.path[:, ::-1])
    assert_array_equal(left.lines[0].get_xydata(), np.c_[a[0], range(30)])
    assert_array_equal(foot.lines[0].get_xydata(), np.c_[range(20), b[0]])
    assert (left.get_ylim(), foot.get_xlim()) == ((-0.5, 29.5), (-0.5, 19.5))
    assert pyplot.get_fignums() == []


@pytest.mark.parametrize("given", ["", "a", "b", "ab"])
@pytest.mark.parametrize(("channels", "n_lines", "n_images"), [(3, 3, 0), (12, 0, 1)])
def test_sides_may_be_left_out_and_many_channels_are_an_image(given, channels, n_lines, n_images):
    signals = dict(zip("ab", pair(channels), strict=True))
    figure = plot_path(align(**signals), **{name: signals[name] for name in given})
    figure.draw_without_rendering()
    drawn = [(len(ax.lines), len(ax.images)) for ax in figure.axes[1:]]
    assert drawn == [(n_lines, n_images)] * len(given)
    labels = {label for ax in figure.axes for label in (ax.get_xlabel(), ax.get_ylabel())}
    assert {"time step of a", "time step of b"} <= labels


def test_columns_are_named_as_text_and_a_long_path_keeps_its_ends():
    a, b = (pd.DataFrame(x.T, columns=["$x_", "y$$"]) for x in pair(2, 20_000, 20_000))
    figure = plot_path(align(a, b, window=3), a, b)
    figure.draw_without_rendering()
    points = figure.axes[0].lines[-1].get_xydata()
    assert (len(points), *points[[0, -1]].ravel()) == (4000, 0, 0, 19_999, 19_999)
    assert [label.get_text() for label in figure.axes[2].get_yticklabels()] == ["$x_", "y$$"]


def test_bad_input_leaves_no_figure():
    a, b = pair(1)
    with pytest.raises(ValueError, match="a has 20 time steps, but the a that was aligned has 30"):
        plot_path(align(a, b), b, a)
    with pytest.raises(TypeError, match="what align or align_costs returned; got ndarray"):
        plot_path(align(a, b).path)
    with pytest.raises(TypeError, match="figure must be a matplotlib Figure"):
        plot_path(align(a, b), figure=Figure().gca())
    assert pyplot.get_fignums() == []


def test_twelve_channels_get_room_and_fewer_links():
    ax = plot_alignment(*pair(12, 300, 200))
    assert ax.figure.get_figheight() / 12 > 0.8
    assert len(ax.collections[0].get_segments()) == 12 * 40
