// Compiles the kernel for 16-bit lanes.
#include "dtw/run.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template class DtwKernel<Shorts>;

}  // namespace lbenhanced::LBENHANCED_ISA
