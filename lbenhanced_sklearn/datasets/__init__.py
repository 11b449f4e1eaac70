"""Read time series from files, or generate them."""

from ._cbf import make_cbf
from ._load import load_series

__all__ = ["load_series", "make_cbf"]
