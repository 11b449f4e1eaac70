#include "host/waiting.hpp"

#include <atomic>
#include <chrono>
#include <thread>

namespace lbenhanced {

// The kernels of each instruction set may not name std::atomic, so they hold its bytes.
using Counter = std::atomic<Size>;
static_assert(sizeof(Counter) == sizeof(Size) && Counter::is_always_lock_free);

void give_way(Size n_tries, Monitor monitor) {
    constexpr Size kYields = 10000;  // A few milliseconds. Sleeping may take as long, on Windows.
    if (n_tries < kYields) {
        std::this_thread::yield();
    } else {
        std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
    if ((n_tries + 1) % (n_tries < kYields ? kYields / 10 : 4) == 0 &&
        monitor.should_stop(monitor.context)) {
        throw Interrupted{};
    }
}

void sleep_for_ever() {
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
}

void publish(Size& counter, Size value) {
    reinterpret_cast<Counter&>(counter).store(value, std::memory_order_release);
}

void wait_for(const Size& counter, Size least, Monitor monitor) {
    const Counter& shared = reinterpret_cast<const Counter&>(counter);
    for (Size n = 0; shared.load(std::memory_order_acquire) < least; ++n) give_way(n, monitor);
}

}  // namespace lbenhanced
