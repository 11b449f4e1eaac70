# Finding a query in a piece of a recording.


cdef class Matches:
    """The subsequences that may be among the best matches. Threads may share one."""

    cdef MatchList* list

    def __cinit__(
        self, Size n_wanted, double max_distance, Size separation, Size overlap=0, Size longest=0
    ):
        self.list = new MatchList(n_wanted, max_distance, separation, overlap, longest)

    def __dealloc__(self):
        del self.list

    @property
    def max_distance(self):
        return max_distance_of(self.list[0])

    def absorb(self, Matches others not None):
        absorb(self.list[0], others.list[0], monitor_of(None))

    def choose(self):
        cdef Monitor monitor = monitor_of(None)
        cdef vector[Match] chosen
        with nogil:
            chosen = self.list.choose(monitor)
        cdef Size k, size = chosen.size()
        arrays = np.empty(size, dtype=np.int64), np.empty(size, dtype=np.int64), np.empty(size)
        cdef Size* starts = sizes(arrays[0], True)
        cdef Size* stops = sizes(arrays[1], True)
        cdef double* distances = doubles(arrays[2], True)
        for k in range(size):
            starts[k], stops[k], distances[k] = chosen[k].start, chosen[k].stop, chosen[k].distance
        return arrays


def normalise(Kernels kernels not None, series):
    values = np.empty(series.values.size)
    kernels.exports.normalise(set_of(series), doubles(values, True))
    return values


def scan(
    Kernels kernels not None, query, piece, Size origin, starts, bint normalise, settings,
    Matches matches not None, stop, double enough=0,
):
    cdef Call call = begin(kernels, settings, stop)
    cdef ScanRequest request = ScanRequest(
        set_of(query), Piece(doubles(piece), piece.shape[1], origin),
        Interval(starts.start, starts.stop), normalise, enough,
    )
    with nogil:
        kernels.exports.scan(request, matches.list[0], call.settings, call.monitor)


JOIN_PADDING = kMaxJoinLanes


cdef Profile profile_of(side) except *:
    padded, starts, distances, neighbors = side
    return Profile(
        Piece(doubles(padded), padded.shape[1], -kMaxJoinLanes),
        Interval(starts.start, starts.stop), doubles(distances, True), sizes(neighbors, True),
    )


def join(
    Kernels kernels not None, queries, candidates, offsets, Size length, bint normalise,
    double enough, double max_distance, settings, stop,
):
    cdef Call call = begin(kernels, settings, stop)
    cdef JoinRequest request = JoinRequest(
        profile_of(queries), profile_of(candidates), Interval(offsets.start, offsets.stop),
        len(queries[0]), length, normalise, enough, max_distance,
    )
    with nogil:
        kernels.exports.join(request, call.settings, call.monitor)


def scan_stretched(
    Kernels kernels not None, query, piece, Size origin, str cost, Size max_stretch, state,
    Matches matches not None, stop,
):
    cdef Monitor monitor = monitor_of(stop)
    cdef StretchedRequest request = StretchedRequest(
        set_of(query), Piece(doubles(piece), piece.shape[1], origin),
        <CellCost><int>CELL_COSTS.index(cost), max_stretch,
    )
    cdef double* carried = doubles(state, True)
    with nogil:
        kernels.exports.scan_stretched(request, carried, matches.list[0], monitor)
