"""The sitecustomize of the Python that wine.sh runs. It mends where Wine differs from Windows."""

import _winapi
import functools
import time

# Wine 8 lacks it, and shutil then copies in another way.
del _winapi.CopyFile2

# Windows' clock ticks 64 times a second. Dask waits until it reads one time five times over, which
# on Wine's finer clock it never does.
time.time = functools.partial(lambda now: now() * 64 // 1 / 64, time.time)
