"""Twelve series, each (channels, time), in the forms that the estimators take."""

import numpy as np
import pandas as pd

# Not in sorted order, so that neither sorting nor looking up by label goes unnoticed.
CASES = [7, 2, 9, 0, 11, 4, 1, 8, 3, 10, 6, 5]


def wide(series):
    return pd.DataFrame([pd.Series(own[0]) for own in series], index=CASES).add_prefix("t")


def nested(series):
    return pd.DataFrame([[*map(pd.Series, own)] for own in series], index=CASES)


def long(series):
    frames = [pd.DataFrame(own.T).add_prefix("channel") for own in series]
    frame = pd.concat(frames, keys=CASES, names=["case", "time"])
    # The cases interleaved, as a logger writes them.
    return frame.iloc[np.argsort(frame.index.get_level_values("time"), kind="stable")]


FORMS = {
    "wide": ("equal", wide),
    "wide, padded": ("unequal", wide),
    "wide, nullable": ("unequal", lambda series: wide(series).astype("Float64")),
    "wide, Arrow": ("unequal", lambda series: wide(series).astype("float64[pyarrow]")),
    "nested": ("unequal channels", nested),
    "nested Series": ("unequal", lambda series: nested(series)[0]),
    "long": ("unequal channels", long),
    "long Series": ("unequal", lambda series: long(series)["channel0"]),
}
