# Sourced by every check. It copies the checkout, uncommitted changes included, to a temporary
# folder that is removed on exit, and starts there. PYTHON, CC and CXX choose the tools.
set -euo pipefail
unset PYTHONPATH LBENHANCED_SIMD
export CI=true  # Missing test data is then a failure, not a skip.
export LBENHANCED_BUILD_AVX512=1  # As in the wheels, whatever this CPU has.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python=$scratch/venv/bin/python
kernels=lbenhanced_sklearn/_core/kernels
kernel_tests=(
    tests/search tests/distance tests/core/test_{float_mode,guards}.py
    tests/measures/test_{definitions,exactness,margins}.py
    tests/{alignment,cluster}/test_exactness.py tests/cluster/test_kmedoids.py
    tests/subsequence/test_{exactness,margins,join_margins,profile}.py
)
# SIMDe then makes each AVX-512 operation from two of AVX2, and really fuses multiply-adds.
simde_flags="-mavx2 -mfma -Wno-psabi"

mkdir "$scratch/source"
git -C "$checkout" ls-files -z --cached --others --exclude-standard |
    tar -C "$checkout" --null --ignore-failed-read -T - -c | tar -C "$scratch/source" -x
cd "$scratch/source"

fail() {
    echo "error: $*" >&2
    exit 1
}

need() {
    for tool; do
        command -v "$tool" >/dev/null || fail "$tool is not installed: see docs/contributing.md."
    done
}

# Prints an interpreter of the first of the given versions that is on PATH or in pyenv.
find_python() {
    local version candidate pyenv=${PYENV_ROOT:-$HOME/.pyenv}
    for version; do
        for candidate in "python$version" "$pyenv/versions/$version".*/bin/python; do
            "$candidate" -c 'import sys; print(sys.executable)' 2>/dev/null && return
        done
    done
    fail "Found no Python of version $*. Put one on PATH, or name it in PYTHON."
}

# Makes the copy's baseline the AVX-512 lanes, on SIMDe's portable intrinsics.
use_simde() {
    cat tools/release/simde.hpp - >$kernels/isa/sse2.hpp <<<'#include "isa/avx512.hpp"'
    sed -i '1i #pragma once' $kernels/isa/sse2.hpp
}

# Makes $python a clean environment.
new_environment() {
    "${PYTHON:-python3}" -m venv --clear "$scratch/venv"
}

pip_install() {
    "$python" -m pip install --quiet --no-compile "$@"
}

cache_folder() {
    "$python" -c 'from benchmarks.harness.archive import cache_folder; print(cache_folder())'
}

# Has a function fill a folder of the cache. One that was cut short is never taken for whole.
cached() {
    [[ -d $2 ]] && return
    rm -rf "$2.partial"
    "$1" "$2.partial"
    mv "$2.partial" "$2"
}

# Builds the copy in place, in a clean environment that can run the tests.
build_for_tests() {
    new_environment
    pip_install -e ".[test]"
}

run_tests() {
    "$python" -c 'import lbenhanced_sklearn; lbenhanced_sklearn.show_versions()'
    "$python" -m pytest -q "$@"
}

# The tests that exercise the kernels, unless arguments for pytest are given.
run_kernel_tests() {
    (($#)) || set -- "${kernel_tests[@]}"
    run_tests "$@"
}

# Runs away from the source, so that only the installed package can be imported. Arguments go to it.
run_quickstart() {
    cp "$scratch/source/examples/quickstart.py" "$scratch"
    (cd "$scratch" && "$python" -W error quickstart.py "$@") | tee "$scratch/printed"
    grep -Eq '^Accuracy: (0\.99|1\.00)' "$scratch/printed" || fail "The accuracy is under 0.99."
}
