"""Tables that have a row per time point."""

from ._from_long import from_long

__all__ = ["from_long"]
