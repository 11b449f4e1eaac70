"""The one search behind every estimator: its settings, the index, "auto", and merging."""

from ._auto import resolve_auto
from ._estimator import IndexedEstimator, MetricEstimator
from ._results import Found, SearchStats, merge
from ._searcher import Searcher
from ._settings import resolve_settings
