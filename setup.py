"""Build the Cython module, with one copy of the kernels for each instruction set."""

import ctypes
import os
import runpy
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CORE = Path("lbenhanced_sklearn/_core")
KERNELS = CORE / "kernels"
TOOLS = runpy.run_path("tools/compiler_flags.py")
flags, list_sources = TOOLS["flags"], TOOLS["list_sources"]
FAST_MATH = {"-ffast-math", "-Ofast", "-funsafe-math-optimizations"}


def targets_only_x86_64(platform: str) -> bool:
    """A universal macOS build compiles each source for ARM too, and so gets the baseline alone."""
    target = os.environ.get("ARCHFLAGS") or platform
    return ("x86_64" in target or "amd64" in target) and "arm64" not in target


def wants_avx512() -> bool:
    """It takes a third of the build, so it is left out where this CPU is known to lack it."""
    if asked := os.environ.get("LBENHANCED_BUILD_AVX512"):
        if asked not in ("0", "1"):
            raise SystemExit(f"error: LBENHANCED_BUILD_AVX512 must be 0 or 1; got {asked!r}.")
        return asked == "1"
    if sys.platform == "win32":
        avx512f = 41  # Windows' number for the feature.
        return bool(ctypes.windll.kernel32.IsProcessorFeaturePresent(avx512f))
    if sys.platform == "darwin":  # It hides AVX-512 until its first use, so import never picks it.
        return False
    try:
        return "avx512bw" in Path("/proc/cpuinfo").read_text("utf-8")
    except OSError:
        return True


def count_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def refuse_fast_math() -> None:
    """The kernels refuse these too, but cannot see those that only the linker obeys."""
    for variable in ("CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS"):
        for flag in FAST_MATH.intersection(os.environ.get(variable, "").split()):
            raise SystemExit(
                f"error: Exact distances need IEEE arithmetic. Remove {flag} from {variable}."
            )


class BuildKernels(build_ext):
    """Compile each instruction set's sources under flags of its own, which Extension cannot."""

    def build_extension(self, extension: Extension) -> None:
        compiler = "msvc" if self.compiler.compiler_type == "msvc" else "gnu"
        refuse_fast_math()
        if compiler == "msvc" and not self.compiler.initialized:
            self.compiler.initialize()  # Otherwise the threads below would race to do it.
        variants = ["baseline"]
        if targets_only_x86_64(self.plat_name):
            variants += ["avx2", "avx512"] if wants_avx512() else ["avx2"]
        macros = [(f"LBENHANCED_HAS_{name.upper()}", None) for name in variants]

        def compile_source(source: Path, variant: str) -> str:
            return self.compiler.compile(
                [str(source)],
                output_dir=str(Path(self.build_temp, variant)),
                macros=macros if source.name == "dispatch.cpp" else [],
                include_dirs=[str(KERNELS)],
                extra_postargs=flags(compiler, variant, source.parent.name),
            )[0]

        sources = list_sources(KERNELS, variants)
        for source, variant in sources:  # Otherwise the threads would race to do this too.
            self.mkpath(str(Path(self.build_temp, variant, source.parent)))
        with ThreadPoolExecutor(count_cores()) as pool:
            extension.extra_objects = list(pool.map(compile_source, *zip(*sources, strict=True)))
        extension.extra_compile_args = flags(compiler, "baseline", CORE.name)
        super().build_extension(extension)


engine = Extension(
    "lbenhanced_sklearn._core._engine",
    sources=[str(CORE / "_engine.pyx")],
    include_dirs=[str(KERNELS)],
    depends=sorted(str(path) for path in KERNELS.rglob("*.[ch]pp")),
    language="c++",
)

setup(ext_modules=cythonize([engine], build_dir="build"), cmdclass={"build_ext": BuildKernels})
