"""A description of the installation, for bug reports."""

import platform
from importlib import metadata

from . import _core
from ._version import __version__

_PACKAGES = ("scikit-learn", "numpy", "scipy", "pandas", "joblib", "tqdm", "matplotlib", "dask")


def show_versions() -> None:
    """Print the instruction sets in use and in the build, and the versions of the packages.

    Examples
    --------
    >>> from lbenhanced_sklearn import show_versions
    >>> show_versions()  # doctest: +ELLIPSIS
    lbenhanced-sklearn: ...
    instruction set: ...
    """
    print(f"lbenhanced-sklearn: {__version__}")
    available = ", ".join(_core.SUPPORTED)
    print(f"instruction set: {_core.kernels.instruction_set} (available: {available})")
    print(f"built for: {', '.join(_core.BUILT)}")
    print(f"python: {platform.python_version()}")
    print(f"platform: {platform.platform()}")
    for package in _PACKAGES:
        try:
            print(f"{package}: {metadata.version(package)}")
        except metadata.PackageNotFoundError:
            print(f"{package}: not installed")
