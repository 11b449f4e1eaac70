"""Build the Cython module, with one copy of the kernels for each instruction set."""

import os
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CORE = Path("lbenhanced_sklearn/_core")
KERNELS = CORE / "kernels"

# Contraction is off so that float64 rounds alike on every CPU. Never add -ffast-math or -march.
GNU_FLAGS = ["-std=c++17", "-O3", "-g0", "-ffp-contract=off", "-fno-math-errno"]
MSVC_FLAGS = ["/std:c++17", "/O2", "/fp:precise", "/EHsc"]
X86_VARIANTS = {"avx2": ["-mavx2", "-mfma"], "avx512": ["-mavx2", "-mfma", "-mavx512bw"]}


def targets_only_x86_64() -> bool:
    """A universal macOS build compiles each source for ARM too, and so gets the baseline alone."""
    target = os.environ.get("ARCHFLAGS") or sysconfig.get_platform()
    return "x86_64" in target and "arm64" not in target


class BuildKernels(build_ext):
    """Compile each instruction set's source under flags of its own, which Extension cannot."""

    def build_extension(self, extension: Extension) -> None:
        is_msvc = self.compiler.compiler_type == "msvc"
        flags = MSVC_FLAGS if is_msvc else GNU_FLAGS
        variants: dict[str, list[str]] = {"baseline": []}
        if not is_msvc and targets_only_x86_64():
            variants |= X86_VARIANTS
            extension.define_macros.append(("LBENHANCED_X86_VARIANTS", None))

        def compile_variant(name: str) -> str:
            return self.compiler.compile(
                [str(KERNELS / f"{name}.cpp")],
                output_dir=self.build_temp,
                extra_postargs=flags + variants[name],
            )[0]

        self.mkpath(str(self.build_temp / KERNELS))
        with ThreadPoolExecutor() as pool:
            extension.extra_objects = list(pool.map(compile_variant, variants))
        extension.extra_compile_args = flags
        super().build_extension(extension)


engine = Extension(
    "lbenhanced_sklearn._core._engine",
    sources=[str(CORE / "_engine.pyx"), str(KERNELS / "dispatch.cpp")],
    include_dirs=[str(KERNELS)],
    depends=sorted(str(path) for path in KERNELS.rglob("*.[ch]pp")),
    language="c++",
)

setup(ext_modules=cythonize([engine], build_dir="build"), cmdclass={"build_ext": BuildKernels})
