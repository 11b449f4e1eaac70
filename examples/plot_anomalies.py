"""
Find the odd beat
=================

Each of these generated beats has its waves a little early or late, and one has its last wave
lowered. Under the Euclidean distance, unusual timing looks as odd as an unusual shape. DTW forgives
the timing, so the odd beat stands out. ``window=0`` is the Euclidean distance.
"""

import matplotlib.pyplot as plt
import numpy as np

from lbenhanced_sklearn.plot import plot_profile
from lbenhanced_sklearn.subsequence import find_discords, find_motifs, matrix_profile

LENGTH, N_BEATS, ODD = 100, 30, 19
ODD_WAVE = ODD * LENGTH + 70


def make_beats(seed):
    rng, time = np.random.default_rng(seed), np.arange(LENGTH * N_BEATS)
    recording = rng.normal(0, 0.01, len(time))
    for beat in range(N_BEATS):
        waves = [(20, 3, 0.25), (40, 1.5, 1), (70, 5, 0.1 if beat == ODD else 0.4)]
        for place, width, height in waves:
            middle = beat * LENGTH + place + rng.normal(0, 2.5)
            recording += height * np.exp(-0.5 * ((time - middle) / width) ** 2)
    return recording


recording = make_beats(seed=0)
_, axes = plt.subplots(4, figsize=(8, 7), sharex=True, layout="constrained")
for name, window, pair in (("Euclidean", 0, axes[:2]), ("DTW", 0.1, axes[2:])):
    discords = find_discords(recording, LENGTH, n_discords=2, window=window)
    motifs = find_motifs(recording, LENGTH, window=window)
    profile = matrix_profile(recording, LENGTH, window=window)
    above, _ = plot_profile(recording, profile, LENGTH, discords=discords, motifs=motifs, axes=pair)
    above.set_title(f"{name}: the odd wave is near {ODD_WAVE}")
    tops = [find_discords(make_beats(seed), LENGTH, window=window).iloc[0] for seed in range(50)]
    n_right = sum(top["start"] <= ODD_WAVE < top["stop"] for top in tops)
    print(f"{name}: the top discord holds the odd wave in {n_right} of 50 recordings")
plt.show()
