# Warping paths, and the sums along them that average series.

# The members of CellCost, in order.
CELL_COSTS = ("squared", "absolute", "euclidean", "cosine", "given")
ZERO_MARK = kZeroMark


cdef class CostReader:
    """One thread's way to a function that gives blocks of costs. It keeps the last alive."""

    cdef object read, block


cdef const double* read_costs(void* context, Interval rows, Interval columns) except NULL with gil:
    # An error stays set, and is raised once the kernel has unwound.
    cdef CostReader reader = <CostReader>context
    reader.block = reader.read(slice(rows.first, rows.stop), slice(columns.first, columns.stop))
    if reader.block.shape != (rows.stop - rows.first, columns.stop - columns.first):
        raise ValueError("A block of costs has the wrong shape.")
    return doubles(reader.block)


cdef const double* read_costs_or_sleep(void* context, Interval rows, Interval columns) noexcept nogil:
    return call_python(<ReadCosts>read_costs, context, rows, columns)


cdef class Table:
    """The table of one alignment. Threads may share it."""

    cdef Exports* exports
    cdef void* alignment
    cdef object signals, read
    cdef Size longest
    cdef readonly object strips
    cdef readonly Size max_threads

    def __cinit__(self, Kernels kernels not None, rules, str cost, signals, read, Size tile_height):
        cdef AlignmentRequest request
        cdef AllowedCells* cells = &request.cells
        (
            (cells.n_rows, cells.n_columns, cells.per_row, cells.per_column, cells.lowest, cells.highest),
            request.pattern.diagonal_weight, request.pattern.penalty, request.pattern.max_stretch,
            (request.open_a.start, request.open_a.end), (request.open_b.start, request.open_b.end),
        ) = rules
        request.signals = Signals(NULL, NULL, 0, <CellCost><int>CELL_COSTS.index(cost))
        request.tile_height = tile_height
        if request.signals.cost != kGivenCost:
            a, b = signals
            request.signals.a, request.signals.b = doubles(a), doubles(b)
            request.signals.channels = a.size // cells.n_rows
            if a.size * cells.n_columns != b.size * cells.n_rows or request.signals.channels < 1:
                raise ValueError("The signals do not match their lengths.")
        self.exports, self.signals, self.read = kernels.exports, signals, read
        self.longest = cells.n_rows + cells.n_columns - 1
        cdef Monitor monitor = monitor_of(None)
        cdef Strips strips
        with nogil:
            self.alignment = self.exports.open_alignment(request, &strips, monitor)
        self.strips = range(strips.numbers.first, strips.numbers.stop)
        self.max_threads = strips.max_threads

    def __dealloc__(self):
        if self.alignment != NULL:
            self.exports.free_alignment(self.alignment)

    cdef CostReader new_reader(self):
        cdef CostReader reader = CostReader.__new__(CostReader)
        reader.read = self.read
        return reader

    def fill(self, strips, stop):
        cdef Monitor monitor = monitor_of(stop)
        cdef Interval some = Interval(strips.start, strips.stop)
        cdef CostReader reader = self.new_reader()
        cdef GivenCosts given = GivenCosts(read_costs_or_sleep, <void*>reader)
        with nogil:
            self.exports.fill_alignment(self.alignment, some, given, monitor)

    def trace(self):
        cdef Monitor monitor = monitor_of(None)
        cdef CostReader reader = self.new_reader()
        cdef GivenCosts given = GivenCosts(read_costs_or_sleep, <void*>reader)
        path = np.empty((self.longest, 2), dtype=np.int64)
        cdef Size* stop = sizes(path, True) + 2 * self.longest
        cdef Traced found
        with nogil:
            found = self.exports.trace(self.alignment, stop, given, monitor)
        path = path[self.longest - found.n_links :].copy()
        return path, found.total, found.distance, found.normalized_distance


def measure_path(Kernels kernels not None, a, b, settings):
    cdef Call call = begin(kernels, settings, None)
    cdef SeriesSet first = set_of(a), second = set_of(b)
    path = np.empty((first.lengths[0] + second.lengths[0] - 1, 2), dtype=np.int64)
    cdef Size* links = sizes(path, True)
    cdef Size n_links = 0
    cdef double distance
    with nogil:
        distance = kernels.exports.measure_path(
            first, second, links, &n_links, call.settings, call.monitor
        )
    return path[:n_links].copy(), distance


def sum_aligned(Kernels kernels not None, centre, series, indices, weights, distances, settings, stop):
    cdef Call call = begin(kernels, settings, stop)
    cdef Size size = centre.values.size
    sums = np.zeros((2, size))
    cdef double* out = doubles(sums, True)
    cdef Averaging job = Averaging(
        set_of(centre), subset_of(series, indices), doubles(weights), doubles(distances, True),
        out, out + size,
    )
    with nogil:
        kernels.exports.sum_aligned(job, call.settings, call.monitor)
    return sums
