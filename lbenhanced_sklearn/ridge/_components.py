"""The components: the sample of the training series against which every series is measured."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted

from .._series import Collection, Schema, SeriesEstimator
from .._utils import Progress, check_count, show
from ..measures import Settings, distance_matrix
from ._kernel import Floats

# The kernel among them then takes 3.2 GB, and its decomposition a few times that.
MAX_COMPONENTS = 20_000
# A block of series has about this many distances to the components: 16 MB.
BLOCK_ENTRIES = 2**21


def count_components(n_components: Any, n_series: int) -> int:
    count = min(check_count(n_components, "n_components"), n_series)
    if count > MAX_COMPONENTS:
        raise ValueError(
            f"n_components={show(n_components)} would make components of {count:,} series, and "
            f"the limit is {MAX_COMPONENTS:,}, since memory grows with its square. Lower it."
        )
    return count


def block_size(n_components: int) -> int:
    """Return how many series are measured at a time. The components fit in one block."""
    return max(BLOCK_ENTRIES // n_components, n_components)


def order_series(n_series: int, n_components: int, seed: Any) -> NDArray[np.int64]:
    """Return the training indices: a random sample of them, rising, and then the rest, shuffled."""
    order = check_random_state(seed).permutation(n_series).astype(np.int64)
    order[:n_components].sort()
    return order


def measure_sample(
    sample: Collection,
    n_components: int,
    settings: Settings,
    n_jobs: int | None,
    progress: Progress,
) -> Floats:
    """Return the distances from some series to the components, which are the first of them."""
    components = sample.take(np.arange(n_components))
    among = distance_matrix(components, components, settings, n_jobs, progress)
    if len(sample) == n_components:
        return among
    others = sample.take(np.arange(n_components, len(sample)))
    return np.vstack([among, distance_matrix(others, components, settings, n_jobs, progress)])


class ComponentsEstimator(SeriesEstimator):
    """An estimator that is fitted once it has `_components`."""

    _components: Collection

    @property
    def components_(self) -> Floats:
        """A copy of the components: (cases, time) or (cases, channels, time), NaN-padded."""
        check_is_fitted(self)
        return self._components.as_array()

    def _keep_components(
        self, series: Collection, indices: NDArray[np.int64], schema: Schema
    ) -> None:
        self._components, self.component_indices_ = series.take(indices), indices.copy()
        self._schema = schema
        schema.record(self)

    def __sklearn_is_fitted__(self) -> bool:
        return "_components" in vars(self)

    def _to_plain(self, state: dict[str, Any]) -> None:
        super()._to_plain(state)
        if "_components" in state:
            state["_components"] = self._components.to_plain()

    def _from_plain(self, state: dict[str, Any]) -> None:
        super()._from_plain(state)
        if "_components" in state:
            state["_components"] = Collection.from_plain(state["_components"])
