"""Exact, fast classification, clustering, alignment and pattern search under DTW."""

from . import (
    alignment,
    cluster,
    datasets,
    distance,
    measures,
    model_selection,
    neighbors,
    plot,
    preprocessing,
    ridge,
    subsequence,
)
from ._show_versions import show_versions
from ._utils import AxisOrderWarning
from ._version import __version__
from .cluster import KMeansDTW, KMedoidsDTW, NearestCentroidDTW
from .model_selection import KNeighborsDTWClassifierCV
from .neighbors import (
    KNeighborsDTWClassifier,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
    NearestNeighborsDTW,
)
from .ridge import NystroemDTW, RidgeDTWClassifier, RidgeDTWRegressor

__all__ = [
    "AxisOrderWarning",
    "KMeansDTW",
    "KMedoidsDTW",
    "KNeighborsDTWClassifier",
    "KNeighborsDTWClassifierCV",
    "KNeighborsDTWRegressor",
    "KNeighborsDTWTransformer",
    "NearestCentroidDTW",
    "NearestNeighborsDTW",
    "NystroemDTW",
    "RidgeDTWClassifier",
    "RidgeDTWRegressor",
    "__version__",
    "alignment",
    "cluster",
    "datasets",
    "distance",
    "measures",
    "model_selection",
    "neighbors",
    "plot",
    "preprocessing",
    "ridge",
    "show_versions",
    "subsequence",
]
