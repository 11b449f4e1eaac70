"""The table on the DTW kernel alone, from a small C++ program that is compiled on the spot."""

from __future__ import annotations

import functools
import os
import runpy
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..harness import environment
from ..harness.bench import Bench
from ..harness.report import Row

CASES = ["128/6", "128/13", "128/none", "500/50", "500/none", "1000/none"]
_KERNELS = environment.ROOT / "lbenhanced_sklearn/_core/kernels"


def kernel(bench: Bench, name: str) -> Iterator[Row]:
    """The DTW kernel with nothing abandoned, against a bare loop of its four vector operations.

    A case is LENGTH/RADIUS. Both take turns, and each keeps its best.
    """
    length, radius = name.split("/")
    command = [_compile(bench), length, length if radius == "none" else radius]
    ours, bare = map(float, subprocess.check_output(command).split())
    yield {
        "Case": name,
        "Kernel G cells/s": ours / 1e9,
        "Bare loop G cells/s": bare / 1e9,
        "Share %": 100 * ours / bare,
    }


@functools.cache
def _compile(bench: Bench) -> str:
    program = str(Path(bench.enter_context(tempfile.TemporaryDirectory())) / "kernel")
    name = environment.instruction_set()
    flags = runpy.run_path(str(environment.ROOT / "tools/compiler_flags.py"))["flags"]
    command = [*shlex.split(os.environ.get("CXX", "c++")), *flags("gnu", name, "dtw")]
    command += [f"-I{_KERNELS}", "-o", program]
    subprocess.run([*command, Path(__file__).with_suffix(".cpp")], check=True)
    return program
