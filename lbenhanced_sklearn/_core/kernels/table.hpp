// Gathers the kernels into the table named LBENHANCED_TABLE, for the lanes included before it.
#pragma once

#include "dtw/path.hpp"
#include "pairwise.hpp"
#include "search/windows.hpp"

namespace lbenhanced {
namespace {

void* build_index(SeriesSet train, const Size* order, Metric metric, Cascade cascade,
                  Scaling scaling, Monitor monitor) {
    return new Index(train, order, metric, cascade, scaling, monitor);
}

void free_index(void* index) { delete static_cast<Index*>(index); }

Size index_bytes(const void* index) { return static_cast<const Index*>(index)->bytes(); }

}  // namespace

extern const Kernels LBENHANCED_TABLE = {
    bound_name,   build_index,    free_index, index_bytes, search,    search_windows,
    pairwise_dtw, pairwise_bound, dtw,        dtw_path,    envelopes,
};

}  // namespace lbenhanced
