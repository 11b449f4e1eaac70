// The choice of instruction set. The build says which of them it has compiled.
#include <cstring>

#include "api.hpp"
#ifdef LBENHANCED_HAS_AVX2
#include "base/cpu.hpp"
#endif

namespace lbenhanced {

// jobs/exports.cpp defines each.
namespace baseline {
extern const Kernels kExports;
}
namespace avx2 {
extern const Kernels kExports;
}
namespace avx512 {
extern const Kernels kExports;
}

namespace {

struct Variant {
    const char* name;
    const Kernels* kernels;
    bool (*runs)();
};

constexpr Variant kVariants[] = {
    {"baseline", &baseline::kExports, [] { return true; }},
#ifdef LBENHANCED_HAS_AVX2
    {"avx2", &avx2::kExports, baseline::runs_avx2},
#endif
#ifdef LBENHANCED_HAS_AVX512
    {"avx512", &avx512::kExports, baseline::runs_avx512},
#endif
};

const Variant* find_variant(const char* name) {
    for (const Variant& variant : kVariants) {
        if (std::strcmp(variant.name, name) == 0) return &variant;
    }
    return nullptr;
}

}  // namespace

bool is_built(const char* instruction_set) { return find_variant(instruction_set) != nullptr; }

const Kernels* find_kernels(const char* instruction_set) {
    const Variant* variant = find_variant(instruction_set);
    return variant && variant->runs() ? variant->kernels : nullptr;
}

}  // namespace lbenhanced
