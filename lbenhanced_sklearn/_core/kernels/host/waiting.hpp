// How one thread waits for another, and still hears Ctrl-C.
#pragma once

#include "api.hpp"

namespace lbenhanced {

// Lets other threads run, after so many tries in vain.
void give_way(Size n_tries, Monitor);

[[noreturn]] void sleep_for_ever();

// A counter that one thread raises. Whoever has waited for a value sees all that was written first.
void publish(Size& counter, Size value);
void wait_for(const Size& counter, Size least, Monitor);

}  // namespace lbenhanced
