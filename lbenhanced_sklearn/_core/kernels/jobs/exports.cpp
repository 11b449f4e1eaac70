// The table of this instruction set's jobs. It also compiles the small ones.
#include "base/float_mode.hpp"
#include "jobs/averaging.hpp"
#include "jobs/jobs.hpp"
#include "jobs/pairwise.hpp"
#include "jobs/scan/normalise.hpp"
#include "jobs/scan/stretched.hpp"

namespace lbenhanced::LBENHANCED_ISA {

extern const Kernels kExports = {
    bound_name,
    describe_measure,
    in_standard_mode<build_index>,
    free_index,
    index_bytes,
    in_standard_mode<search>,
    in_standard_mode<search_chain>,
    in_standard_mode<dtw>,
    in_standard_mode<pairwise_dtw>,
    in_standard_mode<pairwise_bound>,
    in_standard_mode<envelopes>,
    in_standard_mode<measure_path>,
    in_standard_mode<sum_aligned>,
    in_standard_mode<open_alignment>,
    in_standard_mode<fill_alignment>,
    in_standard_mode<trace_alignment>,
    free_alignment,
    in_standard_mode<scan>,
    in_standard_mode<join>,
    in_standard_mode<scan_stretched>,
    in_standard_mode<normalise_channels>,
};

}  // namespace lbenhanced::LBENHANCED_ISA
