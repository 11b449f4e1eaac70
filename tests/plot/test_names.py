"""Every plot shows the names that its input has, as plain text."""

import pickle

import matplotlib
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib import pyplot
from matplotlib.text import Text
from sklearn.pipeline import make_pipeline

from lbenhanced_sklearn import KMeansDTW, KMedoidsDTW, NearestNeighborsDTW, plot
from lbenhanced_sklearn.alignment import align
from lbenhanced_sklearn.cluster import linkage
from lbenhanced_sklearn.preprocessing import SeriesScaler
from lbenhanced_sklearn.subsequence import find_matches, matrix_profile

matplotlib.use("Agg")

# As formulas, the first of each would be an error. A legend would leave out the second.
CASES, CHANNELS = [r"$\oops$", "_hidden", "plain"], [r"$\up$ {", "_down"]
VALUES = np.random.default_rng(0).normal(size=(3, 2, 20)).cumsum(axis=-1)
TABLE = pd.DataFrame(VALUES[:, 0], CASES)
ARRAY = xr.DataArray(VALUES, {"case": CASES, "channel": CHANNELS}, ("case", "channel", "time"))
LONG = pd.DataFrame(np.hstack(VALUES).T, pd.MultiIndex.from_product([CASES, range(20)]), CHANNELS)
NESTED = pd.DataFrame(dict(zip(CHANNELS, map(list, VALUES.swapaxes(0, 1)), strict=True)), CASES)

one_of_each_kind = pytest.mark.parametrize(
    ("a", "b", "channels"), [(TABLE.iloc[0], TABLE.iloc[1], []), (ARRAY[0], ARRAY[1], CHANNELS)]
)
every_collection = pytest.mark.parametrize(
    ("X", "channels"), [(TABLE, []), (ARRAY, CHANNELS), (LONG, CHANNELS), (NESTED, CHANNELS)]
)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def assert_shown(names):
    figure = pyplot.gcf()
    figure.draw_without_rendering()
    texts = [text for text in figure.findobj(Text) if text.get_visible()]
    for name in names:
        holders = [text for text in texts if name in text.get_text()]
        assert holders, name
        assert not any(text.get_parse_math() for text in holders if "$" in name)
        assert not any(text.get_text().startswith(" ") for text in holders)


@one_of_each_kind
@pytest.mark.parametrize("draw", [plot.plot_alignment, plot.plot_envelope, plot.plot_bands])
def test_a_pair(draw, a, b, channels):
    draw(a, b)
    assert_shown(CASES[:2] + channels * (draw is not plot.plot_bands))


@one_of_each_kind
def test_a_path_matches_and_a_profile(a, b, channels):
    plot.plot_path(align(a, b), a, b)
    assert_shown(CASES[:2] + channels)
    plot.plot_matches(b[..., :5] if channels else b[:5], a, find_matches(np.asarray(b)[..., :5], a))
    assert_shown([CASES[1], *(channels or CASES[:1])])
    plot.plot_profile(a, matrix_profile(a, 5), 5)
    assert_shown(channels or CASES[:1])


def test_the_channels_of_an_image_along_a_path():
    frame = pd.DataFrame(np.vstack(VALUES).T, columns=[*CHANNELS, *"wxyz"])
    plot.plot_path(align(frame, frame), frame)
    assert_shown(frame.columns)


@every_collection
def test_neighbours_keep_their_names_through_a_pickle(X, channels):
    model = NearestNeighborsDTW(3).fit(X)
    query = VALUES[0] if channels else pd.Series(VALUES[0, 0], name="_new")
    for own in (model, pickle.loads(pickle.dumps(model))):
        plot.plot_neighbors(own, query)
        assert_shown(CASES + (channels or ["_new"]))


@every_collection
def test_clusters_and_a_dendrogram(X, channels):
    plot.plot_clusters(make_pipeline(SeriesScaler(), KMeansDTW(2, random_state=0)).fit(X), X)
    assert_shown(CASES + channels)
    plot.plot_dendrogram(linkage(X), X)
    assert_shown(CASES + channels)


def test_a_medoid_is_named_whatever_is_drawn_under_it():
    model = KMedoidsDTW(3).fit(TABLE)
    titles = [ax.get_title() for ax in plot.plot_clusters(model, TABLE.to_numpy())]
    assert titles == [f"Cluster {k}: 1 series\nlike {name}" for k, name in enumerate(CASES)]


@pytest.mark.parametrize(
    ("index", "expected"),
    [
        (None, ["#0", "#1", "#2"]),
        ([7, 8, 9], ["7", "8", "9"]),
        (
            pd.to_datetime(["2025-01-01 00:00", "2025-01-01 06:30", None]),
            ["2025-01-01", "2025-01-01 06:30:00", "NaT"],
        ),
        (["a" * 40 + "z", "two\nlines", ""], ["a" * 16 + "…" + "a" * 14 + "z", "two lines", ""]),
    ],
)
def test_how_labels_are_written(index, expected):
    table = pd.DataFrame(VALUES[:, 0], index)
    figure = plot.plot_dendrogram([[0, 1, 1, 2], [3, 2, 2, 3]], table)
    assert [label.get_text() for label in figure.axes[1].get_yticklabels()] == expected


def test_two_series_of_one_name_are_told_apart():
    legend = plot.plot_envelope(TABLE.iloc[2], TABLE.iloc[2]).get_legend()
    assert [text.get_text() for text in legend.get_texts()[:2]] == ["plain (a)", "plain (b)"]
