"""Elastic distance measures, to call or to pass as `metric`.

A measure prices the steps of a warping path, and takes the path with the least total. The distance
is the square root of that total under squared costs, and the total itself under absolute ones.
"""

from ._adtw import ADTW
from ._dtw import DTW
from ._msm import MSM
from ._twe import TWE
from ._wdtw import WDTW

__all__ = ["ADTW", "DTW", "MSM", "TWE", "WDTW"]

# A pickle names a class by its module. Naming this one leaves the private modules free to move.
for _name in __all__:
    globals()[_name].__module__ = __name__
