"""Finding a pattern in a long recording, and the recording's own anomalies and repeats."""

from ._discords import find_discords
from ._fixed import find_matches
from ._motifs import find_motifs
from ._profile import matrix_profile
from ._stretched import find_stretched_matches

__all__ = [
    "find_discords",
    "find_matches",
    "find_motifs",
    "find_stretched_matches",
    "matrix_profile",
]
