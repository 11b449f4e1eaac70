#!/usr/bin/env bash
# The kernels' tests are clean under AddressSanitizer and UndefinedBehaviorSanitizer.
# Arguments go to pytest.
source "$(dirname "$0")/common.sh"
need clang clang++ nm

# Line numbers for the reports, and less optimisation for a much shorter build.
sed -i 's/"-O[23]"/"-O1"/g; s/"-g0"/"-g1"/' tools/compiler_flags.py
flags="-fsanitize=address,undefined -fno-sanitize-recover=all -shared-libsan -fno-wrapv"
flags+=" -D__SANITIZE_ADDRESS__"  # As GCC defines it, for buffer.hpp.
CC=clang CXX=clang++ CFLAGS=$flags CXXFLAGS=$flags LDFLAGS=$flags build_for_tests
for mark in __asan_report __ubsan_handle; do
    grep -q $mark <(nm -D lbenhanced_sklearn/_core/*.so) || fail "The module never calls $mark."
done

# Python itself is not instrumented, so the run time must be loaded first, and with it the C++
# library, whose exceptions it intercepts. Python frees too little at exit for a check of leaks.
asan=$(clang -print-file-name="libclang_rt.asan-$(uname -m).so")
export ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:malloc_context_size=5
export UBSAN_OPTIONS=print_stacktrace=1
# A report ends the process, and would be lost if pytest captured the file descriptors.
export PYTEST_ADDOPTS="--capture=sys ${PYTEST_ADDOPTS:-}"
LD_PRELOAD="$asan $(clang++ -print-file-name=libstdc++.so)" run_kernel_tests "$@"
