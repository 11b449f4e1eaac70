"""From neighbours to weights, probabilities and labels."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Weights = str | Callable[[NDArray[np.float64]], Any] | None

# Under absolute costs a distance can be so small that its inverse overflows. Such a query's
# distances are first magnified by a power of two, which changes no share of the vote.
_TINY_DISTANCE = 2.0**-900
_MAGNIFIER = 2.0**200


def check_weights(weights: Any) -> None:
    is_named = isinstance(weights, str) and weights in ("uniform", "distance")
    if not (is_named or weights is None or callable(weights)):
        raise ValueError(f"weights must be 'uniform', 'distance' or a callable; got {weights!r}.")


def uses_distances(weights: Any, n_neighbors: int) -> bool:
    """Return whether the distances can change the outcome. If not, the search may skip them."""
    check_weights(weights)
    return callable(weights) or (weights == "distance" and n_neighbors != 1)


def weigh(distances: NDArray[np.float64], weights: Weights) -> NDArray[np.float64] | None:
    """Return each neighbour's weight, or None where all count alike."""
    if not uses_distances(weights, distances.shape[1]):
        return None
    if not callable(weights):
        is_zero = distances == 0
        scales = np.where(distances[:, :1] < _TINY_DISTANCE, _MAGNIFIER, 1.0)
        inverse = 1 / np.where(is_zero, 1, distances * scales)
        return np.where(is_zero.any(axis=1, keepdims=True), is_zero, inverse)
    result = np.asarray(weights(distances), dtype=np.float64)
    if result.shape != distances.shape:
        raise ValueError(
            f"The weights callable was given distances of shape {distances.shape}, and must "
            f"return that shape; got {result.shape}."
        )
    totals = result.sum(axis=1)
    if not np.all(np.isfinite(totals) & (totals != 0)):
        raise ValueError(
            "The weights callable gave some query only zero weights, or weights that are not "
            "finite. Make it finite and positive for every distance, 0 included."
        )
    return result


def vote(classes: Any, codes: NDArray[np.intp], weights: NDArray[np.float64] | None) -> Any:
    """Return class probabilities from the neighbours' codes, of shape (queries, k[, outputs])."""
    if isinstance(classes, list):
        return [vote(labels, codes[..., output], weights) for output, labels in enumerate(classes)]
    n_queries, n_classes = len(codes), len(classes)
    slots = codes + n_classes * np.arange(n_queries, dtype=np.intp)[:, None]
    flat_weights = None if weights is None else weights.ravel()
    votes = np.bincount(slots.ravel(), flat_weights, n_queries * n_classes).reshape(n_queries, -1)
    return votes / votes.sum(axis=1, keepdims=True)


def elect(classes: Any, codes: NDArray[np.intp], weights: NDArray[np.float64] | None) -> Any:
    """Return the most probable labels. A tie goes to the first class."""
    if isinstance(classes, list):
        return np.column_stack(
            [elect(labels, codes[..., output], weights) for output, labels in enumerate(classes)]
        )
    if codes.shape[1] == 1:
        return classes[codes[:, 0]]
    return classes[vote(classes, codes, weights).argmax(axis=1)]
