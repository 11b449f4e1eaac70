#!/usr/bin/env bash
# Kernels that this CPU does not run give the same bits as its baseline, in driver.cpp. Arguments
# choose among aarch64 (NEON, under emulation), avx512 (through SIMDe) and plain (arrays).
source "$(dirname "$0")/driver.sh"
(($#)) || set -- aarch64 avx512 plain

expect_native_answers

for lanes; do
    case $lanes in
    aarch64)
        need aarch64-linux-gnu-g++ qemu-aarch64
        build_driver aarch64 aarch64-linux-gnu-g++
        qemu-aarch64 "$scratch/aarch64" | same_answers $lanes
        ;;
    avx512)
        need clang++
        use_simde
        build_driver avx512 clang++ $simde_flags
        "$scratch/avx512" | same_answers $lanes
        ;;
    plain)
        echo '#include "isa/plain.hpp"' >$kernels/isa/sse2.hpp
        build_driver plain ${CXX:-g++}
        "$scratch/plain" | same_answers $lanes
        ;;
    *) fail "Choose aarch64, avx512 or plain; got $lanes." ;;
    esac
done
