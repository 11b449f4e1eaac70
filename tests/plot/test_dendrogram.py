"""The picture of a hierarchy, read back from its artists."""

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy.cluster import hierarchy

from lbenhanced_sklearn.cluster import linkage
from lbenhanced_sklearn.plot import plot_dendrogram
from tests.estimators import walks

matplotlib.use("Agg")

X = np.vstack(walks(9))
JOINS = linkage(X)


def picture(joins, series, **options):
    figure = plot_dendrogram(joins, series, figure=Figure(), **options)
    figure.draw_without_rendering()
    return figure


def leaves(figure):
    return [label.get_text() for label in figure.axes[1].get_yticklabels()]


@pytest.mark.parametrize("method", ["single", "average", "centroid"])
def test_the_tree_is_scipys_and_each_leaf_is_beside_its_series(method):
    joins = linkage(X, method)
    figure, theirs = picture(joins, X), hierarchy.dendrogram(joins, no_plot=True)
    assert leaves(figure) == [f"#{leaf}" for leaf in theirs["leaves"]]
    assert_allclose([line.get_xdata() for line in figure.axes[0].lines], theirs["dcoord"])
    assert_allclose([10 * line.get_ydata() + 5 for line in figure.axes[0].lines], theirs["icoord"])
    for row, (line, leaf) in enumerate(zip(figure.axes[1].lines, theirs["leaves"], strict=True)):
        assert np.abs(line.get_ydata() - row).max() < 0.5
        # The rows run downwards.
        assert np.corrcoef(line.get_ydata(), X[leaf])[0, 1] == pytest.approx(-1)
    assert figure.axes[1].yaxis_inverted()


def test_colours_are_the_flat_clusters():
    figure = picture(JOINS, X, n_clusters=3)
    clusters = hierarchy.fcluster(JOINS, 3, "maxclust")[hierarchy.leaves_list(JOINS)]
    assert [line.get_color() for line in figure.axes[1].lines] == [f"C{k - 1}" for k in clusters]
    assert sum(line.get_color() == "0.3" for line in figure.axes[0].lines) == 2


def test_labels_replace_the_names_in_the_input():
    table, order = pd.DataFrame(X, list("abcdefghi")), hierarchy.leaves_list(JOINS)
    assert leaves(picture(JOINS, table)) == table.index[order].tolist()
    given = pd.Series(np.arange(9) * 10, np.arange(9)[::-1])
    assert leaves(picture(JOINS, table, labels=given)) == [str(10 * leaf) for leaf in order]


@pytest.mark.parametrize("count", [500, 3000])
def test_many_series_are_shortened_and_all_counted(count):
    # Single linkage joins these one by one, into as deep a tree as there can be.
    series = np.arange(count)[:, None] ** 2.0 * [1, 2]
    figure = picture(linkage(series, "single"), series)
    assert figure.texts[0].get_text() == f"{count:,} series, shortened to 30 groups"
    assert sorted(leaves(figure))[-1] == f"{count - 29:,} series"
    assert len(figure.axes[1].lines) == 29 + 12


def test_channels_stand_side_by_side():
    series = [np.ones((6, 7 + length)) for length in range(3)]
    figure = picture(linkage(series), series)
    assert [ax.get_title() for ax in figure.axes[1:]] == [f"channel {k}" for k in range(4)]
    assert figure.texts[0].get_text() == "3 series; 4 of 6 channels"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"X": X[:8]}, r"linkage has shape \(8, 4\), but X has 8 series"),
        ({"linkage": np.empty((0, 4)), "X": X[:1]}, "at least two"),
        ({"linkage": "average"}, "linkage must be an array"),
        ({"linkage": JOINS[::-1]}, "does not join each cluster once"),
        ({"linkage": JOINS * [1, 1, np.nan, 1]}, "at a finite distance"),
        ({"linkage": JOINS * [1, 1, 1, 2]}, "does not join each cluster once"),
        ({"labels": list("abc")}, "labels holds 3 names, but X has 9"),
        ({"labels": "abcdefghi"}, "labels must be a sequence"),
        ({"n_clusters": 10}, "n_clusters=10 is more than the 9"),
        ({"n_clusters": 0}, "n_clusters"),
        ({"figure": 3}, "figure must be"),
    ],
)
def test_bad_input_is_named_and_leaves_no_figure(changes, message):
    before = pyplot.get_fignums()
    with pytest.raises((ValueError, TypeError), match=message):
        plot_dendrogram(**{"linkage": JOINS, "X": X} | changes)
    assert pyplot.get_fignums() == before
