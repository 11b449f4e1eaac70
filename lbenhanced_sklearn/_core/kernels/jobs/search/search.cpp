// The search's entry points. api.hpp says what each does.
#include "jobs/jobs.hpp"
#include "jobs/search/chain.hpp"

namespace lbenhanced::LBENHANCED_ISA {

const char* bound_name(Size row) {
    constexpr Size count = sizeof(kBounds<Floats>) / sizeof(Bound<Floats>);
    return row < count ? kBounds<Floats>[row].name : nullptr;
}

void* build_index(SeriesSet train, Settings settings, Monitor monitor) {
    return new Index(train, settings, monitor);
}

void free_index(void* index) { delete static_cast<Index*>(index); }

Size index_bytes(const void* index) { return static_cast<const Index*>(index)->bytes(); }

void search(const void* index, SeriesSet queries, Request request, Results& results, Counts* counts,
            Monitor monitor) {
    Work work(monitor);
    Search job(*static_cast<const Index*>(index), counts, work);
    job.run(queries, request, [&](const Size* places, const Tile& tile) {
        for (Query* query : tile) {
            const Buffer<Neighbour>& neighbours = query->shortlist.neighbours(work);
            append(results, *places++, neighbours.begin(), neighbours.size());
        }
    });
    if (!counts) return;
    counts->n_cells += job.n_cells();
    counts->work += work.total();
}

void search_chain(const void* opaque, SeriesSet queries, Request request, Chain chain,
                  Results& results, Monitor monitor) {
    const Index& index = *static_cast<const Index*>(opaque);
    const Size k = request.n_neighbors;
    Buffer<double> kth_distances;
    for (Size q = 0; q < queries.count; ++q)
        kth_distances.push(chain.first_neighbours[q * k + k - 1].distance);
    const Request all_within = {
        index.train.count, kth_distances.begin(), request.excluded, true, 0, 1};

    Work work(monitor);
    Bisection bisection(index, request, chain, work);
    Search(index, nullptr, work)
        .run(queries, all_within, [&](const Size* places, const Tile& tile) {
            bisection.solve(queries, places, tile, results);
        });
}

}  // namespace lbenhanced::LBENHANCED_ISA
