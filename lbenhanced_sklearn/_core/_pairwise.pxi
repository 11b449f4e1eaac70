# Distances, lower bounds and envelopes of given series, and the medoids of a matrix.


def dtw(Kernels kernels not None, a, b, settings):
    cdef Call call = begin(kernels, settings, None)
    cdef SeriesSet first = set_of(a), second = set_of(b)
    cdef double distance
    with nogil:
        distance = kernels.exports.dtw(first, second, call.settings, call.monitor)
    return distance


cdef Matrix matrix_of(X, rows, Y, columns, out) except *:
    if out.shape != (len(rows), len(Y.lengths)):
        raise ValueError("The matrix needs a row for each of the rows, and a column for each of Y.")
    return Matrix(set_of(X, rows), subset_of(Y, columns), doubles(out, True), out.shape[1])


def pairwise_dtw(Kernels kernels not None, X, rows, Y, columns, settings, out, stop):
    cdef Call call = begin(kernels, settings, stop)
    cdef Matrix matrix = matrix_of(X, rows, Y, columns, out)
    with nogil:
        kernels.exports.pairwise_dtw(matrix, call.settings, call.monitor)


def pairwise_bound(Kernels kernels not None, X, rows, Y, columns, settings, out, stop):
    cdef Call call = begin(kernels, settings, stop)
    cdef Matrix matrix = matrix_of(X, rows, Y, columns, out)
    with nogil:
        kernels.exports.pairwise_bound(matrix, call.settings, call.monitor)


def envelopes(Kernels kernels not None, series, settings):
    cdef Call call = begin(kernels, settings, None)
    cdef SeriesSet all_series = set_of(series)
    sides = np.empty(series.values.size), np.empty(series.values.size)
    cdef double* lower = doubles(sides[0], True)
    cdef double* upper = doubles(sides[1], True)
    with nogil:
        kernels.exports.envelopes(all_series, lower, upper, call.settings, call.monitor)
    return sides


def exchange(distances, order, medoids):
    cdef Monitor monitor = monitor_of(None)
    cdef MedoidRequest request = MedoidRequest(
        doubles(distances), sizes(order), len(order), sizes(medoids, True), len(medoids)
    )
    cdef Size count
    with nogil:
        count = exchange_medoids(request, monitor)
    return count
