"""A pytest plugin. Where `CI` is set, a skip fails unless it is expected here: it hides a test."""

import ctypes
import os
import platform
import sys

import pytest
import sklearn

from benchmarks.harness.archive import Unavailable

LINUX, WINDOWS = sys.platform == "linux", sys.platform == "win32"
WINE = WINDOWS and hasattr(ctypes.cdll.ntdll, "wine_get_version")
GLIBC = platform.libc_ver()[0] == "glibc"
SKLEARN = tuple(int(part) for part in sklearn.__version__.split(".")[:2])

# Words from a skip's reason, and whether this machine may give it.
EXPECTED = {
    "calls a compiler with GCC's flags": WINDOWS,
    "forking is safe only on Linux": not LINUX,
    "It reads the affinity as Linux gives it": not LINUX,
    "needs Linux's account of resident memory": not LINUX or "LD_PRELOAD" in os.environ,
    "memory is measured only on Linux with glibc": not GLIBC,
    "knows the floating-point mode of glibc only": not GLIBC,
    "git is not installed": WINE,  # A Windows program cannot wait for Linux's git.
    "an older scikit-learn": SKLEARN < (1, 9),
    # scikit-learn's own estimator checks.
    "not checking array_api input": True,
    "does not have a decision_function method": True,
}


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """Skip a test whose data cannot be downloaded. That is never expected in CI."""
    try:
        return (yield)
    except Unavailable as error:
        pytest.skip(str(error))


# Fixtures load data too.
@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup():
    return (yield from pytest_runtest_call())


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    """Fail the report itself, which pytest-xdist passes on, and not just the exit status."""
    report = yield
    if os.environ.get("CI") and report.skipped and not hasattr(report, "wasxfail"):
        path, line, reason = report.longrepr
        if not any(words in reason for words, is_allowed in EXPECTED.items() if is_allowed):
            report.outcome = "failed"
            report.longrepr = (
                f"Unexpected skip in CI, at {path}:{line}. {reason}\n"
                "Provide what the test needs, or add the reason to EXPECTED in tests/skips.py."
            )
    return report


# A module or a folder can be skipped whole.
@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return (yield from pytest_runtest_makereport())
