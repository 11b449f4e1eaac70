"""The compiled engine, and the choice of instruction set."""

import os

try:
    from ._engine import Index, Kernels, Matches, Stop, is_supported
except ModuleNotFoundError as error:
    if error.name != f"{__name__}._engine":
        raise
    raise ImportError(
        "lbenhanced_sklearn was imported from a checkout that is not built. Run "
        "`pip install -e .` there, or run `pip install .` and start Python in another folder."
    ) from None

__all__ = ["SUPPORTED", "Index", "Kernels", "Matches", "Stop", "kernels"]

SUPPORTED = tuple(name for name in ("baseline", "avx2", "avx512") if is_supported(name))


def _choose_kernels() -> Kernels:
    name = os.environ.get("LBENHANCED_SIMD") or SUPPORTED[-1]
    if name not in SUPPORTED:
        raise ImportError(
            f"LBENHANCED_SIMD={name!r} is not an instruction set that this build runs on this "
            f"CPU. Unset it, or choose one of: {', '.join(SUPPORTED)}."
        )
    return Kernels(name)


kernels = _choose_kernels()
