// Lane types of LBENHANCED_LANE_BYTES bytes, on the vector extensions of GCC and Clang.
#pragma once

#include "scalar.hpp"

namespace lbenhanced {
namespace {

typedef float Floats __attribute__((vector_size(LBENHANCED_LANE_BYTES)));
typedef double Doubles __attribute__((vector_size(LBENHANCED_LANE_BYTES)));

template <>
struct ScalarOf<Floats> {
    using type = float;
};
template <>
struct ScalarOf<Doubles> {
    using type = double;
};

}  // namespace
}  // namespace lbenhanced
