// Every measure, by name. To add one, write its header and list it in `Measures`.
#pragma once

#include "adtw.hpp"
#include "msm.hpp"
#include "twe.hpp"
#include "wdtw.hpp"

namespace lbenhanced {
namespace {

template <template <class> class First, template <class> class... Rest>
struct MeasureList {
    static const char* name(Size row) {
        if constexpr (sizeof...(Rest) > 0) {
            if (row > 0) return MeasureList<Rest...>::name(row - 1);
        }
        return row == 0 ? First<Squared>::kName : nullptr;
    }

    template <class Job>
    static LBENHANCED_INLINE auto call(Size row, bool is_absolute, Job& job) {
        if constexpr (sizeof...(Rest) > 0) {
            if (row > 0) return MeasureList<Rest...>::call(row - 1, is_absolute, job);
        }
        return is_absolute ? job(First<Absolute>{}) : job(First<Squared>{});
    }
};

using Measures = MeasureList<PlainDtw, Adtw, Wdtw, MsmUnder, Twe>;

const char* measure_name(Size row) { return Measures::name(row); }

// Calls job(measure), with a value of the type that the metric names.
template <class Job>
LBENHANCED_INLINE auto under(const Metric& metric, Job job) {
    return Measures::call(metric.measure, metric.absolute, job);
}

template <class M>
constexpr bool kIsWeighted = M::kByDiagonal == ByDiagonal::kWeight;

// A measure's traits, for code that is compiled only once.
struct Traits {
    Norm norm;
    bool has_toll, skips, is_weighted;
    bool independent;  // Whether each channel has a table of its own.
    double toll;

    static LBENHANCED_NO_INLINE Traits of(const Metric& metric) {
        return under(metric, [&](auto measure) {
            using M = decltype(measure);
            return Traits{{std::is_same_v<typename M::Cost, Absolute>},
                          M::kHasToll,
                          M::kSkips,
                          kIsWeighted<M>,
                          M::kPerChannel || metric.independent,
                          M::toll(metric)};
        });
    }
};

// A path's cost, a bound and the dues are sums of terms that are not negative. On its way into one,
// a term is rounded at most once for each link, again for each toll, and a few times for each
// channel.
double n_roundings(Size n_links, Size channels, bool has_toll) {
    return (1.0 + has_toll) * n_links + 24.0 * channels + 32;
}

}  // namespace
}  // namespace lbenhanced
