#!/usr/bin/env bash
# The sdist builds a wheel. Repaired by auditwheel, it installs into a clean environment and runs
# the quickstart.
source "$(dirname "$0")/common.sh"

new_environment
pip_install build auditwheel patchelf
"$python" -m build --outdir "$scratch/dist" >"$scratch/log" 2>&1 || fail "$(cat "$scratch/log")"

tar -tzf "$scratch"/dist/*.tar.gz >"$scratch/in_sdist"
if grep -E '/_engine\.(c|cpp)$|\.(so|pyd|o|pyc)$' "$scratch/in_sdist"; then
    fail "The sdist holds the build products above."
fi

PATH=$scratch/venv/bin:$PATH auditwheel repair --wheel-dir "$scratch/repaired" "$scratch"/dist/*.whl \
    >"$scratch/log" 2>&1 || fail "$(cat "$scratch/log")"
wheel=$(ls "$scratch"/repaired/*manylinux*.whl)

"$python" -m zipfile --extract "$wheel" "$scratch/unpacked"
shipped() { find lbenhanced_sklearn -name '*.py' -o -name '*.pyi' | sort; }
diff <(shipped) <(cd "$scratch/unpacked" && shipped) || fail "The wheel's modules or stubs differ."
[[ -f $scratch/unpacked/lbenhanced_sklearn/py.typed ]] || fail "The wheel lacks py.typed."

new_environment
pip_install "$wheel"
run_quickstart
echo "${wheel##*/} installs and runs."
