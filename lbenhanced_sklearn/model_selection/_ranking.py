"""Comparing mean scores."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

# Equal scores that were summed in another order differ by less than this, relatively.
_ROUNDING = 1e-12
# The way out, wherever a fold is too small for its scorer.
MORE_CASES = (
    'cv="pooled", which scores all leave-one-out predictions at once, or larger folds such as cv=5'
)


def rank(scores: NDArray[np.float64]) -> NDArray[np.int32]:
    """Rank from 1, the highest score. Ties share their best rank, and NaN comes last."""
    if np.isnan(scores).all():
        raise ValueError(
            "Every candidate scored NaN. Check that the scorer suits the test folds: some, such "
            "as roc_auc, need more than the one case that leave-one-out gives them. For those, "
            f"give KNeighborsDTWClassifierCV {MORE_CASES}."
        )
    scores = np.nan_to_num(scores, nan=-np.inf, neginf=-1e300, posinf=1e300)
    thresholds = scores * (1 + _ROUNDING * np.sign(scores))
    n_higher = len(scores) - np.searchsorted(np.sort(scores), thresholds, side="right")
    return (n_higher + 1).astype(np.int32)
