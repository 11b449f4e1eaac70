// Runs a kernel in the standard floating-point mode, and then restores the caller's.
//
// The distances and the margin assume rounding to nearest, gradual underflow and no traps. The mode
// belongs to the thread, and any library may change it: loading one that was built with -ffast-math
// flushes tiny values to zero.
#pragma once

#include "base/compiler.hpp"

#ifdef LBENHANCED_X86
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace lbenhanced::LBENHANCED_ISA {

#ifdef LBENHANCED_X86

// <cfenv> would also save the x87 unit's state, which is slow and which no kernel uses.
struct StandardMode {
    static constexpr unsigned kAllTrapsMasked = 0x1F80;
    const unsigned callers = _mm_getcsr();

    StandardMode() { _mm_setcsr(kAllTrapsMasked); }
    ~StandardMode() { _mm_setcsr(callers); }
};

#else

struct StandardMode {
    std::fenv_t callers;

    StandardMode() {
        std::fegetenv(&callers);
        std::fesetenv(FE_DFL_ENV);
    }
    ~StandardMode() { std::fesetenv(&callers); }
};

#endif

template <auto kKernel, class Result, class... Arguments>
Result in_standard_mode(Arguments... arguments) {
    const StandardMode mode;
    // Compilers move arithmetic across a change of mode, but not out of an unknown function.
    Result (*volatile const kernel)(Arguments...) = kKernel;
    return kernel(arguments...);
}

}  // namespace lbenhanced::LBENHANCED_ISA
