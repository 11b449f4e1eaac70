"""The classifier whose searches run on a Dask cluster."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import dask.array as da
import numpy as np
from distributed import Client
from numpy.typing import NDArray

from .._search import SearchStats, resolve_auto
from .._series import Names, read_training, warn_if_column
from .._utils import check_count, check_flag, check_n_jobs
from ..neighbors import (
    VotingDTWNeighbors,
    accuracy,
    check_weights,
    elect,
    vote,
)
from . import _tasks
from ._client import connect
from ._inputs import in_memory, is_lazy, stand_in, whole_series
from ._placement import Placement, Replicas, TrainingChunks
from ._plan import Graph, Plan


class DaskKNeighborsDTWClassifier(VotingDTWNeighbors):
    """:class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`, on the current Dask Client.

    Its answers are those of one machine, bit for bit. Fitted on a Dask array, it keeps a shard
    for each chunk on the workers, and the series never come to the client. Fitted on in-memory
    data, it sends the model once, and the workers share the queries.

    Dask queries give lazy results from `predict`, `predict_proba` and `kneighbors`. The other
    methods, and all other queries, give results in memory.

    Parameters
    ----------
    n_neighbors, window, metric, lower_bound, V, weights, multivariate
        As in :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier`.
    n_jobs : int, default=None
        Threads for each task. None is one, which suits a cluster with a thread for every core.
        A task takes at most its host's cores divided by the Dask threads there; -1 takes that.
    verbose : bool, default=False
        Whether a search that is not lazy shows a progress bar.

    Attributes
    ----------
    classes_ : ndarray of shape (n_classes,), or a list of them for several outputs
        The sorted labels. The other fitted attributes of
        :class:`~lbenhanced_sklearn.KNeighborsDTWClassifier` are here too. After a fit on a Dask
        array, the envelopes are lazy.

    Notes
    -----
    `fit` takes no sample or class weights. Resample the training set instead.

    A worker cannot interrupt a search, so ``client.restart()`` can time out during a long one.
    Raise Dask's setting ``distributed.deploy.lost-worker-timeout``.

    Examples
    --------
    >>> import dask.array as da
    >>> from dask.distributed import Client
    >>> from lbenhanced_sklearn.distributed import DaskKNeighborsDTWClassifier
    >>> X = da.from_array([[0, 1, 0, 0, 0], [0, 0, 0, 0, 0]], chunks=(1, 5))
    >>> with Client(n_workers=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"):
    ...     model = DaskKNeighborsDTWClassifier(window=1).fit(X, ["peak", "flat"])
    ...     model.predict([[0, 0, 1, 0, 0]]).tolist()
    ['peak']
    """

    _home: Placement | Replicas

    def fit(self, X: Any, y: Any) -> DaskKNeighborsDTWClassifier:
        """Index the training series on the workers.

        Parameters
        ----------
        X : Dask array or in-memory collection of n_samples series
            A Dask array has shape (cases, time) or (cases, channels, time). Trailing NaN is
            padding.
        y : array-like or Dask collection of shape (n_samples,) or (n_samples, n_outputs)
            The labels. They are brought to the client.

        Returns
        -------
        self
            The fitted estimator.
        """
        check_weights(self.weights)
        with connect() as client:
            y = in_memory(y)
            if is_lazy(X):
                self._fit_shards(client, whole_series(X, need_counts=True), y)
                return self
            super().fit(X, y)
            self._home = Replicas(self._searcher, self._y)
            self._home.on(client)
        return self

    def _fit_shards(self, client: Client, X: da.Array, y: Any) -> None:
        # Check the parameters and the form before X is computed. Its lengths are not known yet.
        check_count(self.n_neighbors, "n_neighbors")
        self._settings(self.window, 1, self.metric)
        schema = read_training(stand_in(X))[1]
        fitted = self._read_y(y, len(X))

        chunks = TrainingChunks(client, X)
        given = self._settings(self.window, chunks.max_length, self.metric)
        settings = chunks.on_largest(
            partial(resolve_auto, settings=given, n_neighbors=self.n_neighbors)
        )
        self._home = chunks.index(settings, fitted["_y"])

        self.__dict__.pop("_searcher", None)
        schema = schema if chunks.equal_length else replace(schema, width=None)
        self._record_fit(schema, settings, self.metric, Names())
        self.n_samples_fit_, self._max_length = len(X), chunks.max_length
        self.__dict__.update(fitted)

    def kneighbors(
        self, X: Any = None, n_neighbors: int | None = None, return_distance: bool = True
    ) -> Any:
        """Find the nearest training series of each query: lazily, if `X` is a Dask array.

        See :meth:`lbenhanced_sklearn.KNeighborsDTWClassifier.kneighbors`. The indices are rows of
        the whole training set. ``dask.compute`` on both arrays searches once.
        """
        if not is_lazy(X):
            return super().kneighbors(X, n_neighbors, return_distance)
        need_distances = check_flag(return_distance, "return_distance")
        self._check_fitted()
        with connect() as client:
            distances, indices = self._plan(client, X, n_neighbors).lazy_neighbours()
        return (distances, indices) if need_distances else indices

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """Search now, and return the accuracy.

        See :meth:`lbenhanced_sklearn.KNeighborsDTWClassifier.score`. `y` and `sample_weight` may be
        Dask collections.
        """
        y, sample_weight = in_memory(y), in_memory(sample_weight)
        if not is_lazy(X):
            return super().score(X, y, sample_weight)
        # The metric would compute a lazy prediction once for each of its checks.
        return accuracy(y, super()._decide(X, elect), sample_weight, self)

    def search_stats(self, X: Any = None) -> SearchStats:
        """Search for the neighbours of `X`, and report the work of all shards together.

        See :meth:`lbenhanced_sklearn.KNeighborsDTWClassifier.search_stats`. Each shard is counted
        without the cutoff that the others would pass it, so `predict` usually prunes more.
        """
        self._check_fitted()
        with connect() as client:
            return self._plan(client, X, None).count_work()

    def _nearest(self, X: Any, n_neighbors: int | None, need_distances: bool) -> _tasks.Neighbours:
        self._check_fitted()
        with connect() as client:
            return self._plan(client, X, n_neighbors).compute(self.verbose)

    def _plan(self, client: Client, X: Any, n_neighbors: int | None) -> Plan:
        check_n_jobs(self.n_jobs)
        if is_lazy(X):
            queries = whole_series(X, need_counts=False)
            self._read_queries(stand_in(queries))
            if self._schema.width != 1:
                warn_if_column(queries, "X")
        else:
            queries = self._read_optional_queries(X)
        n_neighbors = self._check_n_neighbors(n_neighbors, leave_one_out=X is None)
        return Plan(client, self._home.on(client), queries, n_neighbors, self.n_jobs)

    def _decide(self, X: Any, rule: Callable[..., Any]) -> Any:
        self._check_fitted()
        if not is_lazy(X):
            return super()._decide(X, rule)
        check_weights(self.weights)
        # The probabilities of several outputs are a list of arrays.
        is_list = rule is vote and isinstance(self.classes_, list)
        rules = [partial(rule, self.classes_)]
        if is_list:
            rules = [partial(_vote_on_output, *output) for output in enumerate(self.classes_)]
        votes = [(decide, decide(self._y[:1, None], None)[:0]) for decide in rules]
        with connect() as client:
            arrays = self._plan(client, X, None).lazy_votes(votes, self.weights)
        return arrays if is_list else arrays[0]

    def _envelope(self, side: int) -> Any:
        self._check_fitted()
        if isinstance(self._home, Replicas):
            return super()._envelope(side)
        graph, n_channels = Graph(), self._schema.n_channels
        build = partial(_tasks.envelope, side=side, length=self._max_length)
        tasks = [(build, graph.hold(shard)) for shard in self._home.copies[0]]
        like = np.empty((0, n_channels, self._max_length))
        envelopes = graph.array(tasks, tuple(self._home.sizes), like)
        return envelopes[:, 0] if n_channels == 1 else envelopes

    def _training_series(self, index: int) -> NDArray[np.float64]:
        """Fetch one training series, to plot it."""
        with connect() as client:
            placement = self._home.on(client)
            ends = np.cumsum(placement.sizes, dtype=np.int64)
            shard = placement.copies[0][np.searchsorted(ends, index, "right")]
            return client.submit(_tasks.one_series, shard, index, pure=False).result()

    def __sklearn_is_fitted__(self) -> bool:
        return "_home" in vars(self)

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__()
        state.pop("_max_length", None)
        if isinstance(state.pop("_home", None), Placement):
            raise TypeError(
                f"A {type(self).__name__} that was fitted on a Dask array cannot be pickled or "
                "copied, because its series stay on the workers. Store the array and "
                "sklearn.clone(model), and fit again; or fit on X.compute() if that fits in memory."
            )
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "_searcher" in vars(self):
            self._home = Replicas(self._searcher, self._y)


def _vote_on_output(output: int, classes: Any, codes: NDArray[Any], weights: Any) -> Any:
    return vote(classes, codes[..., output], weights)
