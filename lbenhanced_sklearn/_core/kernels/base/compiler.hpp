// All that depends on the compiler. The other kernels are standard C++17 and intrinsics.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST)
#error "Exact distances need IEEE arithmetic. Remove -ffast-math, and its like, from the flags."
#endif

// Float64 must round alike on every CPU, so no multiply may fuse with an add. GCC is told by a
// flag. Clang has no macro by which to refuse reassociation.
#if defined(__clang__)
#pragma clang fp contract(off) reassociate(off)
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#endif

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define LBENHANCED_X86
#elif defined(__aarch64__) || defined(_M_ARM64)
#define LBENHANCED_ARM
#endif

// The namespace of the instruction set that the build has asked for.
#if defined(LBENHANCED_AVX512)
#define LBENHANCED_ISA avx512
#elif defined(LBENHANCED_AVX2)
#define LBENHANCED_ISA avx2
#else
#define LBENHANCED_ISA baseline
#endif

#ifdef __GNUC__
#define LBENHANCED_INLINE inline __attribute__((always_inline))
#define LBENHANCED_INLINE_LAMBDA __attribute__((always_inline))
#define LBENHANCED_NO_INLINE __attribute__((noinline))
// Stops the compiler from keeping loaded values for later, in registers that it does not have.
#define LBENHANCED_FORGET_LOADS asm volatile("" ::: "memory")
#define LBENHANCED_UNROLL _Pragma("GCC unroll 16")
#else
#ifdef _MSC_VER
#include <intrin.h>
#define LBENHANCED_INLINE __forceinline
#define LBENHANCED_NO_INLINE __declspec(noinline)
#else
#define LBENHANCED_INLINE inline
#define LBENHANCED_NO_INLINE
#endif
#define LBENHANCED_INLINE_LAMBDA
#define LBENHANCED_FORGET_LOADS
#define LBENHANCED_UNROLL
#endif

namespace lbenhanced::LBENHANCED_ISA {

// Hints that values[at] will be read soon. It may lie past their end.
template <class T>
LBENHANCED_INLINE void prefetch([[maybe_unused]] const T* values, [[maybe_unused]] std::size_t at) {
#if defined(__GNUC__)
    const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(values) + at * sizeof(T);
    __builtin_prefetch(reinterpret_cast<const void*>(address));
#endif
}

// The position of the lowest set bit, of which there must be one.
LBENHANCED_INLINE int first_lane(unsigned bits) {
#if defined(__GNUC__)
    return __builtin_ctz(bits);
#elif defined(_MSC_VER)
    unsigned long lane;
    _BitScanForward(&lane, bits);
    return static_cast<int>(lane);
#else
    int lane = 0;
    while (!(bits >> lane & 1)) ++lane;
    return lane;
#endif
}

}  // namespace lbenhanced::LBENHANCED_ISA
