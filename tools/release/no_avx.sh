#!/usr/bin/env bash
# On an emulated CPU without AVX, the package imports and gives the answers that it gives here.
source "$(dirname "$0")/common.sh"
need qemu-x86_64

new_environment
pip_install -e .
"$python" tools/release/answers.py >"$scratch/native"
# Nehalem is the oldest CPU that NumPy's wheels run on.
qemu-x86_64 -cpu Nehalem "$python" tools/release/answers.py baseline >"$scratch/emulated"
diff "$scratch/native" "$scratch/emulated" || fail "The answers differ."
echo "All $(wc -l <"$scratch/native") answers are the same without AVX."
