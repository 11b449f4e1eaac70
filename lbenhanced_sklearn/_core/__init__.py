"""The compiled engine, and the choice of instruction set."""

import os

try:
    from ._engine import (
        CELL_COSTS,
        JOIN_PADDING,
        ZERO_MARK,
        Index,
        Kernels,
        Matches,
        Stop,
        Table,
        dtw,
        envelopes,
        exchange,
        is_built,
        is_supported,
        join,
        measure_path,
        normalise,
        pairwise_bound,
        pairwise_dtw,
        scan,
        scan_stretched,
        sum_aligned,
    )
except ModuleNotFoundError as error:
    if error.name != f"{__name__}._engine":
        raise
    raise ImportError(
        "lbenhanced_sklearn was imported from a checkout that is not built. Run "
        "`pip install -e .` there, or run `pip install .` and start Python in another folder."
    ) from None

BUILT = tuple(filter(is_built, ("baseline", "avx2", "avx512")))
SUPPORTED = tuple(filter(is_supported, BUILT))


def _choose_kernels() -> Kernels:
    name = os.environ.get("LBENHANCED_SIMD") or SUPPORTED[-1]
    if name not in SUPPORTED:
        raise ImportError(
            f"LBENHANCED_SIMD={name!r} is not an instruction set that this build runs on this "
            f"CPU. Unset it, or choose one of: {', '.join(SUPPORTED)}."
        )
    return Kernels(name)


kernels = _choose_kernels()
