#include "host/layout.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numeric>
#include <vector>

#include "base/work.hpp"

namespace lbenhanced {

using namespace baseline;

namespace {

// The values that set a centre, and the series that set the scale.
constexpr Size kCentreSample = 63, kScaleSample = 63;
// A series is sketched by the sums of this many pieces: more order it better, and more slowly.
constexpr int kPieces = 16;
// The sketches that set the direction of a split.
constexpr Size kSplitSample = 24;
// The most series that are not split. With few values each, fine splits would take most of `fit`.
constexpr Size kLeaf = 8, kShortLeaf = 512, kShortBelow = 40;
constexpr Size kMaxBuckets = 512;

struct alignas(64) Sketch : std::array<float, kPieces> {};

struct Entry {
    float key;
    std::uint32_t index;
};

double quantile(std::vector<double>& values, double share) {
    const auto chosen = values.begin() + static_cast<Size>(share * (values.size() - 1) + 0.5);
    std::nth_element(values.begin(), chosen, values.end());
    return *chosen;
}

double largest_deviation(SeriesSet series, Size index, const double* centres) {
    const double* values = series.values + series.offsets[index];
    double largest = 0;
    for (Size channel = 0; channel < series.channels; ++channel) {
        for (Size t = 0; t < series.lengths[index]; ++t) {
            largest = std::max(largest, std::abs(*values++ - centres[channel]));
        }
    }
    return largest;
}

// Four chains, so that the multiplications overlap. Adding 0 turns -0 into 0.
std::uint64_t hash(const double* values, Size count) {
    std::uint64_t chains[4] = {};
    const auto mix = [](std::uint64_t& chain, auto word) {
        std::uint64_t bits;
        std::memcpy(&bits, &word, sizeof bits);
        chain = (chain ^ bits ^ bits >> 32 ^ chain >> 29) * 0x9E3779B97F4A7C15;
    };
    Size t = 0;
    for (; t + 4 <= count; t += 4) {
        for (int k = 0; k < 4; ++k) mix(chains[k], values[t + k] + 0.0);
    }
    for (; t < count; ++t) mix(chains[0], values[t] + 0.0);
    std::uint64_t all = 0;
    for (const std::uint64_t& chain : chains) mix(all, chain);
    return all ^ all >> 32;
}

// Returns, for each series, the next that has the same values, or -1. Lists the first of each kind.
std::vector<Size> find_copies(SeriesSet series, std::vector<Entry>& distinct, Work& work) {
    Size n_slots = 2;
    while (n_slots < 2 * series.count) n_slots *= 2;
    std::vector<Size> latest(n_slots, -1), next(series.count, -1);
    std::vector<std::uint64_t> hashes(series.count);
    for (Size index = 0; index < series.count; ++index) {
        const double* values = series.values + series.offsets[index];
        const Size size = series.channels * series.lengths[index];
        hashes[index] = hash(values, size);
        const auto differs = [&](Size other) {
            return hashes[other] != hashes[index] ||
                   series.lengths[other] != series.lengths[index] ||
                   !std::equal(values, values + size, series.values + series.offsets[other]);
        };
        Size slot = hashes[index] & (n_slots - 1);
        while (latest[slot] >= 0 && differs(latest[slot])) slot = (slot + 1) & (n_slots - 1);
        if (latest[slot] < 0) {
            distinct.push_back({0, static_cast<std::uint32_t>(index)});
        } else {
            next[latest[slot]] = index;
        }
        latest[slot] = index;
        work.pass_time(work_of::kMiss + work_of::kQueryValue * size);
    }
    return next;
}

// The channels count as one long series.
Sketch sketch(SeriesSet series, Size index, Scaling scaling) {
    const Size length = series.lengths[index], size = series.channels * length;
    const double* values = series.values + series.offsets[index];
    const double factor = scaling.scale / scaling.usual_max / (size / kPieces + 1);
    Sketch sums = {};
    Size t = 0, channel = 0;
    for (int piece = 0; piece < kPieces; ++piece) {
        const Size stop = size * (piece + 1) / kPieces;
        double sum = 0;
        while (t < stop) {
            channel += t == (channel + 1) * length;
            const Size pause = std::min(stop, (channel + 1) * length);
            sum += std::reduce(values + t, values + pause) - (pause - t) * scaling.centres[channel];
            t = pause;
        }
        sums[piece] = static_cast<float>(std::clamp(sum * factor, -1.0, 1.0));
    }
    return sums;
}

float dot(const Sketch& a, const Sketch& b) {
    static_assert(kPieces == 16);
    float sums[4];
    for (int k = 0; k < 4; ++k) {
        sums[k] =
            (a[k] * b[k] + a[k + 4] * b[k + 4]) + (a[k + 8] * b[k + 8] + a[k + 12] * b[k + 12]);
    }
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

// Roughly the direction in which the sketches spread most: two steps of power iteration.
Sketch main_axis(const Entry* entries, Size count, const std::vector<Sketch>& sketches) {
    const Size size = std::min(count, kSplitSample);
    const Size stride = count / size;
    Sketch sample[kSplitSample], mean = {}, axis = {};
    for (Size k = 0; k < size; ++k) {
        sample[k] = sketches[entries[k * stride].index];
        for (int piece = 0; piece < kPieces; ++piece) mean[piece] += sample[k][piece];
    }
    for (float& sum : mean) sum /= size;
    float furthest = 0;
    for (Size k = 0; k < size; ++k) {
        for (int piece = 0; piece < kPieces; ++piece) sample[k][piece] -= mean[piece];
        if (const float distance = dot(sample[k], sample[k]); distance > furthest) {
            furthest = distance;
            axis = sample[k];
        }
    }
    for (int step = 0; step < 2 && furthest > 1e-20f; ++step) {
        Sketch next = {};
        const float factor = 1 / furthest;
        for (Size k = 0; k < size; ++k) {
            const float weight = dot(sample[k], axis) * factor;
            for (int piece = 0; piece < kPieces; ++piece) next[piece] += weight * sample[k][piece];
        }
        axis = next;
    }
    return axis;
}

// Puts the entries with roughly the least keys before `half`, with no branch to mispredict. Each
// side keeps its order, so that its sketches are read in the order of memory.
void partition(Entry* entries, Size count, Size half, Entry* scratch) {
    float least = entries[0].key, most = least;
    for (Size k = 0; k < count; ++k) {
        least = std::min(least, entries[k].key);
        most = std::max(most, entries[k].key);
    }
    if (most - least < 1e-30f) return;
    const int n_buckets = static_cast<int>(std::min<Size>(2 * count, kMaxBuckets));
    const float per_unit = (n_buckets - 0.5f) / (most - least);
    const auto bucket_of = [=](Entry entry) {
        return static_cast<int>((entry.key - least) * per_unit);
    };
    Size starts[kMaxBuckets + 1];
    std::fill_n(starts, n_buckets + 1, 0);
    for (Size k = 0; k < count; ++k) ++starts[bucket_of(scratch[k] = entries[k]) + 1];
    std::partial_sum(starts, starts + n_buckets, starts);
    Size n_low = 0;
    for (Size k = 0; k < count; ++k) {
        const Size is_low = starts[bucket_of(scratch[k])]++ < half, high = half + k - n_low;
        entries[high + is_low * (n_low - high)] = scratch[k];
        n_low += is_low;
    }
}

// Halves the entries again and again, at powers of two, so that any aligned run is one branch.
void split(Entry* entries, Size count, Size leaf, const std::vector<Sketch>& sketches,
           Entry* scratch, Work& work) {
    if (count <= leaf) return;
    const Sketch axis = main_axis(entries, count, sketches);
    for (Size k = 0; k < count; ++k) entries[k].key = dot(sketches[entries[k].index], axis);
    work.pass_time(2 * work_of::kCompare * count);
    Size half = leaf;
    while (2 * half < count) half *= 2;
    partition(entries, count, half, scratch);
    split(entries, half, leaf, sketches, scratch, work);
    split(entries + half, count - half, leaf, sketches, scratch, work);
}

}  // namespace

// Medians, so that outliers do not cost the other series their precision.
Scaling choose_scaling(SeriesSet series, double* centres, Monitor monitor) {
    Work work(monitor);
    std::vector<double> sample(kCentreSample);
    for (Size channel = 0; channel < series.channels; ++channel) {
        for (Size k = 0; k < kCentreSample; ++k) {
            const Size index = k * series.count / kCentreSample, length = series.lengths[index];
            // Multiples of the golden ratio spread over time without following any period.
            const Size t = (k * 40503 & 0xFFFF) * length >> 16;
            sample[k] = series.values[series.offsets[index] + channel * length + t];
        }
        centres[channel] = quantile(sample, 0.5);
    }
    sample.clear();
    for (const Size size : {std::min(kScaleSample, series.count), series.count}) {
        if (!sample.empty()) break;
        for (Size k = 0; k < size; ++k) {
            const Size index = size < series.count ? k * series.count / size : k;
            const double largest = largest_deviation(series, index, centres);
            if (largest > 0) sample.push_back(largest);
            work.pass_time(work_of::kQueryValue * series.channels * series.lengths[index]);
        }
    }
    if (sample.empty()) return {centres, 1, 1};
    const double scale = std::ldexp(1.0, std::min(-std::ilogb(quantile(sample, 0.5)), 1000));
    const double usual_max = std::min(2 * quantile(sample, 1), 4 * quantile(sample, 0.9));
    return {centres, scale, std::clamp(usual_max * scale, 1.0, 1024.0)};
}

Size arrange(SeriesSet series, Scaling scaling, Arrangement out, Monitor monitor) {
    Work work(monitor);
    std::vector<Entry> distinct;
    const std::vector<Size> next_copy = find_copies(series, distinct, work);
    const Size* lengths = series.lengths;
    if (std::all_of(lengths, lengths + series.count,
                    [=](Size length) { return length == *lengths; })) {
        std::vector<Sketch> sketches;
        sketches.reserve(series.count);
        for (const Entry& entry : distinct) {
            sketches.resize(entry.index);
            sketches.push_back(sketch(series, entry.index, scaling));
            work.pass_time(work_of::kMiss + work_of::kQueryValue * series.channels * *lengths);
        }
        const Size leaf = series.channels * *lengths < kShortBelow ? kShortLeaf : kLeaf;
        split(distinct.data(), distinct.size(), leaf, sketches, std::vector<Entry>(distinct).data(),
              work);
    } else {
        const auto is_shorter = [=](Entry a, Entry b) {
            return lengths[a.index] < lengths[b.index];
        };
        std::stable_sort(distinct.begin(), distinct.end(), polling(work, is_shorter));
    }
    Size count = 0;
    for (const Entry& entry : distinct) {
        *out.firsts++ = count;
        for (Size index = entry.index; index >= 0; index = next_copy[index])
            out.members[count++] = index;
        work.pass_time(work_of::kMiss);
    }
    *out.firsts = count;
    return distinct.size();
}

void sort_by_length(SeriesSet series, Size* order, Monitor monitor) {
    std::iota(order, order + series.count, 0);
    if (std::is_sorted(series.lengths, series.lengths + series.count)) return;
    Work work(monitor);
    const auto is_shorter = [=](Size a, Size b) { return series.lengths[a] < series.lengths[b]; };
    std::stable_sort(order, order + series.count, polling(work, is_shorter));
}

}  // namespace lbenhanced
