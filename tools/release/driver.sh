# Sourced by the checks that build driver.cpp.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# Takes a name, the sources of the kernels in one word, and a compiler's command. Each source is
# compiled alone, under the flags of its instruction set, so that ccache can help.
build_driver() {
    local source name program=$scratch/$1 sources=$2
    shift 2
    for source in $sources $kernels/{dispatch,layout,matches}.cpp tools/release/driver.cpp; do
        name=$(basename "$source" .cpp)
        [[ $name == avx* ]] || name=baseline
        "$@" $(python3 tools/compiler_flags.py gnu $name) -I $kernels -c "$source" \
            -o "$program-${source##*/}.o"
    done
    "$@" -static "$program"-*.o -o "$program"
}

expect_native_answers() {
    build_driver native $kernels/baseline.cpp ${CXX:-g++}
    "$scratch/native" >"$scratch/expected"
}

# Compares standard input with the answers of the native baseline.
same_answers() {
    diff --strip-trailing-cr "$scratch/expected" - | head -n 20 || fail "$1 gives other answers."
    echo "$1: all $(wc -l <"$scratch/expected") lines are the same."
}
