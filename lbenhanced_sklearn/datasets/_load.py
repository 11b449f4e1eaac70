"""Read a file of series."""

from __future__ import annotations

import os
from typing import Any

import numpy as np
from numpy.typing import NDArray


def load_series(path: str | os.PathLike[str]) -> tuple[NDArray[np.float64], NDArray[Any] | None]:
    """Read a UCR ``.tsv`` file: one series a row, after its label."""
    table = np.loadtxt(path, ndmin=2)
    labels = table[:, 0].copy()
    if (labels == np.round(labels)).all():
        return table[:, 1:].copy(), labels.astype(np.int64)
    return table[:, 1:].copy(), labels
