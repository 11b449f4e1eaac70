"""The table of measures, and what the `metric` parameter means."""

from __future__ import annotations

import re
from copy import copy
from typing import Any

from .._utils import show
from ._adtw import ADTW
from ._base import Measure
from ._dtw import DTW
from ._msm import MSM
from ._settings import MeasureRecord
from ._twe import TWE
from ._wdtw import WDTW

Metric = str | Measure

MEASURES: dict[str, type[Measure]] = {kind._name: kind for kind in (DTW, ADTW, WDTW, MSM, TWE)}
# The candidates that each name tries, given the series and whether their channels are independent.
GRIDS = {name: kind._grid for name, kind in MEASURES.items() if hasattr(kind, "_grid")}

_SLOPES = "after preprocessing.Derivative"
# What other libraries' names come to here. Keys are in lower case, with no separators.
_EQUIVALENTS = {
    **dict.fromkeys(("euclidean", "ed", "minkowski"), 'metric="dtw" with window=0'),
    **dict.fromkeys(("sqeuclidean", "squared"), 'the square of metric="dtw" with window=0'),
    **dict.fromkeys(("manhattan", "cityblock"), 'metric=DTW(cost="absolute") with window=0'),
    **dict.fromkeys(("ddtw", "derivativedtw"), f'metric="dtw" {_SLOPES}'),
    **dict.fromkeys(("wddtw", "dwdtw"), f'metric="wdtw" {_SLOPES}'),
    **dict.fromkeys(("cdtw", "sakoechiba", "dtwcv"), 'metric="dtw" with a window'),
    "fastdtw": 'metric="dtw", which is exact',
    "twed": 'metric="twe"',
}
_EQUIVALENTS |= {"l1": _EQUIVALENTS["manhattan"], "l2": _EQUIVALENTS["euclidean"]}


def resolve_measure(metric: Any) -> Measure:
    """Return a checked measure that nobody else holds, from a measure or the name of one."""
    if isinstance(metric, str) and metric in MEASURES:
        return MEASURES[metric]()
    if isinstance(metric, Measure):
        measure = copy(metric)
        measure._record()
        return measure
    raise ValueError(
        f"metric must be one of {', '.join(map(repr, MEASURES))}, or a measure from "
        f"lbenhanced_sklearn.measures such as ADTW(penalty=0.5); got {show(metric)}."
        f"{_hint(metric)}"
    )


def _hint(metric: Any) -> str:
    if isinstance(metric, str) and metric.lower() in MEASURES:
        return f" Names are in lower case: pass {metric.lower()!r}."
    if isinstance(metric, str) and (same := _EQUIVALENTS.get(re.sub(r"[-_ ]", "", metric.lower()))):
        return f" The equivalent here is {same}."
    if isinstance(metric, type) and issubclass(metric, Measure):
        return f" That is the class: pass {metric.__name__}()."
    if callable(metric):
        return " A callable cannot serve, since each measure is compiled with its own bounds."
    if isinstance(metric, (list, tuple)):
        return " To choose among several, give the list to KNeighborsDTWClassifierCV."
    return ""


def check_nested_parameter(metric: Any, name: str) -> None:
    """Refuse to set the parameter `name` of a `metric` that is not a measure."""
    if isinstance(metric, Measure):
        return
    named = [MEASURES[metric]] if isinstance(metric, str) and metric in MEASURES else []
    kinds = [*named, *MEASURES.values()]
    example = next((kind for kind in kinds if name in kind().get_params()), kinds[0])
    raise ValueError(
        f"metric__{name} cannot be set, since metric={show(metric)} is not a measure object and "
        f"has no parameters. Pass one, such as metric={example.__name__}(), from "
        "lbenhanced_sklearn.measures."
    )


def check_length(record: MeasureRecord, length: int) -> None:
    """Refuse series of a length at which the measure cannot be computed."""
    MEASURES[record.name]._check_length(record, length)
