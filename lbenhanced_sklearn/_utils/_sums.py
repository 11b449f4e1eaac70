"""A sum that has the same bits on every machine."""

import math
from itertools import chain

import numpy as np
from numpy.typing import NDArray

# math.fsum ignores Ctrl-C, so it is fed this many terms at a time.
_TERMS_AT_ONCE = 2**18


def exact_sum(terms: NDArray[np.float64]) -> float:
    """Return the sum, rounded only once."""
    if len(terms) <= _TERMS_AT_ONCE:
        return math.fsum(terms.data)
    starts = range(0, len(terms), _TERMS_AT_ONCE)
    return math.fsum(chain.from_iterable(terms[at : at + _TERMS_AT_ONCE].data for at in starts))
