#!/usr/bin/env bash
# The kernels' tests pass on the AVX-512 lanes, run through SIMDe. Arguments go to pytest.
source "$(dirname "$0")/common.sh"
need clang clang++

use_simde
# For a target that it does not know, setup.py builds the baseline alone.
ARCHFLAGS=-DUNKNOWN_TARGET CC=clang CXX=clang++ CFLAGS=$simde_flags CXXFLAGS=$simde_flags \
    build_for_tests
LBENHANCED_SIMD=baseline run_kernel_tests "$@"
