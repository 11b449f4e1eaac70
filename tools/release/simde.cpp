// Stands in for baseline.cpp: the AVX-512 kernels, on SIMDe's portable intrinsics.
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#define avx512_kernels baseline_kernels
#include "avx512.cpp"
