"""The saved state of every estimator: a format number, plain arrays and built-in values."""

from __future__ import annotations

from typing import Any

from sklearn.base import BaseEstimator

# Raise this, and migrate older states in `_migrate`, whenever the pickled state changes.
PICKLE_FORMAT = 3


class VersionedEstimator(BaseEstimator):
    """An estimator whose pickles name no private class, so that those may change or move."""

    def _to_plain(self, state: dict[str, Any]) -> None:
        """Replace the private objects in a copy of the attributes."""

    def _from_plain(self, state: dict[str, Any]) -> None:
        """Put them back."""

    def _migrate(self, state: dict[str, Any], version: int) -> None:
        """Bring a plain state that was saved in format `version` up to the present one."""

    def __getstate__(self) -> dict[str, Any]:
        state = {**super().__getstate__(), "_format": PICKLE_FORMAT}
        self._to_plain(state)
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = dict(state)
        version = state.pop("_format", None)
        if version not in range(1, PICKLE_FORMAT + 1):
            raise ValueError(
                f"This {type(self).__name__} was saved in format {version}, and this release "
                f"reads formats up to {PICKLE_FORMAT}. Upgrade lbenhanced-sklearn to load it."
            )
        self._migrate(state, version)
        self._from_plain(state)
        super().__setstate__(state)
