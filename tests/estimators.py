"""What the tests of the estimators share."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import lbenhanced_sklearn
from lbenhanced_sklearn import (
    KMeansDTW,
    KNeighborsDTWClassifier,
    KNeighborsDTWClassifierCV,
    KNeighborsDTWRegressor,
    KNeighborsDTWTransformer,
    NearestCentroidDTW,
    NearestNeighborsDTW,
    NystroemDTW,
    RidgeDTWClassifier,
    RidgeDTWRegressor,
)

# Those that search their training series, and those that search centres made from them.
ESTIMATORS = [
    KNeighborsDTWClassifier,
    KNeighborsDTWRegressor,
    NearestNeighborsDTW,
    KNeighborsDTWTransformer,
    KNeighborsDTWClassifierCV,
]
CENTRE_ESTIMATORS = [KMeansDTW, NearestCentroidDTW]
RIDGE_ESTIMATORS = [NystroemDTW, RidgeDTWClassifier, RidgeDTWRegressor]
# scikit-learn's checks of a transformer's names and frames, which its usual list leaves out.
OUTPUT_CHECKS = [
    "check_get_feature_names_out_error",
    "check_transformer_get_feature_names_out",
    "check_transformer_get_feature_names_out_pandas",
    "check_set_output_transform",
    "check_set_output_transform_pandas",
    "check_global_output_transform_pandas",
    "check_set_output_transform_polars",
]
# The lengths and channels of each kind of collection.
SHAPES = {
    "equal": ((12, 12), 1),
    "unequal": ((6, 14), 1),
    "channels": ((10, 10), 3),
    "unequal channels": ((6, 14), 2),
}
PACKAGE = Path(lbenhanced_sklearn.__file__).parent


def walks(n_cases, shape="equal", seed=0):
    """Return a list of random walks, each (channels, time), with no tied distances."""
    rng = np.random.default_rng(seed)
    (shortest, longest), n_channels = SHAPES[shape]
    lengths = rng.integers(shortest, longest + 1, n_cases)
    return [rng.normal(size=(n_channels, length)).cumsum(axis=1) for length in lengths]


def with_window(estimator, window, **params):
    """Build any of the estimators so that it ends up with this window."""
    if estimator is KNeighborsDTWClassifierCV:
        return estimator(windows=[window], **params)
    return estimator(window=window, **params)


def answers(model, X):
    """Return what a fitted estimator says of `X`, as a dict of plain lists."""
    results = {}
    if hasattr(model, "kneighbors"):
        results["distances"], results["indices"] = model.kneighbors(X)
    for method in ("predict", "predict_proba", "transform", "radius_neighbors_graph"):
        if hasattr(model, method):
            results[method] = getattr(model, method)(X)
    return {
        name: np.asarray(value.toarray() if sparse.issparse(value) else value).tolist()
        for name, value in results.items()
    }


def scores(model, X):
    """Return the floats that one of the ridge estimators gives for `X`. LAPACK rounds them."""
    methods = ("transform", "decision_function", "predict")
    return next(getattr(model, name) for name in methods if hasattr(model, name))(X)


def run_python(code, *arguments, folder=PACKAGE.parent, **environment):
    """Run code in a new interpreter that finds the package in `folder`."""
    return subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)],
        cwd=folder,
        env={**os.environ, "PYTHONIOENCODING": "utf-8", **environment},
        capture_output=True,
        encoding="utf-8",
        timeout=180,
    )


def in_own_process(test):
    """Run a test in a new interpreter, which may be signalled and whose memory is its own."""

    def start():
        if os.environ.get("LBENHANCED_TEST_CHILD"):
            return test()
        code = f"from {test.__module__} import {test.__name__} as test; test(); print('passed')"
        done = run_python(code, LBENHANCED_TEST_CHILD="1")
        assert (done.returncode, done.stdout) == (0, "passed\n"), done.stderr

    return start


def interrupt(job, *arguments, **options):
    """Press Ctrl-C once the job is well into its work, and wait for all its threads to end."""

    def press():
        start = time.process_time()
        while time.process_time() < start + 0.3:
            time.sleep(0.01)
        if sys.platform == "win32":  # There, os.kill would end the process.
            signal.raise_signal(signal.SIGINT)
        else:
            os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=press).start()
    with pytest.raises(KeyboardInterrupt):
        job(*arguments, **options)
    # tqdm keeps a daemon thread of its own.
    while sum(not thread.daemon for thread in threading.enumerate()) > 1:
        time.sleep(0.01)
