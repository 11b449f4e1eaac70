// The kernels for AVX-512F.
#include <immintrin.h>

#include "lanes/avx512.hpp"

#define LBENHANCED_TABLE avx512_kernels
#include "table.hpp"
