# Sourced by the checks that build driver.cpp.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# Takes a name, and a compiler's command. Each source is compiled alone, so that ccache can help.
build_driver() {
    local program=$scratch/$1
    shift
    { find $kernels -name '*.cpp'; echo tools/release/driver.cpp; } |
        xargs -P "$(nproc)" -I SOURCE "$@" $(python3 tools/compiler_flags.py gnu) -I $kernels \
            -c SOURCE -o SOURCE.o
    "$@" -static $(find $kernels tools -name '*.cpp.o') -o "$program"
}

expect_native_answers() {
    build_driver native ${CXX:-g++}
    "$scratch/native" >"$scratch/expected"
}

# Compares standard input with the answers of the native baseline.
same_answers() {
    diff --strip-trailing-cr "$scratch/expected" - | head -n 20 || fail "$1 gives other answers."
    echo "$1: all $(wc -l <"$scratch/expected") lines are the same."
}
