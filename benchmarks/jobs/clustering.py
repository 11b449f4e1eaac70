"""The tables on clustering and averaging: against the peers, as they scale, and as prototypes."""

from __future__ import annotations

import statistics
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from sklearn.metrics import adjusted_rand_score

from lbenhanced_sklearn import KMeansDTW, KNeighborsDTWClassifier, NearestCentroidDTW
from lbenhanced_sklearn.cluster import barycenter
from lbenhanced_sklearn.distance import pairwise_dtw

from ..harness import archive
from ..harness.bench import OURS, Bench
from ..harness.cases import SEED, load_case, percent_radius, walks
from ..harness.metrics import DTW, Metric
from ..harness.report import Row
from ..harness.timing import best_calls, clock, footprint, paired_turns
from ..harness.worker import Worker
from ..peers.grouping import STEPS, Clusters, Grouping, Step, kasba
from ..peers.versus import peer_of, whole_calls

# Chosen by shape alone: 200 to 500 training series, lengths of 80 to 300, and 3 to 37 classes.
SETS = ["DistalPhalanxTW", "FacesUCR", "ECG5000", "ChlorineConcentration", "Adiac", "CricketX"]
METRICS = {"dtw": DTW, "msm": Metric("msm", {"penalty": 1.0})}
FITS = [f"{measure}/{name}" for measure in METRICS for name in SETS]
LARGE = ["ElectricDevices", "FordA"]
MANY = ["Walks300000"]
PROTOTYPES = ["ECG5000", "FaceAll", "CricketX", "ElectricDevices"]
_N_SEEDS = 3
_BUDGET = 0.6
_N_ITERATIONS = 10


def fit(task: Grouping, **options: Any) -> Clusters:
    """Fit `KMeansDTW`, with its default schedule unless ``options`` change it."""
    options |= task.metric.keywords()
    model = KMeansDTW(task.n_clusters, window=task.radius, random_state=task.seed, **options)
    model.fit(task.X)
    return Clusters(model.cluster_centers_, model.labels_, model.inertia_, model.n_iter_)


def take_step(step: Step) -> Any:
    """Take one averaging step. The call also measures the new centre, to decide on keeping it."""
    return barycenter(step.X, window=step.radius, init=step.centre, max_iter=1)


def totals(task: Grouping, centres: Any) -> Any:
    """Return each series' total to each centre: the distance before any root."""
    pairwise = pairwise_dtw if task.metric == DTW else task.metric.build().pairwise
    return pairwise(task.X, centres, window=task.radius) ** (2 if task.metric.squared else 1)


def kmeans(bench: Bench, name: str) -> Iterator[Row]:
    """A whole `KMeansDTW` fit against aeon's KASBA, under DTW and MSM, as means over three seeds.

    Both inertias are measured here, from the centres. ARI is the adjusted Rand index against the
    classes. "Mismatches" counts our fits whose `inertia_` is not that measurement.
    """
    measure, dataset = name.split("/")
    task, y = load_grouping(dataset)
    task = task._replace(metric=METRICS[measure])
    small = task._replace(X=task.X[:12], n_clusters=2)
    runs: dict[str, list[Row]] = {"aeon": [], OURS: []}
    n_mismatches = 0
    for seed in range(SEED, SEED + _N_SEEDS):
        ways = {"aeon": kasba, OURS: fit}
        best = whole_calls(bench, ways, task._replace(seed=seed), small, _BUDGET)
        for way, (seconds, clusters) in best.items():
            inertia = totals(task, clusters.centres).min(axis=1).sum()
            n_mismatches += way == OURS and not np.isclose(inertia, clusters.inertia)
            run = {"Case": name, "Contender": way, "Seed": seed, "Iterations": clusters.n_iter}
            index = adjusted_rand_score(y, clusters.labels)
            runs[way].append(run | {"ms": 1e3 * seconds, "Inertia": inertia, "ARI": index})
    bench.details += runs["aeon"] + runs[OURS]
    theirs, ours = (_means(runs[way], "ms", "Inertia", "ARI") for way in ("aeon", OURS))
    yield {
        "Group": measure,
        "Case": dataset,
        "Clusters": task.n_clusters,
        "KASBA ms": theirs["ms"],
        "Our ms": ours["ms"],
        "Speed-up": theirs["ms"] / ours["ms"],
        "KASBA inertia": theirs["Inertia"],
        "Our inertia": ours["Inertia"],
        "Inertia / KASBA's": ours["Inertia"] / theirs["Inertia"],
        "KASBA ARI": theirs["ARI"],
        "Our ARI": ours["ARI"],
        "Mismatches": n_mismatches,
    }


def mean_indices(rows: list[Row]) -> list[Row]:
    """Return each measure's mean adjusted Rand indices. These can be negative: no geometric one."""
    groups = {row["Group"]: [own for own in rows if own["Group"] == row["Group"]] for row in rows}
    return [
        {"Group": group, "Case": "mean", **_means(members, "KASBA ARI", "Our ARI")}
        for group, members in groups.items()
        if len(members) > 1
    ]


def averaging(bench: Bench, name: str) -> Iterator[Row]:
    """One step of `barycenter` from a set's mean, against dtaidistance's faster way in C.

    "Mismatches" counts the ways, tslearn's included, whose new centre is not ours to 1e-9.
    """
    task, _ = load_grouping(name)
    step = Step(task.X, task.X.mean(axis=0), task.radius)
    ways = {**STEPS, OURS: take_step}
    best = whole_calls(bench, ways, step, step._replace(X=step.X[:3]), _BUDGET)
    seconds, centre = best.pop(OURS)
    errors = [np.abs(peer.answer - centre).max() for peer in best.values()]
    fastest = min(peer.seconds for way, peer in best.items() if peer_of(way) == "dtaidistance")
    yield {
        "Case": name,
        **{f"{way} ms": 1e3 * peer.seconds for way, peer in best.items()},
        "Our ms": 1e3 * seconds,
        "Speed-up": fastest / seconds,
        "Largest difference": f"{max(errors):.0e}",
        "Mismatches": sum(not error <= 1e-9 for error in errors),
    }


def threads(bench: Bench, name: str) -> Iterator[Row]:
    """A `KMeansDTW` fit of ten iterations on a large set, with two threads against one."""
    task, _ = load_grouping(name)
    one, two = (partial(_fit_briefly, task, n_jobs=n_jobs) for n_jobs in (1, 2))
    is_same = all(map(np.array_equal, one(), two()))
    turns = paired_turns(lambda: clock(one)[0], lambda: clock(two)[0], 6 * bench.effort)
    yield {
        "Case": name,
        "One thread s": turns.first,
        "Two threads s": turns.second,
        "Speed-up": turns.ratio,
        "Mismatches": int(not is_same),
    }


def many(bench: Bench, name: str) -> Iterator[Row]:
    """Ten iterations with 8 clusters, on 300,000 random walks of length 48 and on a tenth of them.

    The peak counts the data itself, in a fresh process. An iteration's time includes its share of
    the seeding. `--effort` multiplies the series.
    """
    count = max(round(bench.effort * int(name.removeprefix("Walks"))), 200)
    with Worker() as worker:
        figures = worker(_fit_walks, count)
    yield {"Case": name, "Series": count, **figures}


def prototypes(bench: Bench, name: str) -> Iterator[Row]:
    """`NearestCentroidDTW` with 1, 5 and 20 centroids a class, beside 1-NN, at `window=0.1`."""
    X, y, test, y_test = archive.load(name)
    models = {
        f"{count} a class": NearestCentroidDTW(count, window=0.1, random_state=SEED, n_jobs=-1)
        for count in (1, 5, 20)
    } | {"1-NN": KNeighborsDTWClassifier(window=0.1)}
    timers = {
        label: partial(clock, model.fit(X, y).set_params(n_jobs=1).predict, test)
        for label, model in models.items()
    }
    for label, (seconds, labels) in best_calls(timers, 2 * bench.effort).items():
        yield {
            "Case": name,
            "Model": label,
            "Series kept": len(getattr(models[label], "centroids_", X)),
            "Accuracy %": 100 * np.mean(labels == y_test),
            "Predict µs": 1e6 * seconds / len(test),
        }


def load_grouping(dataset: str) -> tuple[Grouping, Any]:
    """Return a training set with a cluster for each class, and its labels."""
    case = load_case(f"{dataset}/10%")
    assert case.radius is not None
    return Grouping(case.X, len(np.unique(case.y)), case.radius), case.y


def _means(rows: list[Row], *columns: str) -> Row:
    return {column: statistics.fmean(row[column] for row in rows) for column in columns}


def _fit_briefly(task: Grouping, n_jobs: int = 1) -> Clusters:
    return fit(task, max_iter=_N_ITERATIONS, tol=0, n_jobs=n_jobs)


def _fit_walks(count: int) -> Row:
    X = walks(count, length=48)
    whole = Grouping(X, 8, percent_radius(10, X[:1]))
    tenth = whole._replace(X=X[: count // 10])
    _fit_briefly(whole._replace(X=X[:20]))
    peak = X.nbytes + footprint(partial(_fit_briefly, whole))[0].peak
    tasks = {"whole": whole, "tenth": tenth}
    best = best_calls({size: partial(clock, _fit_briefly, tasks[size]) for size in tasks}, 10)
    each = {size: seconds / clusters.n_iter for size, (seconds, clusters) in best.items()}
    return {
        "Data MB": X.nbytes / 1e6,
        "Peak MB": peak / 1e6,
        "Peak / data": peak / X.nbytes,
        "Iteration on a tenth ms": 1e3 * each["tenth"],
        "Iteration on all ms": 1e3 * each["whole"],
        "All / tenth": each["whole"] / each["tenth"],
    }
