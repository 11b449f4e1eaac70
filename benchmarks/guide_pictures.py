"""Redraw the guide's pictures that need no timing: the examples', and the electrocardiogram."""

from __future__ import annotations

import runpy
from typing import Any
from unittest import mock

import numpy as np
from matplotlib import pyplot
from matplotlib.figure import Figure

from lbenhanced_sklearn.subsequence import find_discords, find_motifs

from .harness import archive, environment
from .picture import save

# Each picture is the last figure of an example, or the one that is numbered.
EXAMPLES = {
    "anomalies": "plot_anomalies",
    "clusters": "plot_clustering",
    "hierarchy": "plot_hierarchy:0",
    "matches": "plot_matches",
    "measures": "plot_measures",
    "path": "plot_annotations",
    "windows": "plot_window_selection",
}
_SAMPLES_PER_SECOND = 360


def draw_example(name: str) -> Figure:
    """Run a script of the gallery, and return one of its figures."""
    script, _, number = name.partition(":")
    pyplot.close("all")
    with mock.patch.object(pyplot, "show"):
        runpy.run_path(str(environment.ROOT / "examples" / f"{script}.py"))
    return pyplot.figure(pyplot.get_fignums()[int(number or -1)])


def draw_discords_and_motifs(signal: Any, length: int = _SAMPLES_PER_SECOND) -> Figure:
    """Return close-ups of the top four discords, and of both halves of the top two motifs."""
    discords = find_discords(signal, length, n_discords=4, window=0.05, n_jobs=-1)
    motifs = find_motifs(signal, length, n_motifs=2, window=0.05, n_jobs=-1)
    spans = [(f"discord {row}", start, "C3") for row, start in enumerate(discords["start"])]
    for row, pair in enumerate(motifs[["start", "neighbor"]].to_numpy()):
        spans += [(f"motif {row}", start, "C0") for start in pair]
    figure = Figure((10, 4), layout="constrained")
    seconds = np.arange(len(signal)) / _SAMPLES_PER_SECOND
    for ax, (title, start, color) in zip(figure.subplots(2, 4).flat, spans, strict=False):
        around, inside = (
            slice(max(start - 2 * length, 0), start + 3 * length),
            slice(start, start + length),
        )
        ax.plot(seconds[around], signal[around], color="0.55", linewidth=0.7)
        ax.plot(seconds[inside], signal[inside], color=color, linewidth=1)
        ax.set_title(title, fontsize=10)
    figure.supxlabel("seconds", fontsize=10)
    figure.supylabel("mV", fontsize=10)
    return figure


if __name__ == "__main__":
    pyplot.switch_backend("agg")
    folder = environment.ROOT / "docs" / "figures"
    for picture, example in EXAMPLES.items():
        save(draw_example(example), folder / f"{picture}.png")
    save(draw_discords_and_motifs(archive.electrocardiogram()), folder / "ecg.png")
