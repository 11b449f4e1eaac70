"""Warnings that point at the user's line, and come once for each call that it makes."""

from __future__ import annotations

import inspect
import warnings
from types import FrameType
from typing import Any

_PACKAGE = __name__.partition(".")[0]
_LIBRARIES = (_PACKAGE, "sklearn", "joblib")
# Kept among the local variables of the user's call, so that it lives exactly as long.
_GIVEN = "__lbenhanced_warnings__"


class AxisOrderWarning(UserWarning):
    """The axes of the input look as if they were in another order than (cases, channels, time).

    `fit`, and the functions that compare series, give it when the channels outnumber the time
    steps of the longest series. If the shape is right, filter this category.

    Examples
    --------
    >>> import warnings
    >>> import numpy as np
    >>> from lbenhanced_sklearn import AxisOrderWarning, NearestNeighborsDTW
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", AxisOrderWarning)
    ...     model = NearestNeighborsDTW().fit(np.zeros((10, 64, 20)))
    """

    __module__ = _PACKAGE


def warn_once(topic: str, message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the user's line, unless the same call has warned of `topic` already.

    Each step of a pipeline and each fold of a search meets the same data. Python would show
    every repeat, since it forgets what it has shown whenever scikit-learn touches the filters.
    """
    level, frame = 1, inspect.currentframe()
    call: dict[str, Any] = {}
    while frame is not None and _package_of(frame) in _LIBRARIES:
        # A worker of joblib outlives the calls that it runs.
        if _package_of(frame) != "joblib":
            call = frame.f_locals
        level, frame = level + 1, frame.f_back
    given = call.get(_GIVEN, ())
    if topic not in given:
        warnings.warn(message, category, stacklevel=level)
        call[_GIVEN] = (*given, topic)


def _package_of(frame: FrameType) -> str:
    return frame.f_globals.get("__name__", "").partition(".")[0]
