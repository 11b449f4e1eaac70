"""Pairs of signals to align, cut from the recordings."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from . import archive
from .cases import SEED, percent_radius
from .recordings import RECORDINGS, load_parts

# A case is named KIND/SOURCE/LENGTH, or KIND/SOURCE/LENGTH/PERCENT%. The length is that of `a`.
KINDS = ("related", "unrelated")
SOURCES = (*RECORDINGS, "CricketXYZ", "Stacked12")
PATHS = [f"{kind}/{source}/6000" for kind in KINDS for source in SOURCES]
SHORT_PATHS = [
    f"unrelated/{source}/{length}{window}"
    for source in ("ECG", "CricketXYZ")
    for length in (24, 150, 1000)
    for window in ("", "/5%")
]


class Pair(NamedTuple):
    """Two arrays of (channels, time), and a radius."""

    a: Any
    b: Any
    radius: int | None = None

    def cut(self, length: int) -> Pair:
        """Return the beginnings of both."""
        return self._replace(a=self.a[:, :length].copy(), b=self.b[:, :length].copy())


def load_pair(name: str, share: float = 2 / 3) -> Pair:
    """Load a case, whose `b` has that share of the length. With a window, the lengths are equal.

    A related `b` is a smoothly warped copy of `a`, with noise of a tenth of each channel's
    deviation. An unrelated one is the next part of the recording.
    """
    kind, source, steps, *window = name.split("/")
    n = int(steps)
    m = n if window else round(share * n)
    signal = _load_channels(source, n if kind == "related" else n + m)
    a, b = signal[:, :n].copy(), signal[:, n:].copy()
    if kind == "related":
        phase = np.linspace(0, 1, m)
        times = (n - 1) * (phase + 0.4 * np.sin(6 * np.pi * phase) / (6 * np.pi))
        b = np.array([np.interp(times, np.arange(n), channel) for channel in a])
        b += 0.1 * a.std(axis=1, keepdims=True) * np.random.default_rng(SEED).normal(size=b.shape)
    return Pair(a, b, percent_radius(int(window[0].removesuffix("%")), [a]) if window else None)


def _load_channels(source: str, length: int) -> Any:
    if source == "CricketXYZ":
        return np.array([archive.load(f"Cricket{axis}")[0].ravel()[:length] for axis in "XYZ"])
    if not source.startswith("Stacked"):
        return np.concatenate(load_parts(source))[None, :length]
    # Three parts of each recording, on one scale. Any more channels are random mixtures of those.
    parts = np.vstack([load_parts(name)[0][: 3 * length].reshape(3, -1) for name in RECORDINGS])
    parts /= parts.std(axis=1, keepdims=True)
    n_more = int(source.removeprefix("Stacked")) - len(parts)
    mixtures = np.random.default_rng(SEED).normal(0, len(parts) ** -0.5, (n_more, len(parts)))
    return np.vstack([parts, mixtures @ parts])
