// The jobs of one instruction set, as api.hpp describes them. exports.cpp puts them in its table.
#pragma once

#include "base/scalar.hpp"

namespace lbenhanced::LBENHANCED_ISA {

// search/search.cpp
const char* bound_name(Size row);
void* build_index(SeriesSet train, Settings, Monitor);
void free_index(void* index);
Size index_bytes(const void* index);
void search(const void* index, SeriesSet queries, Request, Results&, Counts*, Monitor);
void search_chain(const void* index, SeriesSet queries, Request, Chain, Results&, Monitor);

// alignment/alignment.cpp
void* open_alignment(AlignmentRequest, Strips*, Monitor);
void fill_alignment(void* alignment, Interval strips, GivenCosts, Monitor);
Traced trace_alignment(void* alignment, Size* stop, GivenCosts, Monitor);
void free_alignment(void* alignment);

// scan/scan.cpp
void scan(ScanRequest, Matches&, Settings, Monitor);
void join(JoinRequest, Settings, Monitor);

}  // namespace lbenhanced::LBENHANCED_ISA
