# The declarations of kernels/api.hpp, where each is explained.
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

cdef extern from *:
    """
    #include <new>
    #include "host/matches.hpp"
    #include "host/medoids.hpp"
    #include "host/results.hpp"
    #include "host/waiting.hpp"

    // If Python is exiting, a thread that asks for the GIL is ended by an unwinding, which would
    // abort the process at the next C++ catch. So the thread stays here instead.
    template <class Function, class... Arguments>
    static const double* call_python(Function function, Arguments... arguments) {
        try {
            return function(arguments...);
        } catch (...) {
            lbenhanced::sleep_for_ever();
        }
    }

    // Interrupted leaves in place the Python error, if any, that the monitor met.
    static void raise_kernel_error() {
        try {
            throw;
        } catch (const lbenhanced::Interrupted&) {
            if (!PyErr_Occurred()) PyErr_SetString(PyExc_InterruptedError, "The job was stopped.");
        } catch (const lbenhanced::Fault& fault) {
            PyErr_Format(PyExc_RuntimeError, "%s This is a fault in lbenhanced-sklearn or its "
                         "build: report it, with show_versions().", fault.what);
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

cdef extern from "api.hpp" namespace "lbenhanced" nogil:
    ctypedef int64_t Size
    enum: kMaxParameters

    cdef struct Interval:
        Size first, stop

    cdef struct SeriesSet:
        const double* values
        const Size* offsets
        const Size* lengths
        Size count, channels

    cdef struct Metric:
        Size radius, measure
        bint independent, absolute
        double parameters[kMaxParameters]

    cdef struct MeasureFacts:
        const char* name
        const char* parameters[kMaxParameters]
        Size rises_with
        bint absolute, per_channel, has_every_bound

    cdef struct Settings:
        Metric metric
        const Size* bounds
        Size n_bounds, n_bands

    cdef struct Monitor:
        int (*should_stop)(void*) noexcept nogil
        void* context

    cdef struct Neighbour:
        double distance
        Size index

    cdef struct Request:
        Size n_neighbors
        const double* max_distances
        const Interval* excluded
        bint need_distances
        Size part, n_parts

    cdef struct Chain:
        const Metric* metrics
        Size count
        const Neighbour* first_neighbours

    cdef struct Counts:
        Size* n_pruned
        Size n_dtw, n_cells, work

    cdef struct Subset:
        SeriesSet set
        const Size* indices
        Size count

    cdef struct Matrix:
        SeriesSet rows
        Subset columns
        double* out
        Size stride

    cdef struct Averaging:
        SeriesSet centre
        Subset members
        const double* weights
        double* distances
        double* linked_sums
        double* linked_weights

    cdef struct AllowedCells:
        Size n_rows, n_columns, per_row, per_column, lowest, highest

    cdef enum CellCost:
        kGivenCost
    const double kZeroMark

    cdef struct Signals:
        const double* a
        const double* b
        Size channels
        CellCost cost

    cdef struct GivenCosts:
        const double* (*read)(void*, Interval, Interval) noexcept nogil
        void* context

    cdef struct StepPattern:
        Size diagonal_weight
        double penalty
        Size max_stretch

    cdef struct OpenEnds:
        Size start, end

    cdef struct AlignmentRequest:
        Signals signals
        AllowedCells cells
        StepPattern pattern
        OpenEnds open_a, open_b
        Size tile_height

    cdef struct Strips:
        Interval numbers
        Size max_threads

    cdef struct Traced:
        Size n_links
        double total, distance, normalized_distance

    cdef struct Piece:
        const double* values
        Size length, origin

    cdef struct ScanRequest:
        SeriesSet query
        Piece piece
        Interval starts
        bint normalise
        double enough

    cdef struct Profile:
        Piece piece
        Interval starts
        double* distances
        Size* neighbours

    const Size kMaxJoinLanes

    cdef struct JoinRequest:
        Profile queries, candidates
        Interval offsets
        Size channels, length
        bint normalise
        double enough, max_distance

    cdef struct StretchedRequest:
        SeriesSet query
        Piece piece
        CellCost cost
        Size max_stretch

    cdef struct Match:
        double distance
        Size start, stop

    cdef cppclass Results:
        void reset(Size) except +raise_kernel_error
        Size size()
        void copy_to(double*, Size*, Size*, Monitor) except +raise_kernel_error

    cdef cppclass MatchList "lbenhanced::Matches":
        MatchList(Size, double, Size, Size, Size) except +raise_kernel_error
        vector[Match] choose(Monitor) except +raise_kernel_error

    void absorb(MatchList&, const MatchList&, Monitor) except +raise_kernel_error
    double max_distance_of(const MatchList&)

    cdef cppclass Exports "lbenhanced::Kernels":
        const char* bound_name(Size) const
        MeasureFacts describe_measure(Size, bint) const
        void* build_index(SeriesSet, Settings, Monitor) except +raise_kernel_error
        void free_index(void*)
        Size index_bytes(const void*)
        void search(
            const void*, SeriesSet, Request, Results&, Counts*, Monitor
        ) except +raise_kernel_error
        void search_chain(
            const void*, SeriesSet, Request, Chain, Results&, Monitor
        ) except +raise_kernel_error
        double dtw(SeriesSet, SeriesSet, Settings, Monitor) except +raise_kernel_error
        void pairwise_dtw(Matrix, Settings, Monitor) except +raise_kernel_error
        void pairwise_bound(Matrix, Settings, Monitor) except +raise_kernel_error
        void envelopes(SeriesSet, double*, double*, Settings, Monitor) except +raise_kernel_error
        double measure_path(
            SeriesSet, SeriesSet, Size*, Size*, Settings, Monitor
        ) except +raise_kernel_error
        void sum_aligned(Averaging, Settings, Monitor) except +raise_kernel_error
        void* open_alignment(AlignmentRequest, Strips*, Monitor) except +raise_kernel_error
        void fill_alignment(void*, Interval, GivenCosts, Monitor) except +raise_kernel_error
        Traced trace(void*, Size*, GivenCosts, Monitor) except +raise_kernel_error
        void free_alignment(void*)
        void scan(ScanRequest, MatchList&, Settings, Monitor) except +raise_kernel_error
        void join(JoinRequest, Settings, Monitor) except +raise_kernel_error
        void scan_stretched(
            StretchedRequest, double*, MatchList&, Monitor
        ) except +raise_kernel_error
        void normalise(SeriesSet, double*)

    const Exports* find_kernels(const char*)
    bint has_kernels "lbenhanced::is_built"(const char*)

cdef extern from "host/medoids.hpp" namespace "lbenhanced" nogil:
    cdef struct MedoidRequest:
        const double* distances
        const Size* order
        Size n_series
        Size* medoids
        Size n_medoids

    Size exchange_medoids(MedoidRequest, Monitor) except +raise_kernel_error

ctypedef const double* (*ReadCosts)(void*, Interval, Interval) noexcept nogil

cdef extern from * nogil:
    const double* call_python(ReadCosts, void*, Interval, Interval)
