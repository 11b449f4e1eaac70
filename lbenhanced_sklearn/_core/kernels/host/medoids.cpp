#include "host/medoids.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "base/float_mode.hpp"
#include "base/work.hpp"

namespace lbenhanced {

using namespace baseline;

namespace {

class Exchanges {
public:
    Exchanges(const MedoidRequest& request, Monitor monitor)
        : request_(request),
          work_(monitor),
          nearest_(request.n_series),
          losses_(request.n_medoids) {
        for (Size series = 0; series < request.n_series; ++series) assign(series);
    }

    // Returns whether it has become a medoid.
    bool try_series(Size candidate) {
        const double* const distances = row(candidate);
        // Series nearer to the candidate than to their medoid gain, whichever medoid goes. The rest
        // lose only if theirs does, and then go to the candidate or to their second nearest.
        double gain = 0;
        std::fill(losses_.begin(), losses_.end(), 0);
        for (Size series = 0; series < request_.n_series; ++series) {
            const auto& [first, second] = nearest_[series];
            const double change = std::min(distances[series], second.distance) - first.distance;
            gain -= std::min(change, 0.0);
            losses_[first.index] += std::max(change, 0.0);
        }
        work_.add(work_of::kListed * request_.n_series);
        const Size place = std::min_element(losses_.begin(), losses_.end()) - losses_.begin();
        if (losses_[place] >= gain || !lowers_the_sum(distances, place)) return false;

        request_.medoids[place] = candidate;
        for (Size series = 0; series < request_.n_series; ++series) {
            const auto& [first, second] = nearest_[series];
            if (first.index == place || second.index == place) {
                assign(series);
            } else {
                nearest_[series].offer({distances[series], place});
            }
        }
        return true;
    }

private:
    // Two medoids, by their places.
    struct Nearest {
        Neighbour first = {std::numeric_limits<double>::infinity(), -1}, second = first;

        void offer(Neighbour medoid) {
            if (medoid.distance < second.distance) second = medoid;
            if (second.distance < first.distance) std::swap(first, second);
        }
    };

    const double* row(Size series) const { return request_.distances + series * request_.n_series; }

    void assign(Size series) {
        nearest_[series] = {};
        for (Size place = 0; place < request_.n_medoids; ++place)
            nearest_[series].offer({row(request_.medoids[place])[series], place});
        work_.add(work_of::kListed * request_.n_medoids);
    }

    // A gain may be mere rounding, and such exchanges could go round for ever. Each of these two
    // sums depends only on its set of medoids, so no set comes twice.
    bool lowers_the_sum(const double* distances, Size place) const {
        double before = 0, after = 0;
        for (Size series = 0; series < request_.n_series; ++series) {
            const auto& [first, second] = nearest_[series];
            before += first.distance;
            after += std::min(distances[series], (first.index == place ? second : first).distance);
        }
        return after < before;
    }

    const MedoidRequest request_;
    Work work_;
    std::vector<Nearest> nearest_;
    std::vector<double> losses_;
};

Size run_pass(MedoidRequest request, Monitor monitor) {
    Exchanges exchanges(request, monitor);
    Size count = 0;
    // A medoid gains nothing, so it never replaces another.
    for (Size k = 0; k < request.n_series; ++k) count += exchanges.try_series(request.order[k]);
    return count;
}

}  // namespace

Size exchange_medoids(MedoidRequest request, Monitor monitor) {
    return in_standard_mode<run_pass, Size>(request, monitor);
}

}  // namespace lbenhanced
