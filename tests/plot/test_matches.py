"""The picture of matches in a recording, read back from its artists."""

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import dates, pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn.plot import _axes, plot_matches
from lbenhanced_sklearn.subsequence import find_matches
from tests.subsequence.samples import both_searches, draw

matplotlib.use("Agg")

QUERY, RECORDING = draw()
STEPS = np.arange(700)
TIMES = pd.date_range("2025-01-01", periods=700, freq="min", name="when")


def picture(query, recording, matches):
    ax = plot_matches(query, recording, matches, ax=Figure().gca())
    ax.figure.draw_without_rendering()
    return ax


def spans(ax):
    paths = [path for collection in ax.collections for path in collection.get_paths()]
    return [(path.vertices[:, 0].min(), path.vertices[:, 0].max()) for path in paths]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def table(start, stop):
    return pd.DataFrame({"start": [start], "stop": [stop], "distance": [1.0]})


@both_searches
def test_all_matches_are_shaded_and_the_first_five_drawn(find):
    matches = find(QUERY, RECORDING, n_matches=8)
    ax = picture(QUERY, RECORDING, matches)
    whole, *marked = ax.lines
    assert_array_equal(whole.get_xydata().T, [STEPS, RECORDING])
    assert spans(ax) == list(zip(matches.start, matches.stop - 1, strict=True))
    stretches = [slice(row.start, row.stop) for row in matches[:5].itertuples()]
    for line, own in zip(marked, stretches, strict=True):
        assert_array_equal(line.get_xydata().T, [STEPS[own], RECORDING[own]])
    shapes = [QUERY, *(RECORDING[own] for own in stretches)]
    for line, own in zip(ax.child_axes[-1].lines, shapes, strict=True):
        assert_allclose(line.get_ydata(), (own - own.mean()) / own.std(), atol=1e-12)
    assert legend(ax)[1] == f"#0 at {matches.distance[0]:.3g}"
    assert legend(ax)[-1] == f"3 more, up to {matches.distance[7]:.3g}"
    assert ax.get_title() == "8 matches"


def test_chosen_rows_keep_their_names():
    ax = picture(QUERY, RECORDING, find_matches(QUERY, RECORDING, n_matches=8).iloc[[6, 2]])
    assert [text.split()[0] for text in legend(ax)[1:]] == ["#6", "#2"]


@pytest.mark.parametrize("recording", [RECORDING, np.full(50, np.nan), np.full(50, 0.1)])
def test_no_matches(recording):
    ax = picture(QUERY, recording, find_matches(QUERY, recording, max_distance=0))
    assert_array_equal(ax.lines[0].get_ydata(), recording)
    assert (ax.get_title(), spans(ax), len(legend(ax))) == ("0 matches", [], 1)


def test_channels_are_stacked_under_their_names_and_keep_their_gaps():
    query, values = draw([3])
    values[1, [50, 52]] = np.nan
    recording = pd.DataFrame(values.T, columns=["x", "y", r"$\z$"])
    ax = picture(query, recording, find_matches(query, recording))
    drawn = np.array([line.get_ydata() for line in ax.lines[:3]])
    assert_allclose(drawn - drawn[:, :1], values - values[:, :1], atol=1e-9)
    assert (np.nanmin(drawn, axis=1)[:-1] > np.nanmax(drawn, axis=1)[1:]).all()
    assert [label.get_text() for label in ax.get_yticklabels()] == list(recording.columns)
    assert np.flatnonzero(ax.lines[1].get_markevery()).tolist() == [51]


def test_one_point_is_a_dot():
    ax = picture([1], [2], table(0, 1))
    assert [line.get_marker() for line in [*ax.lines, *ax.child_axes[-1].lines]] == ["."] * 4


@pytest.mark.parametrize(
    ("index", "places", "label"),
    [
        (TIMES, dates.date2num(TIMES), "when"),
        (TIMES.to_period(), dates.date2num(TIMES), "when"),
        (TIMES.tz_localize("Etc/GMT-6"), dates.date2num(TIMES) - 0.25, "when"),
        (TIMES.astype("timestamp[us][pyarrow]"), dates.date2num(TIMES), "when"),
        (TIMES - TIMES[0], STEPS * 60, "when (seconds)"),
        (pd.Index(STEPS / 50, name="depth"), STEPS / 50, "depth"),
        (pd.RangeIndex(100, 800), STEPS + 100, "index"),
        (pd.Index(STEPS % 100), STEPS, "time step"),
        (pd.Index([f"{step:03}" for step in STEPS]), STEPS, "time step"),
        (pd.MultiIndex.from_product([["one"], TIMES]), STEPS, "time step"),
    ],
)
def test_a_rising_index_is_the_axis(index, places, label):
    ax = picture(QUERY, pd.Series(RECORDING, index), table(30, 42))
    assert_allclose(ax.lines[0].get_xdata(), places, rtol=1e-13)
    assert_allclose(spans(ax), [places[[30, 41]]], rtol=1e-13)
    assert ax.get_xlabel() == label


def test_times_are_shown_in_their_own_zone():
    times = TIMES.tz_localize("Etc/GMT-6")
    ax = picture(QUERY, pd.Series(RECORDING, times), table(30, 42))
    assert ax.format_xdata(ax.lines[0].get_xdata()[90]).startswith("2025-01-01 01:30")
    ax.set_xlim(times[30], times[41])
    assert_allclose(ax.get_xlim(), spans(ax)[0], rtol=1e-13)


def test_a_long_recording_keeps_its_spikes_and_gaps_in_few_points(monkeypatch):
    monkeypatch.setattr(_axes, "_PIECE_VALUES", 10_000)
    query, recording = draw([2], length=300_001)
    recording[0, [123_457, -1]] = 1000, -1000
    recording[0, 200_000:210_000] = np.nan
    ax = picture(query, recording, table(5, 100_000))
    assert max(len(line.get_xdata()) for line in [*ax.lines, *ax.child_axes[-1].lines]) <= 4000
    steps, values = ax.lines[0].get_xydata().T
    assert (steps[0], steps[-1], spans(ax)) == (0, 300_000, [(5, 99_999)])
    assert np.nanmax(values) - np.nanmin(values) == pytest.approx(2000)
    assert_allclose(steps[[np.nanargmax(values), np.nanargmin(values)]], [123_457, 3e5], atol=151)
    assert_allclose(steps[np.isnan(values)][[0, -1]], [200_000, 210_000], atol=151)


@pytest.mark.parametrize(
    ("recording", "matches", "error", "message"),
    [
        (RECORDING, table(0, 12).iloc[0], TypeError, r"got Series.*iloc\[\[row\]\]"),
        (RECORDING, table(0, 12).drop(columns="stop"), ValueError, "column 'stop' of integers"),
        (RECORDING, table(0.5, 12), ValueError, "column 'start' of integers"),
        (RECORDING, table(690, 701), ValueError, "no subsequence of a recording of 700"),
        (RECORDING, table(-1, 11), ValueError, "has start -1"),
        (RECORDING, table(5, 5), ValueError, "has start 5 and stop 5"),
        (np.r_[RECORDING, np.inf], table(0, 12), ValueError, "infinity"),
        ([RECORDING] * 2, table(0, 12), ValueError, "but recording has 2"),
    ],
)
def test_a_refusal_leaves_no_figure(recording, matches, error, message):
    figures = pyplot.get_fignums()
    with pytest.raises(error, match=message):
        plot_matches(QUERY, recording, matches)
    assert pyplot.get_fignums() == figures


@both_searches
def test_without_normalising_the_close_up_shows_the_values(find):
    matches = find(QUERY, RECORDING, n_matches=3)
    ax = plot_matches(QUERY, RECORDING, matches, normalize=False, ax=Figure().gca())
    stretches = [QUERY, *(RECORDING[row.start : row.stop] for row in matches.itertuples())]
    for line, values in zip(ax.child_axes[-1].lines, stretches, strict=True):
        assert_array_equal(line.get_ydata(), values)
    assert legend(ax)[0] == "query"


def test_raw_channels_stay_apart_and_keep_the_gap_between_query_and_match():
    query = np.array([[0.0, 1, 0], [500, 502, 500]])
    ax = plot_matches(query, query + 3, table(0, 3), normalize=False, ax=Figure().gca())
    drawn = np.array([line.get_ydata() for line in ax.child_axes[-1].lines]).reshape(2, 2, 3)
    assert_allclose(drawn[1] - drawn[0], 3)
    assert drawn[:, 0].min() > drawn[:, 1].max()


def test_a_long_match_is_normalised_by_all_its_values_and_not_by_those_drawn():
    query = np.random.default_rng(0).normal(size=20_000)
    for line in picture(query, 3 * query, table(0, 20_000)).child_axes[-1].lines:
        assert line.get_ydata().max() == pytest.approx((query.max() - query.mean()) / query.std())


def test_a_stretch_that_the_search_takes_for_constant_is_drawn_flat():
    recording = np.array([0.3, 0.1 + 0.2, 0.3])
    matches = find_matches([1, 1, 1], recording)
    assert matches.distance[0] == 0
    assert_array_equal(
        picture([1, 1, 1], recording, matches).child_axes[-1].lines[1].get_ydata(), 0
    )


def test_normalize_is_a_flag():
    with pytest.raises(ValueError, match="normalize must be True or False"):
        plot_matches(QUERY, RECORDING, table(0, 12), normalize="no")
