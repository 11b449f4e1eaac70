#include "host/results.hpp"

#include <algorithm>

#include "base/work.hpp"

namespace lbenhanced {

using namespace baseline;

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
        work.pass_time(work_of::kMiss + work_of::kCompare * list.count);
    }
}

}  // namespace lbenhanced
