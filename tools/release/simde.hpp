// SIMDe's portable intrinsics under Intel's names, with three that its version 0.7 gets wrong or
// lacks.
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#include <cmath>
#include <cstdint>
#include <cstring>

#undef _mm512_madd_epi16
#define _mm512_madd_epi16 simde_mm512_madd_epi16

#undef _mm512_cvtepi32_ps
#define _mm512_cvtepi32_ps floats_from_integers
inline simde__m512 floats_from_integers(simde__m512i lanes) {
    std::int32_t integers[16];
    float floats[16];
    std::memcpy(integers, &lanes, sizeof integers);
    for (int k = 0; k < 16; ++k) floats[k] = static_cast<float>(integers[k]);
    return simde_mm512_loadu_ps(floats);
}

#undef _mm512_cvtps_epi32
#define _mm512_cvtps_epi32 integers_from_floats
inline simde__m512i integers_from_floats(simde__m512 lanes) {
    float floats[16];
    std::int32_t integers[16];
    std::memcpy(floats, &lanes, sizeof floats);
    for (int k = 0; k < 16; ++k)
        integers[k] = std::fabs(floats[k]) < 0x1p31f ? std::lrint(floats[k]) : INT32_MIN;
    return simde_mm512_loadu_si512(integers);
}
