# Warping paths, and the sums along them that average series.


def dtw_path(Kernels kernels not None, a, b, settings):
    cdef Call call = begin(kernels, settings, None)
    cdef SeriesSet first = set_of(a), second = set_of(b)
    path = np.empty((first.lengths[0] + second.lengths[0] - 1, 2), dtype=np.int64)
    cdef Size* links = sizes(path, True)
    cdef Size n_links = 0
    cdef double distance
    with nogil:
        distance = kernels.exports.dtw_path(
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
