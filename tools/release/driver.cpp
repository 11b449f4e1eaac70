// Prints, as bits, what the kernels answer on seeded series. Every build must print
// the same, whatever its lanes. It needs no Python, so it can be cross-compiled.
//
// Usage: driver [INSTRUCTION_SET]. With "list" it prints those that this CPU runs.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <numeric>
#include <random>
#include <vector>

#include "host/matches.hpp"
#include "host/results.hpp"

using namespace lbenhanced;

namespace {

const Kernels* kernels = nullptr;
const Monitor kNeverStop = {[](void*) { return 0; }, nullptr};
constexpr Size kUnconstrained = Size{1} << 40;
constexpr Size kNeighbours = 3;

// C libraries spell "%a" in different ways.
unsigned long long bits_of(double value) {
    unsigned long long bits;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
}

using Neighbours = std::vector<Neighbour>;

Neighbours in_order(const Results& results) {
    Neighbours all;
    for (const auto [first, count] : results.lists)
        all.insert(all.end(), results.neighbours.begin() + first,
                   results.neighbours.begin() + first + count);
    return all;
}

struct Shape {
    const char* name;
    Size count, shortest, longest, channels;
    double offset, scale;
    double outlier;  // If not 0, the value of one point.
};

// The last four would fool float32, if it had no margin.
constexpr Shape kShapes[] = {
    {"long", 11, 259, 259, 1, 0, 1, 0},   {"equal", 51, 70, 70, 1, 0, 1, 0},
    {"many", 300, 12, 12, 1, 0, 1, 0},    {"points", 19, 1, 1, 1, 0, 1, 0},
    {"tiny", 21, 1, 7, 2, 0, 1, 0},       {"unequal", 53, 25, 60, 1, 0, 1, 0},
    {"channels", 35, 33, 33, 3, 0, 1, 0}, {"both", 37, 15, 40, 2, 0, 1, 0},
    {"offset", 33, 30, 30, 1, 1e9, 1, 0}, {"small", 33, 30, 30, 1, 0, 1e-30, 0},
    {"large", 33, 30, 30, 1, 0, 1e60, 0}, {"outlier", 33, 30, 30, 1, 0, 1, 1e25},
};

// Random walks. Every fifth repeats the one before it, for ties.
class Walks {
public:
    Walks(const Shape& shape, Size count, unsigned seed) : channels_(shape.channels) {
        std::mt19937_64 random(seed);  // The standard fixes its output, unlike a distribution's.
        std::mt19937_64 last = random;
        for (Size index = 0; index < count; ++index) {
            if (index % 5 == 4) random = last;
            last = random;
            offsets_.push_back(values_.size());
            lengths_.push_back(shape.shortest + random() % (shape.longest - shape.shortest + 1));
            double position = 0;
            for (Size step = 0; step < channels_ * lengths_.back(); ++step) {
                position += (random() >> 11) * 0x1p-53 - 0.5;
                values_.push_back(shape.offset + shape.scale * position);
            }
        }
        if (shape.outlier != 0) values_[values_.size() / 2] = shape.outlier;
        offsets_.push_back(values_.size());
        order_.resize(count);
        std::iota(order_.begin(), order_.end(), 0);
        std::stable_sort(order_.begin(), order_.end(),
                         [&](Size a, Size b) { return lengths_[a] < lengths_[b]; });
    }

    SeriesSet set() const {
        return {values_.data(), offsets_.data(), lengths_.data(), Size(order_.size()), channels_};
    }
    Subset by_length() const { return {set(), order_.data(), Size(order_.size())}; }
    Size n_values() const { return values_.size(); }

private:
    Size channels_;
    std::vector<double> values_;
    std::vector<Size> offsets_, lengths_, order_;
};

class Trial {
public:
    Trial(const Shape& shape, Metric metric)
        : shape_(shape), metric_(metric), train_(shape, shape.count, 1), queries_(shape, 5, 2) {}

    void run() const {
        print_distances();
        print_alignments();
        print_sums();
        print_matches();
        const bool has_all_bounds = metric_.measure == 0 && !metric_.absolute;
        print_searches("none", {metric_, nullptr, 0, 5});
        std::vector<Size> all;
        for (Size row = 0; kernels->bound_name(row); ++row) {
            if (!has_all_bounds && std::strcmp(kernels->bound_name(row), "enhanced") != 0) continue;
            all.push_back(row);
            print_bounds(kernels->bound_name(row), {metric_, &row, 1, 5});
            print_searches(kernels->bound_name(row), {metric_, &row, 1, 5});
        }
        print_searches("cascade", {metric_, all.data(), Size(all.size()), 2});
    }

private:
    void start_line(const char* job, const char* bound) const {
        std::printf("%s %s absolute=%d window=%lld independent=%d %s %s:", shape_.name,
                    kernels->describe_measure(metric_.measure, false).name, metric_.absolute,
                    (long long)metric_.radius, metric_.independent, job, bound);
    }
    void print(const char* job, const char* bound, const std::vector<double>& values) const {
        start_line(job, bound);
        for (double value : values) std::printf(" %016llx", bits_of(value));
        std::printf("\n");
    }
    void print(const char* job, const char* bound, const Neighbours& results) const {
        start_line(job, bound);
        for (Neighbour found : results) {
            std::printf(" %lld=%016llx", (long long)found.index, bits_of(found.distance));
        }
        std::printf("\n");
    }

    void print_distances() const {
        const SeriesSet rows = queries_.set(), columns = train_.set();
        const Settings settings = {metric_, nullptr, 0, 0};
        std::vector<double> matrix(rows.count * columns.count);
        kernels->pairwise_dtw({rows, train_.by_length(), matrix.data(), columns.count}, settings,
                              kNeverStop);
        print("pairwise", "dtw", matrix);
        double distance = kernels->dtw(rows, columns, settings, kNeverStop);
        print("pair", "dtw", std::vector<double>(1, distance));

        std::vector<Size> path(4 * shape_.longest);
        Size n_links = 0;
        distance =
            kernels->measure_path(rows, columns, path.data(), &n_links, settings, kNeverStop);
        print("pair", "dtw_path", std::vector<double>(1, distance));
        print("links", "dtw_path", std::vector<double>(path.data(), path.data() + 2 * n_links));

        std::vector<double> lower(queries_.n_values()), upper(lower);
        kernels->envelopes(rows, lower.data(), upper.data(), settings, kNeverStop);
        print("envelope", "lower", lower);
        print("envelope", "upper", upper);
    }

    // The first values of each set are the signals.
    void print_alignments() const {
        if (metric_.measure != 0) return;
        const SeriesSet a = queries_.set(), b = train_.set();
        const Size n = std::min<Size>(300, queries_.n_values() / a.channels);
        const Size m = std::min<Size>(400, train_.n_values() / b.channels);
        const StepPattern patterns[] = {{1, 0, 0}, {2, 0.25, 0}, {1, 0.25, 3}};
        for (const StepPattern pattern : patterns) {
            for (const CellCost cost :
                 {metric_.absolute ? kAbsoluteCost : kSquaredCost, kEuclideanCost}) {
                Strips strips;
                void* alignment = kernels->open_alignment({{a.values, b.values, a.channels, cost},
                                                           {n, m, 1, 1, -n, m},
                                                           pattern,
                                                           {0, 0},
                                                           {0, pattern.max_stretch ? m - 1 : 0},
                                                           cost == kEuclideanCost ? 0 : 16},
                                                          &strips, kNeverStop);
                kernels->fill_alignment(alignment, strips.numbers, {}, kNeverStop);
                std::vector<Size> path(2 * (n + m));
                Size* stop = path.data() + path.size();
                const Traced found = kernels->trace(alignment, stop, {}, kNeverStop);
                kernels->free_alignment(alignment);
                print("alignment", "total", std::vector<double>(1, found.total));
                print("alignment", "links", std::vector<double>(stop - 2 * found.n_links, stop));
            }
        }
    }

    void print_sums() const {
        const SeriesSet centre = queries_.set(), series = train_.set();
        std::vector<double> sums(centre.channels * centre.lengths[0]), weights(sums);
        std::vector<double> distances(series.count, INFINITY);
        kernels->sum_aligned(
            {centre, train_.by_length(), nullptr, distances.data(), sums.data(), weights.data()},
            {metric_, nullptr, 0, 0}, kNeverStop);
        print("aligned", "sums", sums);
        print("aligned", "weights", weights);
        print("aligned", "distances", distances);
    }

    // The training values, end to end, are the recording.
    void print_matches() const {
        SeriesSet query = queries_.set();
        query.count = 1;
        const Size m = query.lengths[0];
        const Piece recording = {train_.set().values, train_.n_values() / query.channels, 0};
        const auto print_chosen = [&](const char* job, Matches& matches) {
            std::vector<double> rows;
            for (const Match& match : matches.choose(kNeverStop))
                rows.insert(rows.end(), {match.distance, double(match.start), double(match.stop)});
            print("matches", job, rows);
        };
        for (Size stretch = 0; metric_.measure == 0 && stretch <= 2; stretch += 2) {
            std::vector<double> state(4 * m * (stretch + 1), INFINITY);
            Matches matches(kNeighbours, INFINITY, 0, 0, stretch * m);
            kernels->scan_stretched(
                {query, recording, metric_.absolute ? kAbsoluteCost : kSquaredCost, stretch},
                state.data(), matches, kNeverStop);
            print_chosen("stretched", matches);
        }
        std::vector<double> normalised(query.channels * m);
        kernels->normalise(query, normalised.data());
        for (const bool normalise : {false, true}) {
            if (normalise) query.values = normalised.data();
            Matches matches(kNeighbours, INFINITY, m);
            kernels->scan({query, recording, {0, recording.length - m + 1}, normalise, 0}, matches,
                          {metric_, nullptr, 0, 5}, kNeverStop);
            print_chosen(normalise ? "normalised" : "raw", matches);
            print_profile(recording, m, normalise);
        }
    }

    // A few starts against some later ones, well inside the recording, which so needs no padding.
    void print_profile(Piece recording, Size m, bool normalise) const {
        constexpr Size kStarts = 40, kOffsets = 70;
        const Interval later = {m, m + kStarts + kOffsets - 1};
        if (later.stop + kMaxJoinLanes + m > recording.length) return;
        std::vector<double> distances(later.stop + kStarts, INFINITY);
        std::vector<Size> neighbours(distances.size(), -1);
        kernels->join({{recording, {0, kStarts}, &distances[later.stop], &neighbours[later.stop]},
                       {recording, later, &distances[m], &neighbours[m]},
                       {m, m + kOffsets},
                       queries_.set().channels,
                       m,
                       normalise,
                       0,
                       INFINITY},
                      {metric_, nullptr, 0, 5}, kNeverStop);
        distances.insert(distances.end(), neighbours.begin(), neighbours.end());
        print("profile", normalise ? "normalised" : "raw", distances);
    }

    void print_bounds(const char* name, Settings settings) const {
        const SeriesSet rows = queries_.set(), columns = train_.set();
        std::vector<double> matrix(rows.count * columns.count);
        kernels->pairwise_bound({rows, train_.by_length(), matrix.data(), columns.count}, settings,
                                kNeverStop);
        print("pairwise", name, matrix);
    }

    void print_searches(const char* name, Settings settings) const {
        const SeriesSet queries = queries_.set();
        const auto build = [&](Size window) {
            settings.metric.radius = window;
            return kernels->build_index(train_.set(), settings, kNeverStop);
        };
        const auto search = [&](const void* index, Request request) {
            Results results;
            results.reset(queries.count);
            kernels->search(index, queries, request, results, nullptr, kNeverStop);
            return in_order(results);
        };
        const Request nearest = {kNeighbours, nullptr, nullptr, true, 0, 1};
        void* index = build(metric_.radius);
        const Neighbours found = search(index, nearest);
        print("nearest", name, found);

        // Each radius is a neighbour's own distance, and the nearest neighbour is left out.
        std::vector<double> radii;
        std::vector<Interval> excluded;
        for (Size query = 0; query < queries.count; ++query) {
            radii.push_back(found.at((query + 1) * kNeighbours - 1).distance);
            const Size nearest_index = found.at(query * kNeighbours).index;
            excluded.push_back({nearest_index, nearest_index + 1});
        }
        print("radius", name,
              search(index, {shape_.count, radii.data(), excluded.data(), true, 0, 1}));

        if (metric_.radius > 2) {
            void* narrow_index = build(0);
            const Neighbours narrow = search(narrow_index, nearest);
            kernels->free_index(narrow_index);
            Metric chain[] = {metric_, metric_, metric_, metric_};
            for (Size window : {0, 1, 2}) chain[window].radius = window;
            Results by_window;
            by_window.reset(queries.count);
            kernels->search_chain(index, queries, nearest, {chain, 4, narrow.data()}, by_window,
                                  kNeverStop);
            print("windows", name, in_order(by_window));
        }
        kernels->free_index(index);
    }

    Shape shape_;
    Metric metric_;
    Walks train_, queries_;
};

}  // namespace

int main(int count, char** arguments) {
    const char* chosen = count > 1 ? arguments[1] : "baseline";
    if (std::strcmp(chosen, "list") == 0) {
        for (const char* name : {"baseline", "avx2", "avx512"}) {
            if (find_kernels(name)) std::printf("%s\n", name);
        }
        return 0;
    }
    if (!(kernels = find_kernels(chosen))) {
        std::fprintf(stderr, "This build or this CPU cannot run %s.\n", chosen);
        return 1;
    }
    for (const Shape& shape : kShapes) {
        for (Size window : {Size{0}, Size{3}, Size{14}, kUnconstrained}) {
            for (Size measure = 0; kernels->describe_measure(measure, false).name; ++measure) {
                for (bool absolute : {false, true}) {
                    const double unit = absolute ? shape.scale : shape.scale * shape.scale;
                    // WDTW's steepness has no unit, and TWE alone has a second parameter.
                    const bool is_weighted =
                        !std::strcmp(kernels->describe_measure(measure, false).name, "wdtw");
                    Metric metric = {window,
                                     false,
                                     measure,
                                     absolute,
                                     {is_weighted ? 0.2 : 0.03 * unit, 0.3 * unit}};
                    Trial(shape, metric).run();
                    metric.independent = true;
                    if (shape.channels > 1) Trial(shape, metric).run();
                }
            }
        }
    }
}
