"""What is fixed when series are compared, as one record that travels whole to the kernels."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, NamedTuple

from .. import _core
from .._utils import BOUNDS, DEFAULT_V, UNIVERSAL_BOUNDS


class Facts(NamedTuple):
    """What a measure declares in the kernels. `kernels/measures/measure.hpp` explains each."""

    parameters: tuple[str, ...]
    rises_with: int | None
    absolute: bool
    per_channel: bool
    has_every_bound: bool


@cache
def facts_of(name: str, absolute: bool) -> Facts:
    return Facts(**_core.kernels.describe_measure(name, absolute))


@dataclass(frozen=True)
class MeasureRecord:
    """The checked form of a measure.

    Attributes
    ----------
    name : str
        The measure's key in `MEASURES`, and in the kernels' catalogue.
    absolute : bool
        Whether a cell costs the absolute difference. If not it costs the square, and a distance
        is the root of the total.
    parameters : tuple of float
        In the order of `facts.parameters`.
    """

    name: str = "dtw"
    absolute: bool = False
    parameters: tuple[float, ...] = ()

    @property
    def facts(self) -> Facts:
        return facts_of(self.name, self.absolute)

    @property
    def proven_bounds(self) -> tuple[str, ...]:
        """The names in `BOUNDS` that never exceed the measure."""
        return tuple(BOUNDS) if self.facts.has_every_bound else UNIVERSAL_BOUNDS

    def split_rising(self) -> tuple[MeasureRecord, float]:
        """Return the other parameters, and the one with which no total falls, or 0 for none."""
        place, values = self.facts.rises_with, self.parameters
        if place is None:
            return self, 0.0
        return replace(self, parameters=values[:place] + values[place + 1 :]), values[place]

    def to_plain(self) -> dict[str, Any]:
        named = dict(zip(self.facts.parameters, self.parameters, strict=True))
        return {"name": self.name, "absolute": self.absolute, **named}

    @classmethod
    def from_plain(cls, plain: Mapping[str, Any]) -> MeasureRecord:
        names = facts_of(plain["name"], plain["absolute"]).parameters
        return cls(plain["name"], plain["absolute"], tuple(plain[name] for name in names))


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
