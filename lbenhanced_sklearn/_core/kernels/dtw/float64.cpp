// Compiles the kernel for float64 lanes, with and without paths.
#include "dtw/run.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template class DtwKernel<Doubles>;

}  // namespace lbenhanced::LBENHANCED_ISA
