// Which of the x86 instruction sets may run: the CPU must have it, and the system must save its
// registers. Only code compiled for the baseline may include this.
#pragma once

#include "base/compiler.hpp"

#ifdef _MSC_VER
#include <immintrin.h>
#include <intrin.h>
#else
#include <cpuid.h>
#endif

namespace lbenhanced::LBENHANCED_ISA {

struct CpuLeaf {
    unsigned eax, ebx, ecx, edx;
};

inline CpuLeaf cpuid(int leaf) {
#ifdef _MSC_VER
    int words[4];
    __cpuidex(words, leaf, 0);
    return {unsigned(words[0]), unsigned(words[1]), unsigned(words[2]), unsigned(words[3])};
#else
    CpuLeaf words;
    __cpuid_count(leaf, 0, words.eax, words.ebx, words.ecx, words.edx);
    return words;
#endif
}

// XGETBV, which faults unless the system has enabled it.
inline unsigned saved_registers() {
#ifdef _MSC_VER
    return static_cast<unsigned>(_xgetbv(0));
#else
    unsigned low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
#endif
}

inline bool has_all(unsigned word, unsigned bits) { return (word & bits) == bits; }

// The lanes need fewer features than these, but MSVC's /arch lets it use them all.
inline bool runs_avx2() {
    constexpr unsigned kFma = 1u << 12, kOsXsave = 1u << 27, kAvx = 1u << 28;
    constexpr unsigned kBmi1 = 1u << 3, kAvx2 = 1u << 5, kBmi2 = 1u << 8;
    constexpr unsigned kXmmAndYmm = 0x06;
    return cpuid(0).eax >= 7 && has_all(cpuid(1).ecx, kFma | kOsXsave | kAvx) &&
           has_all(cpuid(7).ebx, kBmi1 | kAvx2 | kBmi2) && has_all(saved_registers(), kXmmAndYmm);
}

inline bool runs_avx512() {
    constexpr unsigned kF = 1u << 16, kDq = 1u << 17, kCd = 1u << 28, kBw = 1u << 30,
                       kVl = 1u << 31;
    constexpr unsigned kMasksAndZmm = 0xE0;
    return runs_avx2() && has_all(cpuid(7).ebx, kF | kDq | kCd | kBw | kVl) &&
           has_all(saved_registers(), kMasksAndZmm);
}

}  // namespace lbenhanced::LBENHANCED_ISA
