"""STUMPY's Euclidean profile. This runs in the peers' environment."""

from __future__ import annotations

from typing import Any

import numpy as np


def stumpy_profile(given: tuple[Any, int]) -> Any:
    """Return the distances, for a recording and a length."""
    import stumpy

    return np.asarray(stumpy.stump(*given)[:, 0], dtype=np.float64)


def stumpy_separation(length: int) -> int:
    """Return the `min_separation` that excludes the starts which STUMPY does by default."""
    return -(-length // 4) + 1
