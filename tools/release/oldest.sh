#!/usr/bin/env bash
# The tests pass on the oldest Python, with every version at the minimum in pyproject.toml.
# Arguments go to pytest.
source "$(dirname "$0")/common.sh"

oldest=$(sed -n 's/^requires-python = ">=\(.*\)"/\1/p' pyproject.toml)
PYTHON=${PYTHON:-$(find_python "$oldest")}

grep -oE '"[A-Za-z][^" ]*>=[0-9.]+"' pyproject.toml |
    sed -E 's/"//g; s/\[.*\]//; s/>=/==/' >"$scratch/minimums"
# Later releases warn of the way in which the oldest matplotlib calls them.
echo 'pyparsing<3.3' >>"$scratch/minimums"

# As variables, the pins also reach the isolated environment of the build.
export PIP_CONSTRAINT=$scratch/minimums PIP_BUILD_CONSTRAINT=$scratch/minimums
build_for_tests
unset PIP_CONSTRAINT PIP_BUILD_CONSTRAINT
run_tests "$@"
