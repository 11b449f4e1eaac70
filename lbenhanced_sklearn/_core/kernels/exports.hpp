// Exports the kernels under the name LBENHANCED_EXPORTS, for the lanes included before it.
#pragma once

#include "alignment.hpp"
#include "float_mode.hpp"
#include "pairwise.hpp"
#include "search/chain.hpp"
#include "subsequence/scan.hpp"
#include "subsequence/stretched.hpp"

namespace lbenhanced {
namespace {

void* build_index(SeriesSet train, Settings settings, Monitor monitor) {
    return new Index(train, settings, monitor);
}

void free_index(void* index) { delete static_cast<Index*>(index); }

Size index_bytes(const void* index) { return static_cast<const Index*>(index)->bytes(); }

}  // namespace

extern const Kernels LBENHANCED_EXPORTS = {
    bound_name,
    measure_name,
    in_standard_mode<build_index>,
    free_index,
    index_bytes,
    in_standard_mode<search>,
    in_standard_mode<search_chain>,
    in_standard_mode<pairwise_dtw>,
    in_standard_mode<pairwise_bound>,
    in_standard_mode<dtw>,
    in_standard_mode<dtw_path>,
    in_standard_mode<sum_aligned>,
    in_standard_mode<scan>,
    in_standard_mode<scan_stretched>,
    in_standard_mode<normalise_channels>,
    in_standard_mode<envelopes>,
};

}  // namespace lbenhanced
