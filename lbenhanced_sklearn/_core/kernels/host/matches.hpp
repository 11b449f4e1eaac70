// The subsequences of a recording that may be among its best matches, and the choice among them.
// Threads may share one list. Only code compiled for the baseline may include this.
#pragma once

#include <atomic>
#include <vector>

#include "api.hpp"

namespace lbenhanced {

struct Matches {
    // Matches keep their starts `separation` apart. If that is 0, their starts differ, and they
    // share at most `overlap` steps. If their paths can cross, none is longer than `longest`.
    Matches(Size n_wanted, double max_distance, Size separation, Size overlap = 0,
            Size longest = 0);

    // Takes them by (distance, stop), and keeps each that is apart from all that were kept.
    std::vector<Match> choose(Monitor);

    const Size n_wanted, separation, overlap, longest;
    std::atomic<bool> is_locked = false;
    std::vector<Match> candidates;
    Match worst;                       // None that comes after this one can be chosen.
    std::atomic<double> max_distance;  // Its distance.
    std::size_t prune_at = 1;
};

// Offers all the candidates of another list.
void absorb(Matches& matches, const Matches& others, Monitor);

}  // namespace lbenhanced
