"""What is fixed when series are compared, as one record that travels whole to the kernels."""

from __future__ import annotations

from dataclasses import dataclass

from ._parameters import DEFAULT_V


@dataclass(frozen=True)
class MeasureRecord:
    """The checked form of a measure. A parameter that the measure lacks is 0.

    Attributes
    ----------
    name : str
        The measure's key in `MEASURES`, and in the kernels' table.
    absolute : bool
        Whether a cell costs the absolute difference. If not it costs the square, and a distance
        is the root of the total.
    penalty, stiffness, steepness : float
        The measure's parameters of those names.
    """

    name: str = "dtw"
    absolute: bool = False
    penalty: float = 0.0
    stiffness: float = 0.0
    steepness: float = 0.0


SQUARED_DTW = MeasureRecord()


@dataclass(frozen=True)
class Settings:
    """The checked form of `window`, `multivariate`, `lower_bound`, `V` and `metric`.

    Attributes
    ----------
    window : int or None
        The radius in cells. None is unconstrained.
    independent : bool
        Whether each channel has a path of its own.
    bounds : tuple of str
        The kernels' bounds, in the order that they run.
    n_bands : int
        The paper's V.
    undecided : tuple of str
        The fields that were given as "auto". They hold defaults until `resolve_auto` measures.
    measure : MeasureRecord
        What a path costs.
    """

    window: int | None = None
    independent: bool = False
    bounds: tuple[str, ...] = ()
    n_bands: int = DEFAULT_V
    undecided: tuple[str, ...] = ()
    measure: MeasureRecord = SQUARED_DTW
