"""Nyström's approximation of the kernel exp(−γ·distance/scale) (Williams and Seeger, 2001)."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Lesser similarities are raised to this power of e, since subnormal numbers are slow to multiply.
_LEAST_EXPONENT = -100.0


def median_distance(distances: Floats) -> float:
    """Return the median of the positive distances, or 1 if there is none."""
    positive = distances[distances > 0]
    return float(np.median(positive, overwrite_input=True)) if positive.size else 1.0


def similarities(distances: Floats, scale: float, gamma: float) -> Floats:
    """Return the kernel at each distance."""
    if gamma == 0:  # An exponent that overflows would give NaN.
        return np.ones_like(distances)
    with np.errstate(over="ignore", under="ignore"):
        exponents = distances / scale
        exponents *= -gamma
        return np.exp(np.maximum(exponents, _LEAST_EXPONENT, out=exponents), out=exponents)


def decompose(kernel: Floats) -> tuple[Floats, Floats]:
    """Return U and U·|Λ|^(−1/2) of the kernel among the components, which is U·Λ·Uᵀ.

    Elastic kernels are not positive definite, hence the magnitude. The directions whose |Λ| is lost
    in rounding are left out.
    """
    values, vectors = np.linalg.eigh(kernel)
    sizes = np.abs(values)
    is_kept = sizes > len(kernel) * np.finfo(np.float64).eps * sizes.max()
    vectors = vectors[:, is_kept]
    return vectors, vectors / np.sqrt(sizes[is_kept])
