// Every measure, by name. To add one, write its header and list it in `Measures`.
#pragma once

#include "measures/adtw.hpp"
#include "measures/dtw.hpp"
#include "measures/msm.hpp"
#include "measures/twe.hpp"
#include "measures/wdtw.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template <template <class> class First, template <class> class... Rest>
struct MeasureList {
    static constexpr Size kCount = 1 + sizeof...(Rest);

    template <class Job>
    static LBENHANCED_INLINE auto call(Size row, bool is_absolute, Job& job) {
        if constexpr (kCount > 1) {
            if (row > 0) return MeasureList<Rest...>::call(row - 1, is_absolute, job);
        }
        return is_absolute ? job(First<Absolute>{}) : job(First<Squared>{});
    }
};

using Measures = MeasureList<Dtw, Adtw, Wdtw, MsmUnder, Twe>;

// Calls job(measure), with a value of the type that the metric names.
template <class Job>
LBENHANCED_INLINE auto under(const Metric& metric, Job job) {
    return Measures::call(metric.measure, metric.absolute, job);
}

// What a measure declares, for code that is compiled once for all measures.
struct Traits {
    Norm norm;
    unsigned inputs, shortcuts;
    bool independent;  // Whether each channel has a table of its own.
    Size rises_with;
    int times_in_sieve;
    double penalty;
    double (*weight)(const double* parameters, double from_middle);
    const Parameter* parameters;
    const char* name;

    static LBENHANCED_NO_INLINE Traits of(const Metric& metric) {
        return under(metric, [&](auto measure) {
            using M = decltype(measure);
            static_assert(kAllows<M, kFloat32> ||
                          !(kAllows<M, kSieve> || kAllows<M, kSquaredBounds>));
            static_assert(kReads<M, kPenalty> || !kAllows<M, kNarrowerWindow>);
            static_assert((kReads<M, kPenalty> && kReads<M, kValueTerms>) ||
                          !kAllows<M, kDeletionBounds>);
            static_assert(!kReads<M, kWeight> || !(kReads<M, kOffsetCost> || kAllows<M, kSieve>));
            return Traits{{M::Cost::kIsAbsolute},
                          M::kInputs,
                          M::kShortcuts,
                          M::kPerChannel || metric.independent,
                          M::kRisesWith,
                          M::kTimesInSieve,
                          M::penalty(metric.parameters),
                          M::weight,
                          M::kParameters,
                          M::kName};
        });
    }

    bool reads(Input input) const { return (inputs & input) != 0; }
    bool allows(Shortcut shortcut) const { return (shortcuts & shortcut) != 0; }
    // The bounds in 16 bits have no deletions under squared costs.
    bool has_bounds_in_int16() const {
        return allows(kFloat32) &&
               (allows(kCellBounds) || (allows(kDeletionBounds) && norm.is_absolute));
    }
};

inline MeasureFacts describe_measure(Size row, bool absolute) {
    if (row >= Measures::kCount) return {};
    const Traits traits = Traits::of({0, false, row, absolute, {}});
    MeasureFacts facts = {traits.name,        {},
                          traits.rises_with,  traits.norm.is_absolute,
                          traits.independent, traits.allows(kSquaredBounds)};
    for (int k = 0; k < kMaxParameters; ++k) facts.parameters[k] = traits.parameters[k].name;
    return facts;
}

// Passes each parameter that is in the units of the total through convert(parameter).
template <class Convert>
Metric convert_costs(Metric metric, Convert convert) {
    const Parameter* parameters = Traits::of(metric).parameters;
    for (int k = 0; k < kMaxParameters; ++k) {
        if (parameters[k].is_cost) metric.parameters[k] = convert(metric.parameters[k]);
    }
    return metric;
}

// Whether two metrics are the same, but for the parameter at one place.
inline bool differ_only_in(const Metric& a, const Metric& b, Size place) {
    for (int k = 0; k < kMaxParameters; ++k) {
        if (k != place && a.parameters[k] != b.parameters[k]) return false;
    }
    return a.radius == b.radius;
}

}  // namespace lbenhanced::LBENHANCED_ISA
