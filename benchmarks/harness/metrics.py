"""A measure as plain data, which can travel to a worker that lacks this package."""

from __future__ import annotations

from typing import Any, NamedTuple


class Metric(NamedTuple):
    """A measure's name, and its parameters as this package spells them.

    The names are those that ``metric=`` takes, and ``"absolute_dtw"``.
    """

    name: str
    parameters: dict[str, float]

    @property
    def squared(self) -> bool:
        """Whether the costs are squared, so that the distance is the root of the total."""
        return self.name in ("dtw", "adtw", "wdtw")

    def build(self) -> Any:
        """Return this package's measure."""
        from lbenhanced_sklearn import measures

        if self.name == "absolute_dtw":
            return measures.DTW(cost="absolute")
        return getattr(measures, self.name.upper())(**self.parameters)

    def keywords(self) -> dict[str, Any]:
        """Return an estimator's arguments. DTW needs none, so that any commit can run it."""
        return {} if self == DTW else {"metric": self.build()}


DTW = Metric("dtw", {})
