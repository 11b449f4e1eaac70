"""The nearest-neighbour estimators."""

from ._classifier import KNeighborsDTWClassifier
from ._regressor import KNeighborsDTWRegressor
from ._transformer import KNeighborsDTWTransformer
from ._unsupervised import NearestNeighborsDTW

__all__ = [
    "KNeighborsDTWClassifier",
    "KNeighborsDTWRegressor",
    "KNeighborsDTWTransformer",
    "NearestNeighborsDTW",
]
