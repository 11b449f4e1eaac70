"""The kernels' sources and compiler flags, for the build, the benchmarks and the release checks.

As a script it prints them: ``python tools/compiler_flags.py gnu avx2``.
"""

import sys
from pathlib import Path

# Contraction is off so that float64 rounds alike on every CPU. Never add -ffast-math or -march.
# base/compiler.hpp turns it off for MSVC, where /GL- keeps the instruction sets apart.
# Kernels read single lanes through pointers, so they assume no strict aliasing, as MSVC never does.
COMMON = {
    "gnu": [
        "-std=c++17",
        "-O3",
        "-g0",
        "-ffp-contract=off",
        "-fno-math-errno",
        "-fno-trapping-math",
        "-fno-strict-aliasing",
        "-fvisibility=hidden",
    ],
    "msvc": ["/std:c++17", "/O2", "/fp:precise", "/EHsc", "/permissive-", "/Ob3", "/GL-"],
}
INSTRUCTION_SETS = {
    "baseline": {"gnu": [], "msvc": []},
    "avx2": {"gnu": ["-mavx2", "-mfma"], "msvc": ["/arch:AVX2"]},
    "avx512": {"gnu": ["-mavx2", "-mfma", "-mavx512bw"], "msvc": ["/arch:AVX512"]},
}
# Folders where -O3 would add only build time: one is vectorised and unrolled by hand, and the other
# is Cython's conversion of arguments.
LESS_OPTIMISED = {"dtw": "-O2", "_core": "-O1"}


def flags(compiler: str, instruction_set: str = "baseline", folder: str = "") -> list[str]:
    """Return the flags of "gnu" (GCC and Clang) or "msvc" for one instruction set's source."""
    common = [flag.replace("-O3", LESS_OPTIMISED.get(folder, "-O3")) for flag in COMMON[compiler]]
    chosen = f"-DLBENHANCED_{instruction_set.upper()}"
    return [*common, *INSTRUCTION_SETS[instruction_set][compiler], chosen]


def list_sources(kernels: Path, instruction_sets: list[str]) -> list[tuple[Path, str]]:
    """Return each source with each instruction set that it is compiled for."""
    patterns = "dtw/one_pair.cpp", "host/*.cpp", "isa/*.cpp"
    once = [source for pattern in patterns for source in sorted(kernels.glob(pattern))]
    each = sorted({*kernels.rglob("*.cpp")} - {*once})
    return [
        *((source, name) for source in each for name in instruction_sets),
        *((source, "baseline") for source in once),
    ]


if __name__ == "__main__":
    print(*flags(*sys.argv[1:]))
