"""The nearest-neighbour estimators. Names outside `__all__` are for the packages above."""

from ._base import DTWNeighborsBase
from ._classifier import KNeighborsDTWClassifier, SeriesClassifierMixin, VotingDTWNeighbors
from ._regressor import KNeighborsDTWRegressor, SeriesRegressorMixin
from ._targets import accuracy, read_labels, read_single_labels, read_targets
from ._transformer import KNeighborsDTWTransformer
from ._unsupervised import NearestNeighborsDTW
from ._voting import Weights, check_weights, elect, uses_distances, vote, weigh

__all__ = [
    "KNeighborsDTWClassifier",
    "KNeighborsDTWRegressor",
    "KNeighborsDTWTransformer",
    "NearestNeighborsDTW",
]
