"""The picture of a recording over its profile, read back from its artists."""

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib import dates, pyplot
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn.plot import plot_profile
from lbenhanced_sklearn.subsequence import find_discords, find_motifs, matrix_profile
from tests.plot.test_matches import RECORDING, TIMES, legend, spans

matplotlib.use("Agg")

PROFILE = matrix_profile(RECORDING, 12)
DISCORDS = find_discords(RECORDING, 12, n_discords=2)
MOTIFS = find_motifs(RECORDING, 12)


def picture(recording, profile, length=12, **marks):
    above, below = plot_profile(recording, profile, length, axes=Figure().subplots(2), **marks)
    above.figure.draw_without_rendering()
    return above, below


def test_the_lines_and_the_marks_are_where_they_belong():
    above, below = picture(RECORDING, PROFILE, discords=DISCORDS, motifs=MOTIFS)
    assert_array_equal(above.lines[0].get_ydata(), RECORDING)
    assert_array_equal(below.lines[0].get_xydata().T, [PROFILE.index, PROFILE["distance"]])
    starts = [*DISCORDS["start"], MOTIFS["start"][0], MOTIFS["neighbor"][0]]
    assert spans(above) == [(start, start + 11) for start in starts]
    assert [(text.get_text(), *text.xy) for text in below.texts] == [
        (name, start, PROFILE["distance"][start])
        for name, start in zip("0100", starts, strict=True)
    ]
    assert legend(below) == ["discord", "motif"]
    assert above.get_xlim() == below.get_xlim()


def test_both_follow_a_pandas_index():
    frame = pd.DataFrame({"$x": RECORDING, "_y": RECORDING[::-1]}, TIMES)
    above, below = picture(frame, matrix_profile(frame, 12))
    assert [label.get_text() for label in above.get_yticklabels()] == ["$x", "_y"]
    assert_allclose(below.lines[0].get_xdata(), dates.date2num(TIMES[:689]))
    assert below.get_xlabel() == "when"


def test_a_long_profile_keeps_its_peak_and_its_gaps():
    distances = np.ones(49_989)
    distances[20_000], distances[30_000:31_000] = 7, np.nan
    below = picture(np.zeros(50_000), pd.DataFrame({"distance": distances}))[1]
    heights = below.lines[0].get_ydata()
    assert (len(heights) <= 4000, np.nanmax(heights), np.isnan(heights).any()) == (True, 7, True)


def test_nothing_found_draws_no_mark():
    gaps = np.full(50, np.nan)
    above, _ = picture(gaps, matrix_profile(gaps, 12), discords=find_discords(gaps, 12))
    assert spans(above) == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"length": 13}, "profile has 689 rows, but .* 688 subsequences"),
        ({"profile": PROFILE["distance"]}, "profile must be a DataFrame, as from matrix_profile"),
        ({"discords": PROFILE}, "discords needs one column 'start'"),
        ({"discords": DISCORDS.assign(start=-1)}, "Row 0 of discords has start -1"),
        ({"discords": find_discords(RECORDING, 20)}, "length 20, but length is 12"),
        ({"motifs": MOTIFS.assign(neighbor=695)}, "neighbours in motifs has start 695"),
        ({"axes": Figure().gca()}, "axes must be two"),
        ({"axes": [1, 2]}, "Each of axes must be"),
    ],
)
def test_bad_input_is_named_and_leaves_no_figure(changes, message):
    before = pyplot.get_fignums()
    with pytest.raises((ValueError, TypeError), match=message):
        plot_profile(**{"recording": RECORDING, "profile": PROFILE, "length": 12} | changes)
    assert pyplot.get_fignums() == before
