"""What every package shares: parameter checks, threads, sums, pickling, output and warnings."""

from ._output import as_asked, asked_library, by_case_as_asked
from ._parameters import (
    BOUNDS,
    DEFAULT_BOUND,
    DEFAULT_V,
    MAX_MAGNITUDE,
    UNIVERSAL_BOUNDS,
    LowerBound,
    Window,
    check_amount,
    check_choice,
    check_count,
    check_flag,
    check_n_jobs,
    check_radius,
    count_steps,
    is_auto,
    is_independent,
    resolve_bound,
    resolve_window,
    show,
)
from ._pickling import VersionedEstimator
from ._sums import exact_sum
from ._threads import (
    TILE,
    Progress,
    count_threads,
    cut_rows,
    is_in_dask_task,
    map_chunks,
    map_rows,
    progress_bar,
    scale_progress,
)
from ._warnings import AxisOrderWarning, warn_once
