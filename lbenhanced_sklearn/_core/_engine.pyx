# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The distance module: it hands validated arrays to the C++ kernels, and releases the GIL.

`rows` is always a range of series with step 1, `settings` the record in `_settings.py`, and `stop` a
Stop or None.
"""

from libcpp.atomic cimport atomic
from libcpp.vector cimport vector

from ._api cimport (
    Chain, Counts, Exports, Match, MatchList, Members, Metric, Monitor, Neighbour, Recording,
    Request, Results, SeriesSet, Settings, Size, absorb, find_kernels, limit_of,
)

import threading

import numpy as np

cdef extern from *:
    int check_signals "PyErr_CheckSignals"()

# A radius, or a number of bands, beyond any series.
cdef Size UNLIMITED = (<Size>1) << 40


cdef class Stop:
    """A flag that ends the jobs that were given it. They read it without the GIL."""

    cdef atomic[int] flag

    def set(self):
        self.flag.store(1)

    def is_set(self):
        return self.flag.load() != 0


cdef int is_stopped(void* flag) noexcept nogil:
    return flag != NULL and (<atomic[int]*>flag).load()


cdef int is_stopped_or_signalled(void* flag) except -1 with gil:
    # A KeyboardInterrupt stays set, and is raised once the kernel has unwound.
    return is_stopped(flag) or check_signals() != 0


cdef Monitor monitor_of(Stop stop) except *:
    cdef void* flag = NULL
    if stop is not None:
        flag = &stop.flag
    # Only the main thread handles signals. No other may ask for the GIL inside a kernel: if Python
    # is exiting, that ends the thread by an unwinding which aborts the process at a C++ catch.
    if threading.get_ident() != threading.main_thread().ident:
        return Monitor(is_stopped, flag)
    return Monitor(<int (*)(void*) noexcept nogil>is_stopped_or_signalled, flag)


cdef Size radius_of(window) except -1:
    return UNLIMITED if window is None or window > UNLIMITED else window


cdef SeriesSet set_of(series, rows=None) except *:
    """View a Collection, which the caller keeps alive."""
    cdef const double[::1] values = series.values
    cdef const Size[::1] offsets = series.offsets
    cdef const Size[::1] lengths = series.lengths
    cdef Size start = 0, stop = lengths.shape[0]
    if rows is not None:
        start, stop = rows.start, rows.stop
    if not 0 <= start < stop <= lengths.shape[0] or offsets[lengths.shape[0]] != values.shape[0]:
        raise ValueError("The series are empty, or their lengths do not match their values.")
    return SeriesSet(&values[0], &offsets[start], &lengths[start], stop - start, series.n_channels)


cdef tuple arrays_of(Results& results, Size n_lists, Monitor monitor):
    cdef Size size = results.size()
    arrays = np.empty(size), np.empty(size, dtype=np.int64), np.empty(n_lists, dtype=np.int64)
    cdef double[::1] distances = arrays[0]
    cdef Size[::1] indices = arrays[1], counts = arrays[2]
    results.copy_to(&distances[0], &indices[0], &counts[0], monitor)
    return arrays


cdef class Matches:
    """The stretches that may be among the best matches. Threads may share one."""

    cdef MatchList* own

    def __cinit__(self, Size n_wanted, double max_distance, Size separation):
        self.own = new MatchList(n_wanted, max_distance, separation)

    def __dealloc__(self):
        del self.own

    @property
    def limit(self):
        return limit_of(self.own[0])

    def absorb(self, Matches others not None):
        absorb(self.own[0], others.own[0], monitor_of(None))

    def choose(self):
        cdef vector[Match] chosen
        cdef Monitor monitor = monitor_of(None)
        with nogil:
            chosen = self.own.choose(monitor)
        cdef Size k, size = chosen.size()
        arrays = np.empty(size, dtype=np.int64), np.empty(size, dtype=np.int64), np.empty(size)
        cdef Size[::1] starts = arrays[0], stops = arrays[1]
        cdef double[::1] distances = arrays[2]
        for k in range(size):
            starts[k], stops[k], distances[k] = chosen[k].start, chosen[k].stop, chosen[k].distance
        return arrays


def is_supported(str instruction_set):
    return find_kernels(instruction_set.encode()) != NULL


cdef class Kernels:
    """The kernels of one instruction set."""

    cdef Exports* exports
    cdef dict bound_rows, measure_rows
    cdef readonly str instruction_set

    def __cinit__(self, str instruction_set):
        self.exports = <Exports*>find_kernels(instruction_set.encode())
        if self.exports == NULL:
            raise ValueError(f"This build or this CPU cannot run {instruction_set!r}.")
        self.instruction_set = instruction_set
        self.bound_rows = {}
        cdef Size row = 0
        while self.exports.bound_name(row) != NULL:
            self.bound_rows[self.exports.bound_name(row).decode()] = row
            row += 1
        self.measure_rows = {}
        row = 0
        while self.exports.measure_name(row) != NULL:
            self.measure_rows[self.exports.measure_name(row).decode()] = row
            row += 1

    cdef Metric read_metric(self, settings) except *:
        measure = settings.measure
        return Metric(
            radius_of(settings.window), settings.independent, self.measure_rows[measure.name],
            measure.absolute, measure.penalty, measure.stiffness, measure.steepness,
        )

    cdef Settings read(self, settings, vector[Size]& rows) except *:
        """Convert the record. The result points into `rows`."""
        for name in settings.bounds:
            rows.push_back(self.bound_rows[name])
        cdef Settings own
        own.metric = self.read_metric(settings)
        own.bounds, own.n_bounds = rows.data(), rows.size()
        own.n_bands = radius_of(settings.n_bands)
        return own

    def dtw(self, a, b, settings):
        cdef SeriesSet first = set_of(a), second = set_of(b)
        cdef vector[Size] storage
        cdef Settings own = self.read(settings, storage)
        cdef Monitor monitor = monitor_of(None)
        cdef double distance
        with nogil:
            distance = self.exports.dtw(first, second, own, monitor)
        return distance

    def dtw_path(self, a, b, settings):
        cdef SeriesSet first = set_of(a), second = set_of(b)
        cdef vector[Size] storage
        cdef Settings own = self.read(settings, storage)
        cdef Monitor monitor = monitor_of(None)
        cdef Size n_links = 0
        cdef double distance
        path = np.empty((first.lengths[0] + second.lengths[0] - 1, 2), dtype=np.int64)
        cdef Size[:, ::1] links = path
        with nogil:
            distance = self.exports.dtw_path(first, second, own, &links[0, 0], &n_links, monitor)
        return path[:n_links].copy(), distance

    def sum_aligned(
        self, centre, series, const Size[::1] indices, const double[::1] weights,
        double[::1] distances, settings, stop,
    ):
        cdef SeriesSet first = set_of(centre), second = set_of(series)
        cdef Members members = Members(&indices[0], indices.shape[0], NULL, &distances[0])
        if weights is not None:
            members.weights = &weights[0]
        cdef vector[Size] storage
        cdef Settings own = self.read(settings, storage)
        cdef Monitor monitor = monitor_of(stop)
        sums = np.zeros((2, first.channels * first.lengths[0]))
        cdef double[:, ::1] out = sums
        with nogil:
            self.exports.sum_aligned(first, second, members, own, &out[0, 0], &out[1, 0], monitor)
        return sums

    def normalise(self, series):
        values = np.empty(series.values.size)
        cdef double[::1] out = values
        self.exports.normalise(set_of(series), &out[0])
        return values

    def scan_stretched(
        self, query, const double[:, ::1] piece, Size origin, double[:, ::1] state,
        Matches matches not None, stop,
    ):
        cdef SeriesSet own = set_of(query)
        cdef Recording recording = Recording(&piece[0, 0], piece.shape[1], origin, False)
        cdef Monitor monitor = monitor_of(stop)
        with nogil:
            self.exports.scan_stretched(own, recording, &state[0, 0], matches.own[0], monitor)

    def envelopes(self, series, settings):
        cdef SeriesSet all_series = set_of(series)
        cdef vector[Size] storage
        cdef Settings own = self.read(settings, storage)
        arrays = np.empty(series.values.size), np.empty(series.values.size)
        cdef double[::1] lower = arrays[0], upper = arrays[1]
        cdef Monitor monitor = monitor_of(None)
        with nogil:
            self.exports.envelopes(all_series, own, &lower[0], &upper[0], monitor)
        return arrays

    def pairwise_dtw(self, X, rows, Y, const Size[::1] columns, settings, double[:, ::1] out, stop):
        cdef SeriesSet first = set_of(X, rows), second = set_of(Y)
        cdef vector[Size] storage
        cdef Settings own = self.read(settings, storage)
        cdef Monitor monitor = monitor_of(stop)
        cdef double* top = &out[<Size>rows.start, 0]
        with nogil:
            self.exports.pairwise_dtw(
                first, second, &columns[0], columns.shape[0], own, top, out.shape[1], monitor
            )

    def pairwise_bound(
        self, X, rows, Y, const Size[::1] columns, settings, double[:, ::1] out, stop
    ):
        cdef SeriesSet first = set_of(X, rows), second = set_of(Y)
        cdef vector[Size] storage
        cdef Settings own = self.read(settings, storage)
        cdef Monitor monitor = monitor_of(stop)
        cdef double* top = &out[<Size>rows.start, 0]
        with nogil:
            self.exports.pairwise_bound(
                first, second, &columns[0], columns.shape[0], own, top, out.shape[1], monitor
            )


cdef class Index:
    """Training series laid out for search. It never changes, so threads may share it."""

    cdef Exports* exports
    cdef Kernels kernels
    cdef void* index
    cdef Size n_bounds
    cdef object series

    def __cinit__(self, Kernels kernels not None, series, settings):
        self.exports = kernels.exports
        self.kernels = kernels
        self.series = series
        self.n_bounds = len(settings.bounds)
        cdef SeriesSet train = set_of(series)
        cdef vector[Size] storage
        cdef Settings own = kernels.read(settings, storage)
        cdef Monitor monitor = monitor_of(None)
        with nogil:
            self.index = self.exports.build_index(train, own, monitor)

    def __dealloc__(self):
        if self.index != NULL:
            self.exports.free_index(self.index)

    @property
    def nbytes(self):
        return self.exports.index_bytes(self.index)

    def search(
        self, queries, rows, Size n_neighbors, const double[::1] radii, const Size[::1] excluded,
        bint need_distances, Size part, Size n_parts, stop,
    ):
        cdef SeriesSet chunk = set_of(queries, rows)
        cdef Size start = rows.start
        cdef Request request = Request(n_neighbors, NULL, NULL, need_distances, part, n_parts)
        if radii is not None:
            request.radii = &radii[start]
        if excluded is not None:
            request.excluded = &excluded[start]
        cdef vector[Size] n_pruned = vector[Size](self.n_bounds)
        cdef Counts counts = Counts(n_pruned.data(), 0, 0, 0)
        cdef Monitor monitor = monitor_of(stop)
        cdef Results results
        results.reset(chunk.count)
        with nogil:
            self.exports.search(self.index, chunk, request, results, counts, monitor)
        work = [counts.n_dtw, counts.n_cells, counts.cost] + list(n_pruned)
        return arrays_of(results, chunk.count, monitor) + (work,)

    def scan(
        self, const double[:, ::1] piece, Size origin, bint normalise, Matches matches not None,
        stop,
    ):
        cdef Recording recording = Recording(&piece[0, 0], piece.shape[1], origin, normalise)
        cdef Monitor monitor = monitor_of(stop)
        with nogil:
            self.exports.scan(self.index, recording, matches.own[0], monitor)

    def search_chain(
        self, queries, rows, chain, const double[:, :] distances,
        const Size[:, :] indices, const Size[::1] excluded, bint need_distances, stop,
    ):
        cdef SeriesSet chunk = set_of(queries, rows)
        cdef Size query, rank, start = rows.start, n_neighbors = indices.shape[1]
        cdef Request request = Request(n_neighbors, NULL, NULL, need_distances, 0, 1)
        if excluded is not None:
            request.excluded = &excluded[start]
        cdef vector[Neighbour] narrower = vector[Neighbour](chunk.count * n_neighbors)
        for query in range(chunk.count):
            for rank in range(n_neighbors):
                narrower[query * n_neighbors + rank] = Neighbour(
                    distances[start + query, rank], indices[start + query, rank]
                )
        cdef vector[Metric] metrics
        for settings in chain:
            metrics.push_back(self.kernels.read_metric(settings))
        cdef Chain own = Chain(metrics.data(), metrics.size(), narrower.data())
        cdef Monitor monitor = monitor_of(stop)
        cdef Results results
        results.reset(chunk.count)
        with nogil:
            self.exports.search_chain(self.index, chunk, request, own, results, monitor)
        return arrays_of(results, chunk.count, monitor)[:2]
