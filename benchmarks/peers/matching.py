"""The peers' searches in a long recording. These run in the peers' environment."""

from __future__ import annotations

from typing import NamedTuple

from ..harness.recordings import Search
from .ways import share


class Match(NamedTuple):
    """The best match, as this package states it."""

    start: int
    stop: int
    distance: float


def wildboar_match(search: Search) -> Match:
    """The UCR Suite's search among z-normalised stretches."""
    from wildboar.distance import pairwise_subsequence_distance

    query, recording, radius = search
    distance, start = pairwise_subsequence_distance(
        query,
        recording,
        metric="scaled_dtw",
        metric_params={"r": share(radius, 0.5, len(query))},
        return_index=True,
    )
    return Match(int(start), int(start) + len(query), float(distance))


def _tslearn_stretched(search: Search) -> Match:
    from tslearn.metrics import dtw_subsequence_path

    path, distance = dtw_subsequence_path(search.query, search.recording)
    return Match(int(path[0][1]), int(path[-1][1]) + 1, float(distance))


def _dtaidistance_stretched(search: Search) -> Match:
    from dtaidistance.subsequence.dtw import subsequence_alignment

    alignment = subsequence_alignment(search.query, search.recording, penalty=0, use_c=True)
    match = alignment.best_match(minlength=1)
    first, last = match.segment
    return Match(int(first), int(last) + 1, float(match.distance))


STRETCHED = {"tslearn": _tslearn_stretched, "dtaidistance": _dtaidistance_stretched}
