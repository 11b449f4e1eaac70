"""What fitting and searching take, and give back."""

import gc
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWClassifierCV,
    KNeighborsDTWTransformer,
    NearestNeighborsDTW,
)
from lbenhanced_sklearn._utils import BOUNDS
from lbenhanced_sklearn.alignment import align
from lbenhanced_sklearn.distance import dtw, dtw_path, pairwise_dtw
from lbenhanced_sklearn.measures import WDTW
from tests.estimators import in_own_process, walks

MEGABYTE = 2**20
measures_memory = pytest.mark.skipif(
    sys.platform != "linux" or bool(re.search("libasan|clang_rt", os.getenv("LD_PRELOAD", ""))),
    reason="needs Linux's account of resident memory, without a sanitizer's",
)


def resident(field="VmRSS"):
    gc.collect()
    status = Path("/proc/self/status").read_text("utf-8")
    return 1024 * int(re.search(rf"{field}:\s*(\d+)", status)[1])


@measures_memory
@in_own_process
def test_ten_thousand_fits_and_searches_leak_no_memory():
    X, bounds = walks(6, "unequal channels"), list(BOUNDS)

    def work(n_rounds):
        for count in range(n_rounds):
            model = NearestNeighborsDTW(
                2, window=count % 3, lower_bound=bounds[count % len(bounds)]
            )
            model.fit(X).kneighbors(X[:2])
            if count % 50 == 0:
                model.radius_neighbors(radius=9)
                model.search_stats()
                pairwise_dtw(X)
                dtw_path(X[0], X[1])
                align(X[0], X[1], cost="chebyshev")
                KNeighborsDTWClassifierCV(windows=[0, 2, 3]).fit(X, [0, 1] * 3)

    work(1000)
    before = resident()
    work(10_000)
    # A hundred bytes a round would show.
    assert resident() - before < MEGABYTE


@measures_memory
@in_own_process
def test_running_out_of_memory_gives_the_size_and_the_way_out():
    import resource

    limit = resident("VmSize") + 1000 * MEGABYTE
    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    with pytest.raises(MemoryError, match=r"allocate 4000 MB\. .* Narrow the window"):
        WDTW(0).path(np.zeros(63_245), np.zeros(63_245))
    with pytest.raises(MemoryError, match=r"allocate \d+ MB\. Pass fewer or shorter series"):
        pairwise_dtw(np.zeros((1, 4, 10_000_000)))
    assert dtw_path([0, 1], [0, 3])[1] == 2


@pytest.mark.parametrize("lower_bound", BOUNDS)
def test_a_fitted_model_takes_at_most_six_times_its_data(lower_bound):
    rng = np.random.default_rng(0)
    unequal = [rng.normal(size=(2, length)) for length in rng.integers(10, 300, 200)]
    for X in [rng.normal(size=(100, 64)), rng.normal(size=(40, 3, 200)), unequal]:
        model = NearestNeighborsDTW(window=0.1, lower_bound=lower_bound).fit(X)
        assert model._searcher.nbytes <= 6 * sum(series.nbytes for series in X)


@measures_memory
@in_own_process
def test_memory_is_never_quadratic():
    rng = np.random.default_rng(0)
    many, labels = rng.normal(size=(100_000, 4)), rng.integers(2, size=100_000)
    long = rng.normal(size=(2, 50_000))
    # As a float32 matrix, the least of these would take 240 MB.
    jobs = {
        "predict": lambda: KNeighborsDTWClassifier().fit(many, labels).predict(many[:1000] + 0.1),
        "radius": lambda: NearestNeighborsDTW().fit(many).radius_neighbors(many[:1000], 0.1),
        "graph": lambda: KNeighborsDTWTransformer(n_jobs=2).fit_transform(many[:8000]),
        "windows": lambda: KNeighborsDTWClassifierCV().fit(many[:8000], labels[:8000]),
        "long dtw": lambda: dtw(*long, window=5),
        "long path": lambda: dtw_path(*long, window=5),
        "wide path": lambda: dtw_path(*long[:, :20_000]),
        "long pairwise": lambda: pairwise_dtw(long, window=5),
        "long search": lambda: NearestNeighborsDTW(1, window=5).fit(long).kneighbors(),
    }
    before = resident()
    for name, job in jobs.items():
        job()
        assert resident("VmHWM") - before < 90 * MEGABYTE, name

    # The index's own account, which the test above trusts, against the system's.
    X = rng.normal(size=(20_000, 256))
    before = resident()
    model = KNeighborsDTWClassifier(window=0.1).fit(X, labels[:20_000])
    assert resident() - before <= min(6 * X.nbytes, 1.2 * model._searcher.nbytes)
