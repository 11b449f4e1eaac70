"""Exact, fast nearest neighbours, clustering and pattern search under Dynamic Time Warping."""

from . import (
    cluster,
    datasets,
    distance,
    measures,
    model_selection,
    neighbors,
    plot,
    preprocessing,
    subsequence,
)
from ._show_versions import show_versions
from ._utils import AxisOrderWarning
from ._version import __version__
from .cluster import KMeansDTW, NearestCentroidDTW
from .model_selection import KNeighborsDTWClassifierCV
from .neighbors import (
    KNeighborsDTWClassifier,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
    NearestNeighborsDTW,
)

__all__ = [
    "AxisOrderWarning",
    "KMeansDTW",
    "KNeighborsDTWClassifier",
    "KNeighborsDTWClassifierCV",
    "KNeighborsDTWRegressor",
    "KNeighborsDTWTransformer",
    "NearestCentroidDTW",
    "NearestNeighborsDTW",
    "__version__",
    "cluster",
    "datasets",
    "distance",
    "measures",
    "model_selection",
    "neighbors",
    "plot",
    "preprocessing",
    "show_versions",
    "subsequence",
]
