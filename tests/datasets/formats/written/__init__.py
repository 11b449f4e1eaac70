"""Files that aeon's and sktime's writers made of the values below. `write.py` makes them again."""

from typing import Any, NamedTuple

import numpy as np

ONE = np.array([[[0.1, -2.5, 3e-07]], [[4.0, 1 / 3, 6e20]], [[7.0, 0.0, -9.25]]])
TWO = np.concatenate([ONE, ONE[::-1] + 1], axis=1)
GAPS = np.where(np.eye(3, dtype=bool)[:, None], np.nan, TWO)
UNEQUAL = [TWO[0], TWO[1, :, :1], TWO[2, :, :2]]

WORDS = ["walk", "run", "walk"]
TARGETS = [0.5, 1.25, -3e-05]


class Written(NamedTuple):
    """What a writer was given."""

    writer: str
    X: Any
    y: Any = None
    options: Any = None


def _for_both(name, X, y=None):
    sktime = "sktime_dataframe" if isinstance(X, list) else "sktime_ndarray"
    return {f"aeon_{name}": Written("aeon", X, y), f"sktime_{name}": Written(sktime, X, y)}


_NO_LABELS_YET = {"class_label": ["a", "b"]}

FILES = {
    **_for_both("words", ONE, WORDS),
    **_for_both("channels", TWO, [1, -1, 1]),
    **_for_both("unlabelled", ONE),
    **_for_both("unlabelled_channels", TWO),
    **_for_both("gaps", GAPS, WORDS),
    **_for_both("unequal", UNEQUAL, WORDS),
    **_for_both("spaces", TWO, ["sit down", "stand up", "sit"]),
    **_for_both("colons", TWO, ["1:2", "2", "12:30, am"]),
    **_for_both("symbols", ONE, ["?", "#", "NaN"]),
    **_for_both("targets", ONE, TARGETS),
    "aeon_unlabelled_unequal": Written("aeon", UNEQUAL),
    "sktime_booleans": Written("sktime_ndarray", ONE > 1, WORDS),
    "aeon_comment": Written("aeon", ONE, WORDS, {"header": "@data, then 1,2:a. " * 6}),
    "sktime_panel": Written("sktime_panel", TWO, WORDS, {"header": "Made up"}),
    "sktime_length": Written(
        "sktime_ndarray", TWO, None, {"equal_length": True, "series_length": 3}
    ),
    "sktime_no_labels_yet": Written("sktime_ndarray", TWO, None, _NO_LABELS_YET),
    "sktime_question_marks": Written(
        "sktime_ndarray", GAPS, None, {"missing_values": "?", **_NO_LABELS_YET}
    ),
    "sktime_empty_gaps": Written(
        "sktime_ndarray", GAPS[:, :1], None, {"missing_values": "", **_NO_LABELS_YET}
    ),
}
