#!/usr/bin/env bash
# Built by MinGW for Windows' CPython, and run under Wine, the package finds this CPU's instruction
# sets, gives on each the answers that it gives here, runs the quickstart, and passes the tests.
# Arguments go to pytest.
source "$(dirname "$0")/common.sh"
mingw=x86_64-w64-mingw32
version=3.12
need $mingw-gcc $mingw-g++ wine micromamba

new_environment
pip_install --upgrade setuptools Cython -e .
"$python" tools/release/answers.py >"$scratch/native"
# The tests' data is fetched here, so that nothing under Wine needs the network.
"$python" -c 'from benchmarks.harness import archive
archive.ucr_names(), archive.load("BasicMotions"), archive.electrocardiogram()'

# pip reads markers for this system, so what only Windows needs is named.
"$python" - >"$scratch/requirements" <<'END'
import re
from importlib.metadata import requires

print("pip\ncolorama\ntzdata")
for line in requires("lbenhanced-sklearn"):
    if not re.search(r'^lbenhanced|extra == "(docs|bench|lint)"', line):
        print(line.partition(";")[0])
END
data=$(cache_folder)
windows=$data/wine/python-$version-$(cksum <"$scratch/requirements" | cut -d ' ' -f 1)
mkdir -p "$data/wine"

fetch_python() {
    micromamba create --quiet --yes --prefix "$1" --platform win-64 \
        --override-channels --channel conda-forge python=$version
    rm -rf "$1/lib"  # Meant for Linux, and Windows would confuse it with Lib.
    pip_install --target "$1/Lib/site-packages" --python-version $version --platform win_amd64 \
        --only-binary :all: --requirement "$scratch/requirements"

    # Wine 8 lacks what Python asks of WMI, and the ProcessPrng that Rust's code calls.
    rm "$1/DLLs/_wmi.pyd"
    $mingw-gcc -shared -o "$1/bcryptprimitives.dll" -x c - <<'END'
#include <windows.h>
#include <ntsecapi.h>
BOOL WINAPI ProcessPrng(BYTE *data, SIZE_T size) { return RtlGenRandom(data, size); }
END
}

make_prefix() {
    WINEPREFIX=$1 wine winecfg -v win10
    WINEPREFIX=$1 wineserver --wait
}

# Wine must not offer to download .NET or a browser.
export WINEPREFIX=$data/wine/prefix WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
cached fetch_python "$windows"
cached make_prefix "$WINEPREFIX"
cp tools/release/wine_site.py "$windows/Lib/site-packages/sitecustomize.py"
# Microsoft's C runtime replaces Wine's. The mount manager would make opening a file 5 times as slow.
WINEDLLOVERRIDES+=';ucrtbase=n,b;mountmgr.sys='

# This system's Python runs setup.py, with MinGW and the headers and library of Windows' Python.
# MinGW does not align its stack for AVX (GCC bug 54412).
rm lbenhanced_sklearn/_core/*.so
ccache=$(command -v ccache || true)
flags="-I$windows/include -DNDEBUG -Wa,-muse-unaligned-vector-move"
CC="$ccache $mingw-gcc" CXX="$ccache $mingw-g++" CFLAGS=$flags CXXFLAGS=$flags \
    LDSHARED="$ccache $mingw-g++" LDCXXSHARED="$ccache $mingw-g++" LDFLAGS="-shared -static" \
    "$python" setup.py --quiet build_ext --inplace --force --link-objects "$windows/python${version/./}.dll"
for module in lbenhanced_sklearn/_core/*.so; do
    mv "$module" "${module%%.*}.pyd"
done

# Under Wine, Python can write to a pipe, but not to every kind of file.
python=$scratch/python
cat >"$python" <<END
#!/usr/bin/env bash
set -o pipefail
export PYTHONPATH="Z:$PWD" LBENHANCED_CACHE="Z:$data" PIP_NO_INDEX=1
unset PYTHONDONTWRITEBYTECODE
wine "$windows/python.exe" "\$@" </dev/null 2>&1 | sed -u 's/\r\$//'
END
chmod +x "$python"

found=$("$python" -c 'from lbenhanced_sklearn import _core; print(*sorted(_core.SUPPORTED))') ||
    fail "$found"
expected=baseline
grep -qw avx512bw /proc/cpuinfo && expected="avx512 $expected"
grep -qw avx2 /proc/cpuinfo && expected="avx2 $expected"
[[ $found == "$expected" ]] || fail "Windows chose among $found, and this CPU has $expected."
for name in $found; do
    LBENHANCED_SIMD=$name "$python" tools/release/answers.py "$name" | diff "$scratch/native" - ||
        fail "The answers differ on $name."
    echo "All $(wc -l <"$scratch/native") answers are the same on Windows, on $name."
done
run_quickstart
run_tests "$@"
