"""Build the Cython module, with one copy of the kernels for each instruction set."""

import os
import runpy
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CORE = Path("lbenhanced_sklearn/_core")
KERNELS = CORE / "kernels"
SHARED = ("dispatch", "layout", "matches")  # Compiled once, for the baseline.
flags = runpy.run_path("tools/compiler_flags.py")["flags"]
FAST_MATH = {"-ffast-math", "-Ofast", "-funsafe-math-optimizations"}


def targets_only_x86_64(platform: str) -> bool:
    """A universal macOS build compiles each source for ARM too, and so gets the baseline alone."""
    target = os.environ.get("ARCHFLAGS") or platform
    return ("x86_64" in target or "amd64" in target) and "arm64" not in target


def refuse_fast_math() -> None:
    """The kernels refuse these too, but cannot see those that only the linker obeys."""
    for variable in ("CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS"):
        for flag in FAST_MATH.intersection(os.environ.get(variable, "").split()):
            raise SystemExit(
                f"error: Exact distances need IEEE arithmetic. Remove {flag} from {variable}."
            )


class BuildKernels(build_ext):
    """Compile each instruction set's source under flags of its own, which Extension cannot."""

    def build_extension(self, extension: Extension) -> None:
        compiler = "msvc" if self.compiler.compiler_type == "msvc" else "gnu"
        refuse_fast_math()
        if compiler == "msvc" and not self.compiler.initialized:
            self.compiler.initialize()  # Otherwise the threads below would race to do it.
        variants = ["baseline"]
        if targets_only_x86_64(self.plat_name):
            variants += ["avx2", "avx512"]
            extension.define_macros.append(("LBENHANCED_X86_VARIANTS", None))

        def compile_variant(name: str) -> str:
            return self.compiler.compile(
                [str(KERNELS / f"{name}.cpp")],
                output_dir=self.build_temp,
                extra_postargs=flags(compiler, name),
            )[0]

        self.mkpath(str(self.build_temp / KERNELS))
        with ThreadPoolExecutor() as pool:
            extension.extra_objects = list(pool.map(compile_variant, variants))
        extension.extra_compile_args = flags(compiler)
        super().build_extension(extension)


engine = Extension(
    "lbenhanced_sklearn._core._engine",
    sources=[str(CORE / "_engine.pyx"), *(str(KERNELS / f"{name}.cpp") for name in SHARED)],
    include_dirs=[str(KERNELS)],
    depends=sorted(str(path) for path in KERNELS.rglob("*.[ch]pp")),
    language="c++",
)

setup(ext_modules=cythonize([engine], build_dir="build"), cmdclass={"build_ext": BuildKernels})
