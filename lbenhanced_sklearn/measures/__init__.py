"""Elastic distance measures, to call or to pass as `metric`.

A measure gives each step of a warping path a cost, and takes the path with the least total. The
distance is the square root of that total under squared costs, and the total itself under absolute
ones.
"""

# Names outside `__all__` are for the packages above.
from ._adtw import ADTW
from ._arguments import read_pair, read_sets
from ._base import Measure
from ._dtw import DTW
from ._matrix import bound_matrix, check_matrix_size, count_cells, distance_matrix
from ._msm import MSM
from ._paths import (
    MAX_PATH_CELLS,
    AllowedCells,
    Rules,
    check_alignment_size,
    check_path_size,
    open_table,
)
from ._resolve import GRIDS, MEASURES, Metric, check_length, check_nested_parameter, resolve_measure
from ._settings import SQUARED_DTW, MeasureRecord, Settings
from ._twe import TWE
from ._wdtw import WDTW

__all__ = ["ADTW", "DTW", "MSM", "TWE", "WDTW"]

# A pickle names a class by its module. Naming this one leaves the private modules free to move.
for _name in __all__:
    globals()[_name].__module__ = __name__
