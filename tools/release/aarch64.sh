#!/usr/bin/env bash
# On an emulated aarch64, under Debian's Python, the package builds, gives the answers that it gives
# here, runs the quickstart, and passes most of the kernels' tests.
# Arguments go to pytest.
source "$(dirname "$0")/common.sh"
need apt-get dpkg-deb qemu-aarch64 aarch64-linux-gnu-g++

new_environment
pip_install -e .
"$python" tools/release/answers.py >"$scratch/native"

# The quickstart's own 5,000 queries would take minutes under emulation.
"$python" - "$scratch" <<'END'
import sys
import numpy as np
from lbenhanced_sklearn.datasets import make_cbf

for seed, (name, n_series) in enumerate({"train": 1000, "test": 100}.items()):
    X, y = make_cbf(n_series, random_state=seed)
    table = np.column_stack([np.unique(y, return_inverse=True)[1], X])
    np.savetxt(f"{sys.argv[1]}/{name}.tsv", table, fmt="%.6g", delimiter="\t")
END

# What the package needs to be built and run, and the test tools without the optional libraries.
"$python" - >"$scratch/requirements" <<'END'
from importlib.metadata import requires

print("setuptools\nCython")
for line in requires("lbenhanced-sklearn"):
    if "extra ==" not in line or line.startswith(("pytest", "hypothesis")):
        print(line.partition(";")[0])
END
cache=$(cache_folder)/aarch64
root=$cache/debian
wheels=$cache/wheels-$(cksum <"$scratch/requirements" | cut -d ' ' -f 1)
mkdir -p "$cache"

# Unpacks arm64 packages from this machine's apt sources into a folder. Apt gets a state of its own
# and none of the machine's hooks, so nothing is installed and no architecture is added.
fetch_debian() {
    local package apt=$scratch/apt
    mkdir -p "$apt"/{lists,archives}/partial
    touch "$apt/status"
    cat >"$apt/config" <<END
#clear APT::Architectures;
#clear APT::Update;
#clear DPkg;
APT { Architecture "arm64"; Architectures { "arm64"; }; Sandbox::User "$(id -un)"; };
Dir { State "$apt"; State::status "$apt/status"; Cache "$apt"; Log "$apt"; };
END
    apt-get -c "$apt/config" -qq update
    apt-get -c "$apt/config" -qq install --download-only --no-install-recommends \
        python3 libpython3-dev libstdc++6
    for package in "$apt"/archives/*.deb; do
        dpkg-deb --extract "$package" "$1"
    done
    # From Debian 13, the loader is in /usr/lib, and programs still ask for it in /lib.
    [[ -e $1/lib ]] || ln -s usr/lib "$1/lib"
}

fetch_wheels() {
    local version glibc minor platforms=(--platform manylinux2014_aarch64)
    read -r version glibc < <("$emulated" -c 'import os, platform
print(platform.python_version(), os.confstr("CS_GNU_LIBC_VERSION").split(".")[1])')
    for minor in $(seq 17 "$glibc"); do
        platforms+=(--platform "manylinux_2_${minor}_aarch64")
    done
    pip_install --target "$1" --python-version "$version" "${platforms[@]}" --only-binary :all: \
        --requirement "$scratch/requirements"
}

# It is its own sys.executable, so a test can start another Python.
emulated=$scratch/python
cat >"$emulated" <<END
#!/bin/sh
export PYTHONHOME="$root/usr" PYTHONPATH="$PWD:$wheels" PYTHONNOUSERSITE=1
unset PYTHONDONTWRITEBYTECODE
exec qemu-aarch64 -cpu neoverse-n1 -L "$root" -0 "$emulated" "$root/usr/bin/python3" "\$@"
END
chmod +x "$emulated"
cached fetch_debian "$root"
cached fetch_wheels "$wheels"
python=$emulated

# The emulated Python runs setup.py, which starts this machine's cross-compiler.
rm lbenhanced_sklearn/_core/*.so
CC=aarch64-linux-gnu-gcc CXX=aarch64-linux-gnu-g++ CPPFLAGS="-idirafter $root/usr/include" \
    "$python" setup.py --quiet build_ext --inplace
ls lbenhanced_sklearn/_core/*aarch64*.so || fail "The module was not built for aarch64."

"$python" tools/release/answers.py baseline >"$scratch/emulated"
diff "$scratch/native" "$scratch/emulated" || fail "The answers differ."
echo "All $(wc -l <"$scratch/native") answers are the same on aarch64."
run_quickstart "$scratch/train.tsv" "$scratch/test.tsv"

# Emulation is slow, so draw fewer examples and leave out the largest searches.
(($#)) || set -- "${kernel_tests[@]}" -k "not (segment or long_series or (fool_float32 and None))"
HYPOTHESIS_PROFILE=${HYPOTHESIS_PROFILE:-emulated} run_tests "$@"
