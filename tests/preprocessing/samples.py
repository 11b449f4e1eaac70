"""The transformers, and series with gaps to try them on."""

import numpy as np
import pandas as pd
import pytest
from numpy import nan

from lbenhanced_sklearn.preprocessing import (
    ChannelScaler,
    Derivative,
    GapInterpolator,
    SeriesResampler,
    SeriesScaler,
    StepNormalizer,
)

HUGE = np.finfo(float).max

SAME_FORM = [SeriesScaler, GapInterpolator, ChannelScaler, StepNormalizer]
TRANSFORMERS = [*SAME_FORM, SeriesResampler, Derivative]
every = pytest.mark.parametrize("transformer", TRANSFORMERS)


def gappy_series(n_channels, seed=0):
    """Series of many lengths in which every channel has a value, and some channel ends each."""
    rng = np.random.default_rng(seed)
    cases = []
    for length in rng.integers(1, 30, size=40):
        gaps = rng.random((n_channels, length)) < 0.4
        gaps[np.arange(n_channels), rng.integers(length, size=n_channels)] = False
        gaps[rng.integers(n_channels), -1] = False
        cases.append(np.where(gaps, nan, rng.normal(5, 3, size=gaps.shape)))
    return cases


def pad(cases):
    return np.array([np.pad(s, [(0, 0), (0, 32 - s.shape[1])], constant_values=nan) for s in cases])


def to_long(cases):
    return pd.concat({i: pd.DataFrame(s.T, columns=["x", "y"]) for i, s in enumerate(cases)})
