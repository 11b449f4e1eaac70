"""
Move annotations from one take to another
=========================================

Two takes of a piece of music differ in tempo and in loudness. Each is a *chromagram*: the energy of
the twelve pitch classes, twenty times a second. The sections of the first take are annotated.
Cosine costs compare the harmony and ignore the loudness, and ``locate`` then moves each annotation
to the second take.
"""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from lbenhanced_sklearn.alignment import align
from lbenhanced_sklearn.plot import plot_path

rng = np.random.default_rng(0)
roots = np.cumsum(rng.choice([2, 5, 7, 9], 64)) % 12  # A chord for each bar.
sections = {"intro": 0, "verse": 8, "chorus": 24, "bridge": 40, "ending": 54}


def play(frames_in_bar, loudness):
    """Return a take's chromagram, and the frame at which each of its bars begins."""
    chords = np.zeros((12, len(roots)))
    for interval in (0, 4, 7):
        chords[(roots + interval) % 12, np.arange(len(roots))] = loudness
    chroma = np.repeat(chords, frames_in_bar, axis=1)
    chroma += 0.4 * chroma.max(axis=0) * rng.random(chroma.shape)
    return chroma, np.cumsum(frames_in_bar) - frames_in_bar


bars = np.arange(len(roots))
studio, studio_bars = play(np.full(len(bars), 40), 1.0)
live, live_bars = play((34 + 16 * np.sin(bars / 7)).astype(int), 0.6 + bars / 25)

alignment = align(studio, live, cost="cosine")
annotated = pd.Series({name: studio_bars[bar] for name, bar in sections.items()})
moved = alignment.locate(annotated, onto="b")
truth = live_bars[list(sections.values())]
print(pd.DataFrame({"studio": annotated, "live, found": moved, "live, true": truth}))

table = plot_path(alignment, studio, live).axes[0]
table.plot(moved, annotated, "o", color="C3")
for name in sections:
    table.annotate(name, (moved[name], annotated[name]), (20, 2), textcoords="offset points")
plt.show()
