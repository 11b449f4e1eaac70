"""DTW, its envelopes and its lower bounds.

Every distance and bound of DTW is the square root of a sum of squares, so all share one scale.
:mod:`lbenhanced_sklearn.measures` has the other measures.
"""

from ._bounds import (
    lb_bands,
    lb_enhanced,
    lb_improved,
    lb_keogh,
    lb_kim,
    lb_new,
    lb_petitjean,
    lb_webb,
    lb_yi,
)
from ._dtw import dtw, dtw_path, envelope
from ._pairwise import pairwise_dtw, pairwise_lower_bound

__all__ = [
    "dtw",
    "dtw_path",
    "envelope",
    "lb_bands",
    "lb_enhanced",
    "lb_improved",
    "lb_keogh",
    "lb_kim",
    "lb_new",
    "lb_petitjean",
    "lb_webb",
    "lb_yi",
    "pairwise_dtw",
    "pairwise_lower_bound",
]
