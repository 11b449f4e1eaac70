"""Clustering and averaging series, under any measure."""

from ._barycenter import barycenter
from ._centres import CentresBase as CentresBase
from ._kmeans import KMeansDTW
from ._kmedoids import KMedoidsDTW
from ._linkage import linkage
from ._nearest_centroid import NearestCentroidDTW
from ._silhouette import silhouette_samples, silhouette_score

__all__ = [
    "KMeansDTW",
    "KMedoidsDTW",
    "NearestCentroidDTW",
    "barycenter",
    "linkage",
    "silhouette_samples",
    "silhouette_score",
]

# A pickle names a class by its module. Naming this one leaves the private modules free to move.
KMeansDTW.__module__ = KMedoidsDTW.__module__ = NearestCentroidDTW.__module__ = __name__
