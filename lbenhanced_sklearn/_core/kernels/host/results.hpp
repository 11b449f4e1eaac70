// Where searches put their answers. Only code compiled for the baseline may include this.
#pragma once

#include <deque>
#include <vector>

#include "api.hpp"

namespace lbenhanced {

struct Results {
    struct List {
        Size first, count;
    };

    void reset(Size n_queries) { lists.resize(n_queries); }
    Size size() const { return neighbours.size(); }
    // Writes the lists end to end, in the order of the queries.
    void copy_to(double* distances, Size* indices, Size* counts, Monitor) const;

    std::vector<List> lists;
    std::deque<Neighbour> neighbours;  // It grows with no long pause to copy.
};

}  // namespace lbenhanced
