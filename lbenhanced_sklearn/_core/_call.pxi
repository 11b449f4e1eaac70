# What every job starts with: its arrays as pointers, its settings, and the means to stop it.

from cpython.buffer cimport (
    PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer,
)
from libcpp.atomic cimport atomic
from libcpp.vector cimport vector

cdef extern from *:
    int check_signals "PyErr_CheckSignals"()
    bint PY_LITTLE_ENDIAN


cdef void* address_of(array, bytes formats, bint to_write) except? NULL:
    """Point into a contiguous array of 8-byte numbers, which the caller keeps alive, or at None."""
    if array is None:
        return NULL
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT | to_write * PyBUF_WRITABLE)
    cdef void* address = view.buf
    cdef const char* code = view.format
    if code[0] in b"@=^" or code[0] == (c"<" if PY_LITTLE_ENDIAN else c">"):
        code += 1  # Each of these prefixes means the native order of bytes.
    cdef bint fits = view.itemsize == 8 and code[0] in formats
    PyBuffer_Release(&view)
    if not fits:
        raise TypeError(f"The kernels cannot read this array of {array.dtype}.")
    return address


cdef double* doubles(array, bint to_write=False) except? NULL:
    return <double*>address_of(array, b"dg", to_write)


cdef Size* sizes(array, bint to_write=False) except? NULL:
    return <Size*>address_of(array, b"lq", to_write)


cdef SeriesSet set_of(series, rows=None) except *:
    """View a Collection, or a range of its series."""
    cdef const Size* offsets = sizes(series.offsets)
    cdef Size count = len(series.lengths), start = 0, stop = count
    if rows is not None:
        start, stop = rows.start, rows.stop
    if not 0 <= start < stop <= count or offsets[count] != len(series.values):
        raise ValueError("The series are empty, or their lengths do not match their values.")
    cdef const Size* lengths = sizes(series.lengths)
    return SeriesSet(
        doubles(series.values), offsets + start, lengths + start, stop - start, series.n_channels
    )


cdef Subset subset_of(series, indices) except *:
    return Subset(set_of(series), sizes(indices), len(indices))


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


cdef Size capped(count) except -1:
    """Return a radius, or a number of bands. None, or a huge one, is beyond any series."""
    cdef Size unlimited = (<Size>1) << 40
    return unlimited if count is None or count > unlimited else count


cdef Metric metric_of(Kernels kernels, settings) except *:
    cdef Metric metric
    measure = settings.measure
    metric.radius, metric.independent = capped(settings.window), settings.independent
    metric.measure, metric.absolute = kernels.measure_rows[measure.name], measure.absolute
    cdef tuple parameters = measure.parameters
    for k in range(kMaxParameters):
        metric.parameters[k] = parameters[k] if k < len(parameters) else 0
    return metric


cdef class Call:
    """The last two arguments of a kernel, and the memory that they point into."""

    cdef Settings settings
    cdef Monitor monitor
    cdef vector[Size] bounds


cdef Call begin(Kernels kernels, settings, Stop stop):
    cdef Call call = Call.__new__(Call)
    for name in settings.bounds:
        call.bounds.push_back(kernels.bound_rows[name])
    call.settings.metric = metric_of(kernels, settings)
    call.settings.bounds, call.settings.n_bounds = call.bounds.data(), call.bounds.size()
    call.settings.n_bands = capped(settings.n_bands)
    call.monitor = monitor_of(stop)
    return call
