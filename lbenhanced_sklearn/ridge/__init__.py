"""Kernel ridge on elastic distances: features for any model, a classifier and a regressor."""

from ._classifier import RidgeDTWClassifier
from ._nystroem import NystroemDTW
from ._regressor import RidgeDTWRegressor

__all__ = ["NystroemDTW", "RidgeDTWClassifier", "RidgeDTWRegressor"]

# A pickle names a class by its module. Naming this one leaves the private modules free to move.
for _name in __all__:
    globals()[_name].__module__ = __name__
