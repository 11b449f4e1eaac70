# The index of the training series, and its searches.


cdef Request request_of(request, Size start) except *:
    """Convert a Request of `_search`, for the queries from `start` on."""
    cdef const double* max_distances = doubles(request.max_distances)
    cdef const Interval* excluded = <const Interval*>sizes(request.excluded)
    if max_distances != NULL:
        max_distances += start
    if excluded != NULL:
        excluded += start
    return Request(
        request.n_neighbors, max_distances, excluded, request.need_distances, request.part,
        request.n_parts,
    )


cdef tuple arrays_of(Results& results, Size n_queries, Monitor monitor):
    cdef Size size = results.size()
    arrays = np.empty(size), np.empty(size, dtype=np.int64), np.empty(n_queries, dtype=np.int64)
    results.copy_to(
        doubles(arrays[0], True), sizes(arrays[1], True), sizes(arrays[2], True), monitor
    )
    return arrays


cdef class Index:
    """Training series laid out for search. It never changes, so threads may share it."""

    cdef Kernels kernels
    cdef Exports* exports
    cdef void* index
    cdef object series  # The index points into it.

    def __cinit__(self, Kernels kernels not None, series, settings):
        cdef Call call = begin(kernels, settings, None)
        cdef SeriesSet train = set_of(series)
        self.kernels, self.exports, self.series = kernels, kernels.exports, series
        with nogil:
            self.index = self.exports.build_index(train, call.settings, call.monitor)

    def __dealloc__(self):
        if self.index != NULL:
            self.exports.free_index(self.index)

    @property
    def nbytes(self):
        return self.exports.index_bytes(self.index)

    def search(self, queries, rows, request, stop, counted=None):
        cdef Monitor monitor = monitor_of(stop)
        cdef SeriesSet chunk = set_of(queries, rows)
        cdef Request wanted = request_of(request, rows.start)
        cdef Size* out = sizes(counted, True)
        cdef Counts counts = Counts(NULL, 0, 0, 0)
        cdef Counts* counting = NULL
        if out != NULL:
            counting, counts.n_pruned = &counts, out + 3
        cdef Results results
        results.reset(chunk.count)
        with nogil:
            self.exports.search(self.index, chunk, wanted, results, counting, monitor)
        if out != NULL:
            out[0], out[1], out[2] = counts.n_dtw, counts.n_cells, counts.work
        return arrays_of(results, chunk.count, monitor)

    def search_chain(self, queries, rows, request, chain, first_distances, first_indices, stop):
        cdef Monitor monitor = monitor_of(stop)
        cdef SeriesSet chunk = set_of(queries, rows)
        cdef Request wanted = request_of(request, rows.start)
        cdef const double* distances = doubles(first_distances)
        cdef const Size* indices = sizes(first_indices)
        cdef Size k, start = rows.start * wanted.n_neighbors
        cdef vector[Neighbour] first
        for k in range(start, start + chunk.count * wanted.n_neighbors):
            first.push_back(Neighbour(distances[k], indices[k]))
        cdef vector[Metric] metrics
        for settings in chain:
            metrics.push_back(metric_of(self.kernels, settings))
        cdef Chain whole = Chain(metrics.data(), metrics.size(), first.data())
        cdef Results results
        results.reset(chunk.count)
        with nogil:
            self.exports.search_chain(self.index, chunk, wanted, whole, results, monitor)
        return arrays_of(results, chunk.count, monitor)
