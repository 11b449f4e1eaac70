// Prints the cells a second of the float32 DTW kernel, and of a bare loop of its four operations.
// Usage: kernel LENGTH RADIUS.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "dtw/float32.cpp"

using namespace lbenhanced;
using namespace lbenhanced::LBENHANCED_ISA;

// Subtract, min, min and multiply-add, in registers, with enough chains that none waits.
LBENHANCED_NO_INLINE Size bare_loop() {
    constexpr Size kChains = 10, kSteps = 100000;
    Floats chains[kChains] = {};
    Floats a = spread<Floats>(1), b = spread<Floats>(2), limit = spread<Floats>(3), up = limit;
    for (Size step = 0; step < kSteps; ++step) {
        LBENHANCED_UNROLL
        for (Floats& chain : chains) {
            // Hides the values, so that the compiler keeps every operation.
#ifdef __aarch64__
            asm volatile("" : "+w"(a), "+w"(limit), "+w"(up), "+w"(chain));
#else
            asm volatile("" : "+x"(a), "+x"(limit), "+x"(up), "+x"(chain));
#endif
            chain = add_square(min(min(chain, limit), up), a - b);
        }
    }
    return kChains * kSteps * kLanes;
}

template <class Job>
double cells_a_second(Job job) {
    const auto start = std::chrono::steady_clock::now();
    const double n_cells = job();
    return n_cells /
           std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

int main(int, char** arguments) {
    const Size length = std::atoi(arguments[1]), radius = std::atoi(arguments[2]);
    std::vector<float> values((kLanes + 1) * length);
    for (float& value : values) value = std::rand() / float(RAND_MAX);

    Work work({[](void*) { return 0; }, nullptr});
    Batch<Floats> query, batch;
    query.configure(1, 0, work);
    batch.configure(1, 0, work);
    query.assign(&values[kLanes * length], length);
    for (int lane = 0; lane < kLanes; ++lane) batch.add(&values[lane * length], length);
    DtwKernel<Floats> dtw(work);
    Metric metric = {};
    metric.radius = radius;
    const auto kernel = [&] {
        const Size before = dtw.n_cells();
        while (dtw.n_cells() - before < 1000000 * kLanes) {
            dtw.totals(query, batch, metric, spread<Floats>(FLT_MAX), false);
        }
        return dtw.n_cells() - before;
    };

    double best_kernel = 0, best_bare = 0;
    for (int round = 0; round < 300; ++round) {
        best_kernel = max(best_kernel, cells_a_second(kernel));
        best_bare = max(best_bare, cells_a_second(bare_loop));
    }
    std::printf("%g %g\n", best_kernel, best_bare);
}
