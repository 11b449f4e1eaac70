#!/usr/bin/env bash
# Clang builds the package, and the kernels' tests pass. Arguments go to pytest.
source "$(dirname "$0")/common.sh"
need clang clang++

CC=clang CXX=clang++ build_for_tests
grep -q 'clang version' lbenhanced_sklearn/_core/*.so || fail "Clang did not build the module."
run_kernel_tests "$@"
