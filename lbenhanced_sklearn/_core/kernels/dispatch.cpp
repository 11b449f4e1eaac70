// The choice of instruction set, and the little code that all of them share.
#include <algorithm>
#include <cstring>

#include "results.hpp"
#include "work.hpp"
#ifdef LBENHANCED_X86_VARIANTS
#include "cpu.hpp"
#endif

namespace lbenhanced {

extern const Kernels baseline_kernels;
#ifdef LBENHANCED_X86_VARIANTS
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;
#endif

const Kernels* find_kernels(const char* instruction_set) {
    const auto is = [=](const char* name) { return std::strcmp(instruction_set, name) == 0; };
#ifdef LBENHANCED_X86_VARIANTS
    if (is("avx2") && runs_avx2()) return &avx2_kernels;
    if (is("avx512") && runs_avx512()) return &avx512_kernels;
#endif
    return is("baseline") ? &baseline_kernels : nullptr;
}

void append(Results& results, Size query, const Neighbour* neighbours, Size count) {
    results.lists[query] = {results.size(), count};
    results.neighbours.insert(results.neighbours.end(), neighbours, neighbours + count);
}

void Results::copy_to(double* distances, Size* indices, Size* counts, Monitor monitor) const {
    Work work(monitor);
    for (const List list : lists) {
        std::for_each_n(neighbours.begin() + list.first, list.count, [&](Neighbour neighbour) {
            *distances++ = neighbour.distance;
            *indices++ = neighbour.index;
        });
        *counts++ = list.count;
        work.pass_time(price::kMiss + price::kCompare * list.count);
    }
}

}  // namespace lbenhanced
