"""Telling whether a scorer adds up over cases, by trying it on made-up votes.

Leave-one-out scores each case alone and takes the mean, which measures only such a scorer. For
two folds A and B of one size, it scores A and B together halfway between A twice and B twice.
That holds for any mean or sum of a loss, and fails for F1, balanced accuracy and their like.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..neighbors import elect
from ._known_votes import KnownVotes

# For each trial, the chance that a vote is right in A, and in B.
_TRIALS = ((1.0, 0.0), (0.9, 0.4), (0.3, 0.7))
# More labels find a scorer that heeds only a rare one, and make larger tables of probabilities.
_MAX_LABELS = 100
# Beyond the rounding of a scorer that computes in float32.
_TOLERANCE = 1e-5


def needs_many_cases(scorer: Callable[..., Any], classes: Any, codes: NDArray[np.intp]) -> bool:
    """Tell whether the scorer is seen not to add up. One that refuses the trial is not."""
    labels = np.unique(codes, axis=0)
    labels = labels[:: -(-len(labels) // _MAX_LABELS)]
    rng = np.random.default_rng(0)

    def score(*folds: NDArray[np.intp]) -> float:
        cases = labels[np.vstack(folds)]
        votes = KnownVotes(classes, cases[:, 1:], None)
        return float(scorer(votes, votes.held_out, elect(classes, cases[:, :1], None)))

    for chances in _TRIALS:
        a, b = (_make_fold(len(labels), chance, rng) for chance in chances)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                first, second, both = score(a, a), score(b, b), score(a, b)
        except Exception:  # An error that matters comes again, on the real votes.
            return False
        if abs(first + second - 2 * both) > _TOLERANCE * (abs(first) + abs(second)):
            return True
    return False


def _make_fold(n_labels: int, chance: float, rng: np.random.Generator) -> NDArray[np.intp]:
    """Return rows of a true label and three votes. Every label is there, in uneven numbers."""
    extra = rng.choice(n_labels, 4 * n_labels + 30, p=rng.dirichlet(np.ones(n_labels)))
    truth = np.concatenate([np.arange(n_labels), extra])[:, None]
    shifts = rng.integers(1, max(n_labels, 2), (len(truth), 3))
    shifts[rng.random(shifts.shape) < chance] = 0
    return np.hstack([truth, (truth + shifts) % n_labels])
