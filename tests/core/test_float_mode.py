"""The floating-point mode of the process, which any library may set, changes no answer."""

import ctypes
import platform
import sys
from contextlib import contextmanager

import numpy as np
import pytest
from numpy.testing import assert_equal

from lbenhanced_sklearn import KNeighborsDTWClassifierCV, NearestNeighborsDTW, distance
from lbenhanced_sklearn.alignment import align

# For glibc's fenv_t: the 32-bit word that holds the mode, and the bits that select each.
MODE_WORD, MODES = {
    "x86_64": (7, {"flush": 0x8040, "down": 0x2000, "up": 0x4000, "to zero": 0x6000}),
    "aarch64": (0, {"flush": 1 << 24, "down": 2 << 22, "up": 1 << 22, "to zero": 3 << 22}),
}.get(platform.machine(), (0, {"unknown": 0}))
sets_the_mode = pytest.mark.skipif(
    platform.libc_ver()[0] != "glibc" or "flush" not in MODES,
    reason="knows the floating-point mode of glibc only",
)


@contextmanager
def float_mode(name):
    """Set the mode as another library would, and check that it is still set at the end."""
    libm, bits = ctypes.CDLL("libm.so.6"), MODES[name]
    usual, changed = (ctypes.c_uint32 * 8)(), (ctypes.c_uint32 * 8)()
    libm.fegetenv(usual)
    libm.fegetenv(changed)
    changed[MODE_WORD] |= bits
    libm.fesetenv(changed)
    try:
        yield
        libm.fegetenv(changed)
    finally:
        libm.fesetenv(usual)
    assert changed[MODE_WORD] & bits == bits


@sets_the_mode
@pytest.mark.usefixtures("instruction_set")
def test_flushing_tiny_values_loses_no_neighbour():
    X = np.array([[1.5e-19] * 64, [3e-19] + [0] * 63] + [[1] * 64] * 3 + [[-1] * 64] * 3)
    least = sys.float_info.min
    with float_mode("flush"):
        half_of_least = least / 2
        found = NearestNeighborsDTW(1, window=0).fit(X).kneighbors(np.zeros((2, 64)))
    assert half_of_least == 0
    assert_equal(found, ([[3e-19]] * 2, [[1]] * 2))


@sets_the_mode
@pytest.mark.usefixtures("instruction_set", "eager_threads")
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("scale", [1, 1e-158])
def test_no_mode_changes_a_bit(mode, scale):
    X = scale * np.random.default_rng(0).normal(size=(70, 30)).cumsum(axis=1)

    def results():
        return [
            NearestNeighborsDTW(3, window=4, n_jobs=2).fit(X).kneighbors(),
            KNeighborsDTWClassifierCV(windows=[0, 1, 2, 9]).fit(X, np.arange(70) % 2).window_,
            distance.pairwise_dtw(X, n_jobs=2),
            distance.pairwise_lower_bound(X, window=3),
            distance.dtw(X[0], X[1]),
            distance.dtw_path(X[0], X[1]),
            vars(align(X[0], X[1], open_b=3)),
        ]

    with float_mode(mode):
        changed = results()
    assert_equal(changed, results())
