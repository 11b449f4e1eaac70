"""
Count cycles of varying length
==============================

A walker's pace drifts, so that one stride takes up to twice as long as another. Given one stride as
a template, ``find_stretched_matches`` finds each, and passes over a pause. ``max_overlap`` lets a
stride begin where the last one ends, and ``max_stretch`` keeps each between half and twice the
template's length.
"""

import matplotlib.pyplot as plt
import numpy as np

from lbenhanced_sklearn.plot import plot_matches
from lbenhanced_sklearn.subsequence import find_stretched_matches

rng = np.random.default_rng(0)


def stride(n_samples):
    phase = np.linspace(0, 2 * np.pi, n_samples)
    return np.sin(phase) + 0.6 * np.sin(2 * phase)


lengths = (105 + 35 * np.sin(np.arange(20) / 2.5)).astype(int)
strides = [stride(length) for length in lengths]
walk = np.concatenate([*strides[:12], np.zeros(300), *strides[12:]])
walk += rng.normal(0, 0.1, len(walk))

template = stride(100)
found = find_stretched_matches(template, walk, max_distance=2.5, max_stretch=2, max_overlap=0.2)
print(f"{len(found)} strides found, of {len(lengths)}")

_, (top, bottom) = plt.subplots(2, figsize=(8, 6), height_ratios=[2, 1], layout="constrained")
plot_matches(template, walk, found, normalize=False, ax=top)
starts = np.cumsum(lengths) - lengths + 300 * (np.arange(20) >= 12)
bottom.plot(starts, lengths, "_", color="0.5", markersize=14, label="true")
bottom.plot(found["start"], found["stop"] - found["start"], "o", label="found")
bottom.set(xlim=top.get_xlim(), xlabel="time step", ylabel="length of the stride")
bottom.legend()
plt.show()
