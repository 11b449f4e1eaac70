"""Pictures of alignments, bounds, neighbours, clusters, recordings and searches.

They need the `plot` extra.
"""

from ._bands import plot_bands
from ._clusters import plot_clusters
from ._dendrogram import plot_dendrogram
from ._matches import plot_matches
from ._neighbors import plot_neighbors
from ._pairs import plot_alignment, plot_envelope
from ._path import plot_path
from ._profile import plot_profile
from ._window_search import plot_window_search

__all__ = [
    "plot_alignment",
    "plot_bands",
    "plot_clusters",
    "plot_dendrogram",
    "plot_envelope",
    "plot_matches",
    "plot_neighbors",
    "plot_path",
    "plot_profile",
    "plot_window_search",
]
