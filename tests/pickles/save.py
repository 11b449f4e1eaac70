"""Save every estimator, transformer and measure, fitted and not, as fixtures for test_pickles.py.

Run ``python -m tests.pickles.save`` after adding an entry to FIXTURES, for a new pickle format or a
new estimator. It writes only the files that are absent, since an old one must never change.
Run it under NumPy 1.x: every later NumPy opens its arrays, but the reverse does not hold.
"""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
from distributed import Client

from lbenhanced_sklearn import (
    KMeansDTW,
    KMedoidsDTW,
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
from lbenhanced_sklearn.alignment import align
from lbenhanced_sklearn.distributed import DaskKNeighborsDTWClassifier
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW
from lbenhanced_sklearn.preprocessing import (
    ChannelScaler,
    Derivative,
    GapInterpolator,
    SeriesResampler,
    SeriesScaler,
    StepNormalizer,
)


def make_series():
    """Return a 3-D array, a wide frame and a list, from data that is alike on any machine."""
    values = np.arange(8 * 2 * 6).reshape(8, 2, 6) ** 2 % 23 / 4
    table = pd.DataFrame(values[:, 0], columns=list("abcdef"))
    return values, table, [series[:, : 3 + case % 4] for case, series in enumerate(values)]


def fit_first_models():
    values, table, unequal = make_series()
    labels = np.array(list("xyyzxzyx"))
    return [
        (KNeighborsDTWClassifier(3, window=0.2, weights="distance").fit(table, labels), table + 1),
        (
            KNeighborsDTWRegressor(2, window=1, multivariate="independent").fit(
                values, values[:, 0, :2]
            ),
            values[:, ::-1],
        ),
        (NearestNeighborsDTW(2, radius=6, lower_bound=("kim", "webb")).fit(unequal), values),
        (KNeighborsDTWTransformer(n_neighbors=2, window=0, V=2).fit(unequal), values),
        (KNeighborsDTWClassifierCV([1, 3], windows=[0, 0.5, None]).fit(unequal, labels), values),
        (SeriesScaler().fit(table), table + 1),
        (GapInterpolator().fit(values), np.where(values == 1, np.nan, values)),
    ]


def fit_scaler_and_resampler():
    values, table, unequal = make_series()
    # Quarters, in a number that is a power of two, keep every sum exact in any order.
    return [
        (ChannelScaler().fit([*values[:, :, :4], *values[:, :, 2:]]), unequal),
        (ChannelScaler().fit(table.iloc[:, :4]), table.iloc[:, :4] + 1),
        (SeriesResampler().fit(unequal), values),
        (SeriesResampler(11).fit(table), table + 1),
    ]


def fit_with_measures():
    values, table, unequal = make_series()
    labels = np.array(list("xyyzxzyx"))
    # The grid of "wdtw" is the same whatever the data, and so on any machine.
    learner = KNeighborsDTWClassifierCV(windows=[1, None], metric="wdtw")
    return [
        (KNeighborsDTWClassifier(3, window=0.2, metric=ADTW(0.5)).fit(table, labels), table + 1),
        (
            KNeighborsDTWRegressor(2, metric=TWE(0.25, 2), multivariate="independent").fit(
                values, values[:, 0, :2]
            ),
            values[:, ::-1],
        ),
        (NearestNeighborsDTW(2, radius=20, metric="msm").fit(unequal), values),
        (NearestNeighborsDTW(2, radius=9, metric=DTW(cost="absolute")).fit(table), table + 1),
        (KNeighborsDTWTransformer(n_neighbors=2, metric=WDTW(0.5)).fit(unequal), values),
        (learner.fit(unequal, labels), values),
        (Derivative().fit(table), table + 1),
    ]


def fit_centres():
    values, table, unequal = make_series()
    labels = np.array(list("xyyzxzyx"))
    # No seed is drawn and one step is taken, so that a later release may seed or stop otherwise.
    rows, cases = values[:3, 0].tolist(), [series.tolist() for series in unequal[:2]]
    return [
        (KMeansDTW(3, window=0.2, init=rows, max_iter=1).fit(table), table + 1),
        (KMeansDTW(2, metric="msm", init=cases, max_iter=1).fit(unequal), values),
        (NearestCentroidDTW(metric=ADTW(0.5), max_iter=1).fit(table, labels), table + 1),
        (NearestCentroidDTW(3, window=1).fit(unequal, labels), values),
    ]


def fit_transformers():
    """Return the transformers that were first stored in format 1."""
    return [*fit_first_models()[-2:], *fit_scaler_and_resampler()]


def fit_step_normalizer():
    values, _, unequal = make_series()
    return [(StepNormalizer().fit(values), unequal)]


def fit_with_names():
    values, table, unequal = make_series()
    named = table.set_axis([f"case {case}" for case in range(8)])
    # With one cluster the medoid is the same from any start.
    return [
        (KMedoidsDTW(1, window=1, random_state=0).fit(named), table + 1),
        (KMedoidsDTW(8, metric=TWE(0.25, 2), multivariate="independent").fit(unequal), values),
        (NearestNeighborsDTW(2, radius=9).fit(named), table + 1),
    ]


def make_alignment():
    _, _, unequal = make_series()
    return align(unequal[1], unequal[3], open_b=True)


def fit_on_dask():
    """This needs a Client."""
    values, _, unequal = make_series()
    model = DaskKNeighborsDTWClassifier(3, window=1, metric=MSM(0.5))
    return model.fit(unequal, np.array(list("xyyzxzyx"))), values


def make_ridge():
    return [
        NystroemDTW(3, metric=MSM(0.5), window=1, gamma=2),
        RidgeDTWClassifier(class_weight={"x": 2}),
        RidgeDTWRegressor(metrics=["dtw", TWE(0.25, 2)], n_components=5, alphas=[0.1, 1]),
    ]


def fit_ridge():
    values, table, unequal = make_series()
    features, classifier, regressor = make_ridge()
    return [
        (features.fit(table), table + 1),
        (classifier.fit(unequal, np.array(list("xyyzxzyx"))), values + 1),
        (regressor.fit(values, values[:, 0, :2]), unequal),
    ]


def make_unfitted():
    return [
        KNeighborsDTWClassifier(3, window=0.2),
        KNeighborsDTWRegressor(2, metric=TWE(0.25, 2)),
        NearestNeighborsDTW(2, lower_bound=("kim", "webb")),
        KNeighborsDTWTransformer(n_neighbors=2, V=2),
        KNeighborsDTWClassifierCV([1, 3], windows=[0, 0.5, None]),
        DaskKNeighborsDTWClassifier(3, metric="msm"),
        KMeansDTW(3, random_state=0),
        NearestCentroidDTW(2, window=1),
        ChannelScaler(),
        Derivative(),
        GapInterpolator(),
        SeriesResampler(11),
        SeriesScaler(),
        ADTW(0.5),
        DTW(cost="absolute"),
        MSM(0.5),
        TWE(0.25, 2),
        WDTW(0.5),
    ]


def make_every_unfitted():
    return [*make_unfitted(), *make_ridge(), StepNormalizer(), KMedoidsDTW(3, max_samples=50)]


def fit_earlier_kinds():
    """Return the models of the earlier formats, less those that only repeat a class."""
    centres = fit_centres()[::2]
    return [*fit_with_measures(), *centres, *fit_transformers(), *fit_step_normalizer()]


# Each file, and what fits the models in it. The other files here are described by their tests.
FIXTURES = {
    "format_1.pkl": fit_first_models,
    "format_1_scaler_and_resampler.pkl": fit_scaler_and_resampler,
    "format_2.pkl": fit_with_measures,
    "format_2_centres.pkl": fit_centres,
    "format_2_transformers.pkl": fit_transformers,
    "format_2_steps.pkl": fit_step_normalizer,
    "format_3.pkl": fit_earlier_kinds,
    "format_3_names.pkl": fit_with_names,
}


def fit_models():
    """Return pairs of a model and queries for it."""
    return [pair for fit in FIXTURES.values() for pair in fit()]


def load(name):
    return pickle.loads(Path(__file__).with_name(name).read_bytes())


def store(name, value):
    path = Path(__file__).with_name(name)
    if not path.exists():
        path.write_bytes(pickle.dumps(value, protocol=4))


if __name__ == "__main__":
    for name, fit in FIXTURES.items():
        store(name, [model for model, _ in fit()])
    store("format_3_unfitted.pkl", make_every_unfitted())
    store("format_3_ridge.pkl", [model for model, _ in fit_ridge()])
    with Client(n_workers=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"):
        store("format_3_dask.pkl", [fit_on_dask()[0]])
