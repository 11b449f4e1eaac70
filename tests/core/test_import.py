"""Building and importing the package, and choosing its instruction set."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest

from lbenhanced_sklearn import __version__, _core, show_versions
from tests.estimators import PACKAGE, run_python


def test_an_unbuilt_checkout_says_what_to_run(tmp_path):
    unbuilt = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__", "kernels")
    shutil.copytree(PACKAGE, tmp_path / PACKAGE.name, ignore=unbuilt)
    # An editable install adds a finder that would supply the extension from the real checkout.
    code = (
        "import sys; "
        "sys.meta_path[:] = [own for own in sys.meta_path if 'editable' not in repr(own)]; "
        "import lbenhanced_sklearn"
    )
    error = run_python(code, folder=tmp_path).stderr.splitlines()[-1]
    assert re.match(r"ImportError: .* not built\. Run `pip install -e \.`", error)


def test_an_unknown_instruction_set_is_refused():
    error = run_python("import lbenhanced_sklearn", LBENHANCED_SIMD="avx9").stderr.splitlines()[-1]
    assert error.startswith("ImportError: LBENHANCED_SIMD='avx9'")
    assert ", ".join(_core.SUPPORTED) in error


# scikit-learn may import some of these itself, so note who asks.
WATCH_IMPORTS = """
import builtins
asked, real_import = set(), builtins.__import__

def watch(name, globals=None, locals=None, fromlist=(), level=0):
    if not level and (globals or {}).get("__name__", "").startswith("lbenhanced_sklearn"):
        asked.add(name.partition(".")[0])
    return real_import(name, globals, locals, fromlist, level)

builtins.__import__ = watch
import lbenhanced_sklearn
lbenhanced_sklearn.KNeighborsDTWClassifier().fit([[0], [1]], [0, 1]).predict([[2]])
print(*asked)
lbenhanced_sklearn.show_versions()
"""


def test_importing_is_lazy_and_takes_the_instruction_set_from_the_environment():
    done = run_python(WATCH_IMPORTS, LBENHANCED_SIMD="baseline")
    asked = set(done.stdout.partition("\n")[0].split())
    assert "numpy" in asked, done.stderr
    assert not asked & {"pandas", "tqdm", "matplotlib", "dask", "distributed"}
    assert "instruction set: baseline (" in done.stdout


def test_show_versions(capsys):
    show_versions()
    lines = dict(line.split(": ", 1) for line in capsys.readouterr().out.splitlines())
    assert lines["lbenhanced-sklearn"] == __version__
    assert lines["numpy"] == np.__version__
    assert lines["instruction set"].startswith(_core.kernels.instruction_set)
    assert {*lines["built for"].split(", ")} >= {"baseline", *_core.SUPPORTED}


@pytest.mark.skipif(sys.platform == "win32", reason="calls a compiler with GCC's flags")
@pytest.mark.parametrize("flag", ["-O2", "-ffast-math", "-Ofast", "-ffinite-math-only"])
def test_the_kernels_refuse_to_compile_with_fast_math(flag):
    header = PACKAGE / "_core/kernels/base/compiler.hpp"
    command = [*shlex.split(os.environ.get("CXX", "c++")), "-E", "-x", "c++", flag, header]
    done = subprocess.run(command, capture_output=True)
    is_refused = b"Exact distances need IEEE arithmetic" in done.stderr
    assert is_refused == (done.returncode != 0) == (flag != "-O2")
