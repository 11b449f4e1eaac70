# The declarations of kernels/api.hpp, where each is explained.
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

cdef extern from *:
    """
    #include <new>
    #include "matches.hpp"
    #include "results.hpp"

    // Interrupted leaves in place the Python error, if any, that the monitor met.
    static void raise_kernel_error() {
        try {
            throw;
        } catch (const lbenhanced::Interrupted&) {
            if (!PyErr_Occurred()) PyErr_SetString(PyExc_InterruptedError, "The job was stopped.");
        } catch (const lbenhanced::LostNeighbours&) {
            PyErr_SetString(PyExc_RuntimeError,
                            "The search found too few neighbours. This is a fault in "
                            "lbenhanced-sklearn or its build: report it, with show_versions().");
        } catch (const lbenhanced::UnprovenBound&) {
            PyErr_SetString(PyExc_ValueError, "This lower bound is not proven for this measure.");
        } catch (const lbenhanced::OutOfMemory& error) {
            PyErr_Format(PyExc_MemoryError, "Unable to allocate %lld MB. %s",
                         static_cast<long long>(error.bytes / 1000000 + 1), error.way_out);
        } catch (const std::bad_alloc&) {
            PyErr_SetString(PyExc_MemoryError,
                            "Unable to allocate the index or the results. Pass fewer series at a "
                            "time, or ask for fewer neighbours or matches.");
        } catch (const std::exception& error) {
            PyErr_SetString(PyExc_RuntimeError, error.what());
        }
    }
    """
    void raise_kernel_error()

cdef extern from "results.hpp" namespace "lbenhanced" nogil:
    ctypedef int64_t Size

    cdef struct SeriesSet:
        const double* values
        const Size* offsets
        const Size* lengths
        Size count
        Size channels

    cdef struct Metric:
        Size window
        bint independent
        Size measure
        bint absolute
        double penalty
        double stiffness
        double steepness

    cdef struct Settings:
        Metric metric
        const Size* bounds
        Size n_bounds
        Size n_bands

    cdef struct Monitor:
        int (*should_stop)(void*) noexcept nogil
        void* context

    cdef struct Neighbour:
        double distance
        Size index

    cdef struct Request:
        Size n_neighbors
        const double* radii
        const Size* excluded
        bint need_distances
        Size part
        Size n_parts

    cdef struct Chain:
        const Metric* metrics
        Size count
        const Neighbour* first_neighbours

    cdef struct Members:
        const Size* indices
        Size count
        const double* weights
        double* distances

    cdef struct Counts:
        Size* n_pruned
        Size n_dtw
        Size n_cells
        Size cost

    cdef cppclass Results:
        void reset(Size) except +raise_kernel_error
        Size size()
        void copy_to(double*, Size*, Size*, Monitor) except +raise_kernel_error

    cdef struct Recording:
        const double* values
        Size length
        Size origin
        bint normalise

    cdef struct Match:
        double distance
        Size start
        Size stop

    cdef cppclass MatchList "lbenhanced::Matches":
        MatchList(Size, double, Size) except +raise_kernel_error
        vector[Match] choose(Monitor) except +raise_kernel_error

    void absorb(MatchList&, const MatchList&, Monitor) except +raise_kernel_error
    double limit_of(const MatchList&)

    cdef cppclass Exports "lbenhanced::Kernels":
        const char* bound_name(Size) const
        const char* measure_name(Size) const
        void* build_index(SeriesSet, Settings, Monitor) except +raise_kernel_error
        void free_index(void*)
        Size index_bytes(const void*)
        void search(
            const void*, SeriesSet, Request, Results&, Counts&, Monitor
        ) except +raise_kernel_error
        void search_chain(
            const void*, SeriesSet, Request, Chain, Results&, Monitor
        ) except +raise_kernel_error
        void pairwise_dtw(
            SeriesSet, SeriesSet, const Size*, Size, Settings, double*, Size, Monitor
        ) except +raise_kernel_error
        void pairwise_bound(
            SeriesSet, SeriesSet, const Size*, Size, Settings, double*, Size, Monitor
        ) except +raise_kernel_error
        double dtw(SeriesSet, SeriesSet, Settings, Monitor) except +raise_kernel_error
        double dtw_path(
            SeriesSet, SeriesSet, Settings, Size*, Size*, Monitor
        ) except +raise_kernel_error
        void sum_aligned(
            SeriesSet, SeriesSet, Members, Settings, double*, double*, Monitor
        ) except +raise_kernel_error
        void scan(const void*, Recording, MatchList&, Monitor) except +raise_kernel_error
        void scan_stretched(
            SeriesSet, Recording, double*, MatchList&, Monitor
        ) except +raise_kernel_error
        void normalise(SeriesSet, double*)
        void envelopes(SeriesSet, Settings, double*, double*, Monitor) except +raise_kernel_error

    const Exports* find_kernels(const char*)
