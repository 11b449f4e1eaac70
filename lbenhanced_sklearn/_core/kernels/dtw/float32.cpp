// Compiles the kernel for float32 lanes.
#include "dtw/run.hpp"

namespace lbenhanced::LBENHANCED_ISA {

template class DtwKernel<Floats>;

}  // namespace lbenhanced::LBENHANCED_ISA
