#!/usr/bin/env bash
# The tests pass on the newest Python at hand, with the newest versions that install.
# Arguments go to pytest.
source "$(dirname "$0")/common.sh"

PYTHON=${PYTHON:-$(find_python 3.{19..12})}
build_for_tests
run_tests "$@"
