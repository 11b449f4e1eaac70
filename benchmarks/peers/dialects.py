"""Which measures each peer has, and its words for their parameters."""

from __future__ import annotations

from typing import Any

from ..harness.metrics import Metric


class Unsupported(Exception):
    """The peer has no such way for this measure, or for this shape of data."""


# For each peer and measure, the peer's name for each of our parameters.
_NAMES: dict[str, dict[str, dict[str, str]]] = {
    "aeon": {
        "dtw": {},
        "adtw": {"penalty": "warp_penalty"},
        "wdtw": {"steepness": "g"},
        "msm": {"penalty": "c"},
        "twe": {"stiffness": "nu", "penalty": "lmbda"},
    },
    "wildboar": {
        "dtw": {},
        "adtw": {"penalty": "p"},
        "wdtw": {"steepness": "g"},
        "msm": {"penalty": "c"},
        "twe": {"stiffness": "stiffness", "penalty": "penalty"},
    },
    "tsdistances": {
        "dtw": {},
        "adtw": {"penalty": "warp_penalty"},
        "wdtw": {"steepness": "g"},
        "msm": {},  # Its penalty is always 1, so its way scales the series.
        "twe": {"stiffness": "stiffness", "penalty": "penalty"},
    },
    "dtaidistance": {"dtw": {}, "absolute_dtw": {}, "adtw": {"penalty": "penalty"}},
    "tslearn": {"dtw": {}, "absolute_dtw": {}},
}


def arguments(peer: str, metric: Metric) -> dict[str, Any]:
    """Return the keyword arguments that give a peer the measure's parameters."""
    if metric.name not in _NAMES[peer]:
        raise Unsupported
    if peer == "dtaidistance" and metric.name == "absolute_dtw":
        return {"inner_dist": "euclidean"}
    power = 0.5 if peer == "dtaidistance" else 1.0  # It squares its penalty.
    names = _NAMES[peer][metric.name]
    return {theirs: float(metric.parameters[ours]) ** power for ours, theirs in names.items()}
