"""What is measured: the data sets, their radii, and the seeded sample of queries."""

from __future__ import annotations

import functools
import math
import re
from typing import Any, NamedTuple

import numpy as np

from . import archive
from .environment import UsageError
from .metrics import DTW, Metric

SEED = 0


def _names(**windows: str) -> list[str]:
    return [f"{name}/{window}" for name in windows for window in windows[name].split()]


# A case is named SET/WINDOW, where the window is a radius, a percentage or "none".
SUITE = _names(
    Adiac="6 17 none",
    CricketX="30 none",
    ECG5000="2 14 none",
    FaceAll="4 13 none",
    FiftyWords="17 27 none",
    ElectricDevices="9 14 none",
    FordA="5 50",
    EthanolLevel="18 175",
)
SHAPES = _names(
    GesturePebbleZ1="10% none",
    AllGestureWiimoteX="10% none",
    BasicMotions="10% none",
    JapaneseVowels="10% none",
)
GENERAL = _names(
    Chinatown="2",
    ECGFiveDays="1",
    Coffee="3",
    FaceFour="7",
    BeetleFly="10%",
    CBF="none",
    ArrowHead="none",
    CinCECGTorso="1%",
    ChlorineConcentration="0",
    DistalPhalanxOutlineCorrect="1",
    FreezerRegularTrain="3",
    Fish="4%",
    Computers="10%",
    Crop="10%",
)
NOISY = _names(FordA="1% 2% 3% 4% 5% 10%", FordB="1% 2% 3% 4% 5% 10%")
SMOOTH = _names(
    EthanolLevel="none",
    EOGHorizontalSignal="none",
    EOGVerticalSignal="none",
    FiftyWords="none",
    CinCECGTorso="none",
)
CHANNELS = _names(JapaneseVowels="10%", BasicMotions="10%", CricketXYZ="10%", Walks1000x13="10%")
LARGE = _names(ElectricDevices="14 none", FordA="5 50", EthanolLevel="175")


class Case(NamedTuple):
    """A training set, the test series in a seeded order, a radius and a measure."""

    X: Any
    y: Any
    queries: Any
    radius: int | None
    metric: Metric = DTW


def select(names: list[str], only: list[str] | None) -> list[str]:
    """Keep the cases that ``only`` names, in whole or by parts between slashes."""
    kept: set[str] = set()
    for wanted in only or names:
        matches = {name for name in names if f"/{wanted}/" in f"/{name}/"}
        if not matches:
            raise UsageError(
                f"--only {wanted!r} matches no case. The cases are {', '.join(names)}."
            )
        kept |= matches
    return [name for name in names if name in kept]


def load_case(name: str) -> Case:
    """Load ``SET/WINDOW``. Any prefix of its queries is a random sample of the test set."""
    dataset, window = name.split("/")
    X, y, queries = _load_shuffled(dataset)
    if window.endswith("%"):
        return Case(X, y, queries, percent_radius(int(window[:-1]), X))
    return Case(X, y, queries, None if window == "none" else int(window))


@functools.lru_cache(maxsize=1)
def _load_shuffled(dataset: str) -> tuple[Any, Any, Any]:
    if dataset == "Generated1000":
        from lbenhanced_sklearn.datasets import make_cbf

        X, y = make_cbf(101, length=1000, random_state=SEED)
        return X[:1], y[:1], X[1:]
    if size := re.fullmatch(r"Walks(\d+)(?:x(\d+))?", dataset):
        count, channels = int(size[1]), int(size[2] or 1)
        X, queries = (walks(n, channels, seed) for seed, n in enumerate([count, 256], SEED))
        return X, np.arange(count) % 2, queries
    if dataset == "CricketXYZ":
        trains, labels, tests, _ = zip(*(archive.load(f"Cricket{a}") for a in "XYZ"), strict=True)
        X, y, test = np.stack(trains, axis=1), labels[0], np.stack(tests, axis=1)
    else:
        X, y, test, _ = archive.load(dataset)
    order = np.random.default_rng(SEED).permutation(len(test))
    return X, y, [test[i] for i in order] if isinstance(test, list) else test[order]


def walks(count: int, channels: int = 1, seed: int = SEED, length: int = 128) -> Any:
    """Return z-normalised random walks, of shape (count, length) or (count, channels, length)."""
    X = np.random.default_rng(seed).normal(size=(count, channels, length))
    np.cumsum(X, axis=-1, out=X)
    X -= X.mean(axis=-1, keepdims=True)
    X /= np.sqrt(np.einsum("ijk,ijk->ij", X, X) / length)[..., None]
    return X[:, 0] if channels == 1 else X


def unpadded(X: Any) -> list[Any]:
    """Return each series, 1-D or (channels, time), without its trailing NaN."""
    lengths = (np.count_nonzero(~np.isnan(np.atleast_2d(series)[0])) for series in X)
    return [series[..., :length] for series, length in zip(X, lengths, strict=True)]


def percent_radius(percent: int, X: Any) -> int:
    """Return the radius that is ``percent`` of the longest series, rounded up."""
    return math.ceil(percent * max(series.shape[-1] for series in unpadded(X)) / 100)
