"""The classifier on a Dask cluster. It needs the `dask` extra."""

try:
    import dask.array
    import dask.distributed
except ImportError as error:
    raise ImportError(
        "lbenhanced_sklearn.distributed needs Dask. Install it with "
        "`pip install 'dask[array,distributed]'`, or install this package with its `dask` extra."
    ) from error

from ._classifier import DaskKNeighborsDTWClassifier

__all__ = ["DaskKNeighborsDTWClassifier"]
