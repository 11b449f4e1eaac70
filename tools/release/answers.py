"""Print digests of seeded results, to compare between CPUs and systems.

An argument names the instruction set that must have been chosen.
"""

import hashlib
import sys

import numpy as np

from lbenhanced_sklearn import (
    KNeighborsDTWClassifier,
    KNeighborsDTWClassifierCV,
    _core,
    alignment,
    cluster,
    distance,
    measures,
    subsequence,
)
from lbenhanced_sklearn._utils import BOUNDS


def show(name: str, *arrays: object) -> None:
    print(name, hashlib.sha256(b"".join(np.asarray(part).tobytes() for part in arrays)).hexdigest())


if sys.argv[1:] not in ([], [_core.kernels.instruction_set]):
    sys.exit(f"Expected {sys.argv[1]}, but {_core.kernels.instruction_set} was chosen.")

rng = np.random.default_rng(0)
y = rng.integers(3, size=60)
collections = {
    "equal": (rng.random((70, 40)) - 0.5).cumsum(axis=1),
    "ragged": [(rng.random((2, n)) - 0.5).cumsum(axis=1) for n in rng.integers(20, 40, size=70)],
}
for shape, series in collections.items():
    X, queries = series[:60], series[60:]
    for bound in BOUNDS:
        model = KNeighborsDTWClassifier(3, window=4, lower_bound=bound).fit(X, y)
        show(f"{shape} {bound}", model.predict(queries), *model.kneighbors(queries))
    search = KNeighborsDTWClassifierCV().fit(X, y)
    show(f"{shape} windows", search.cv_results_["mean_test_score"])
    show(f"{shape} pairwise", distance.pairwise_dtw(X, queries))
    show(f"{shape} pair", distance.dtw(X[0], X[1]), *distance.dtw_path(X[0], X[1]))
    show(f"{shape} centre", cluster.barycenter(queries))
    show(f"{shape} medoids", cluster.KMedoidsDTW(3, random_state=0).fit_transform(X))
    for name in measures.__all__:
        measure = getattr(measures, name)()
        model = KNeighborsDTWClassifier(3, window=4, metric=measure).fit(X, y)
        show(f"{shape} {name}", measure.pairwise(X, queries), *model.kneighbors(queries))

recording = (rng.random(5000) - 0.5).cumsum()
for find in (subsequence.find_matches, subsequence.find_stretched_matches):
    show(find.__name__, find(recording[100:140] + 0.1, recording, n_matches=5))
for job in (subsequence.matrix_profile, subsequence.find_discords, subsequence.find_motifs):
    show(job.__name__, job(recording[:900], 70))

a, b = recording[:4200].reshape(3, -1), recording[800:].reshape(3, -1) + 0.1
for cost in ("squared", "absolute", "euclidean", "cosine"):
    found = alignment.align(a, b, cost=cost, max_stretch=2 if cost == "absolute" else None)
    show(f"align {cost}", found.total, found.path)
