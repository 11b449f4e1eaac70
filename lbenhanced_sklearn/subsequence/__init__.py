"""Finding where a pattern occurs in a long recording."""

from ._fixed import find_matches
from ._stretched import find_stretched_matches

__all__ = ["find_matches", "find_stretched_matches"]
