"""Neighbours as a sparse graph."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse
from sklearn import get_config

from .._search import Found
from .._utils import check_choice


def check_mode(mode: Any) -> bool:
    """Return whether the edges hold distances."""
    return check_choice(mode, "mode", ("connectivity", "distance")) == "distance"


def build_graph(found: Found, n_samples_fit: int, with_distances: bool) -> Any:
    """Return a CSR matrix. Distances of zero are stored, as scikit-learn expects."""
    weights = found.distances if with_distances else np.ones(len(found.indices))
    row_starts = np.concatenate([[0], np.cumsum(found.counts)])
    shape = (len(found.counts), n_samples_fit)
    graph = sparse.csr_matrix((weights, found.indices, row_starts), shape=shape)
    return sparse.csr_array(graph) if get_config().get("sparse_interface") == "sparray" else graph
