#!/usr/bin/env bash
# The nearest thing to MSVC: the kernels compile, with pedantic errors and the flags that MSVC gets,
# under Clang in its MSVC mode. MinGW's C headers and libc++ stand in for Microsoft's.
source "$(dirname "$0")/common.sh"
need clang x86_64-w64-mingw32-g++

cat >"$scratch/prelude.h" <<'END'
#pragma clang system_header
#ifdef __GNUC__
#error This is not the MSVC mode.
#endif
#include <_mingw.h>
// MinGW takes a compiler without __GNUC__ for one without attributes, which the intrinsics need.
#undef __attribute__
#undef __MINGW_NOTHROW
#define __MINGW_NOTHROW
#undef __MINGW_ATTRIB_NORETURN
#define __MINGW_ATTRIB_NORETURN
#undef __MINGW_ATTRIB_DEPRECATED
#define __MINGW_ATTRIB_DEPRECATED
END
# Clang's <intrin.h> includes this, and disagrees with MinGW's.
mkdir "$scratch/include" && echo 'typedef int jmp_buf[64];' >"$scratch/include/setjmp.h"
resources=$(clang -print-resource-dir)

compile() {
    clang --driver-mode=cl --target=x86_64-pc-windows-msvc $(python3 tools/compiler_flags.py msvc $2) \
        /W4 /WX /clang:-pedantic-errors -Wno-unused-command-line-argument /X \
        /D_LIBCPP_NO_VCRUNTIME /D_LIBCPP_HAS_NO_THREADS /DLBENHANCED_HAS_AVX{2,512} \
        /imsvc "$scratch/include" /imsvc "$resources/../../../include/c++/v1" \
        /imsvc "$resources/include" /imsvc /usr/x86_64-w64-mingw32/include \
        /FI "$scratch/prelude.h" /I $kernels "${@:3}" -- "$1"
}

# host/matches.cpp needs threads, which this C++ library has only with Microsoft's headers.
for source in $kernels/{isa/dispatch,dtw/one_pair,host/{layout,medoids,results}}.cpp; do
    compile $source baseline /c /Fo"$scratch/"
done
sources=$(find $kernels/{alignment,dtw,jobs} -name '*.cpp' ! -name one_pair.cpp)
for name in baseline avx2 avx512; do
    for source in $sources; do
        compile $source $name /c /Fo"$scratch/" /Fa"$scratch/part.asm"
        cat "$scratch/part.asm" >>"$scratch/$name.asm"
    done
    if grep -E -m 3 'vfn?m(add|sub)[0-9]+[sp]d' "$scratch/$name.asm"; then
        fail "Float64 is contracted in $name."
    fi
done
grep -Eq 'vfmadd[0-9]+ps.*ymm' "$scratch/avx2.asm" || fail "avx2 has no vector code."
grep -Eq 'vfmadd[0-9]+ps.*zmm' "$scratch/avx512.asm" || fail "avx512 has no vector code."

# Clang gives its registers operators and casts even in this mode. SIMDe's can be plain unions, as
# MSVC's are, on which a use of either is an error.
touch "$scratch"/include/{imm,emm,xmm}intrin.h
cat >"$scratch/unions.h" <<'END'
#include <simde/hedley.h>
#undef HEDLEY_HAS_BUILTIN
#define HEDLEY_HAS_BUILTIN(name) 0
#include "simde.hpp"
END
for name in BASELINE AVX2 AVX512; do
    clang++ -std=c++17 -fsyntax-only -w -I tools/release -I $kernels -DLBENHANCED_$name \
        -DSIMDE_NO_NATIVE -DSIMDE_NO_VECTOR -I "$scratch/include" -include "$scratch/unions.h" $sources
done
echo "All three instruction sets compile in MSVC mode, with no float64 contraction."
