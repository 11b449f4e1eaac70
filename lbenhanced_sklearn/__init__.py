"""Exact, fast nearest neighbours under Dynamic Time Warping."""

from . import datasets, distance, measures, model_selection, neighbors, plot, preprocessing
from ._show_versions import show_versions
from ._version import __version__
from ._warnings import AxisOrderWarning
from .model_selection import KNeighborsDTWClassifierCV
from .neighbors import (
    KNeighborsDTWClassifier,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
    NearestNeighborsDTW,
)

__all__ = [
    "AxisOrderWarning",
    "KNeighborsDTWClassifier",
    "KNeighborsDTWClassifierCV",
    "KNeighborsDTWRegressor",
    "KNeighborsDTWTransformer",
    "NearestNeighborsDTW",
    "__version__",
    "datasets",
    "distance",
    "measures",
    "model_selection",
    "neighbors",
    "plot",
    "preprocessing",
    "show_versions",
]
