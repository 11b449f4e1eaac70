"""Every route to a measure refuses what it cannot compute, and says what it can."""

import re
from fractions import Fraction

import numpy as np
import pytest
from sklearn.base import clone

from lbenhanced_sklearn import KNeighborsDTWClassifier, NearestNeighborsDTW
from lbenhanced_sklearn._utils import BOUNDS
from lbenhanced_sklearn.distance import dtw, pairwise_lower_bound
from lbenhanced_sklearn.measures import ADTW, DTW, MSM, TWE, WDTW
from tests.estimators import ESTIMATORS, answers, walks, with_window
from tests.measures.samples import WITH_FEW_BOUNDS

X, y = walks(8), np.arange(8) % 2
AMOUNTS = [
    (ADTW, "penalty"),
    (WDTW, "steepness"),
    (MSM, "penalty"),
    (TWE, "stiffness"),
    (TWE, "penalty"),
]
# Each takes a measure and two series.
ROUTES = {
    "call": lambda measure, a, b: measure(a, b),
    "path": lambda measure, a, b: measure.path(a, b)[1],
    "pairwise": lambda measure, a, b: measure.pairwise([a], [b]),
    "pairwise with itself": lambda measure, a, b: measure.pairwise([a, b]),
    "bound": lambda measure, a, b: pairwise_lower_bound([a], [b], metric=measure),
    "search": lambda measure, a, b: search(measure, a).kneighbors([b])[0],
    "radius": lambda measure, a, b: search(measure, a).radius_neighbors([b], np.inf)[0][0],
    "stats": lambda measure, a, b: search(measure, a).search_stats([b]).cost,
}
every_route = pytest.mark.parametrize("route", ROUTES.values(), ids=ROUTES)


def search(measure, series):
    return NearestNeighborsDTW(1, metric=measure).fit([series])


@pytest.mark.parametrize(("kind", "name"), AMOUNTS)
def test_a_bad_amount_is_named_with_its_range(kind, name):
    too_large = [np.nextafter(1e145, np.inf), np.inf, np.float32("inf"), 10**146, Fraction(10**400)]
    too_small = [-1, -5e-324, -np.inf, np.int8(-1), Fraction(-1, 10**400)]
    no_number = [np.nan, True, np.True_, "1", None, 1j, [1.0], np.ones(1), np.timedelta64(1, "s")]
    for value in (*too_large, *too_small, *no_number):
        message = f"{kind.__name__}'s {name} must be a number from 0 to 1e+145; got {value!r}."
        for route in ROUTES.values():
            with pytest.raises(ValueError, match=re.escape(message)):
                route(kind(**{name: value}), X[0], X[1])


def test_an_int_too_long_to_print_is_still_named():
    with pytest.raises(ValueError, match=r"MSM's penalty .* got an int of about -1e\+5000"):
        MSM(-(10**5000))(X[0], X[1])


@pytest.mark.parametrize(("kind", "name"), AMOUNTS)
def test_any_real_number_serves_as_its_float(kind, name):
    for value in (0, -0.0, 2, np.uint8(3), np.float16(0.5), np.float32(0.1), Fraction(1, 4)):
        assert kind(**{name: value})(X[0], X[1]) == kind(**{name: float(value)})(X[0], X[1])


@every_route
@pytest.mark.parametrize(
    "measure", [ADTW(1e145), MSM(10**145), TWE(1e145, 1e145), TWE(1e145, 1e145, cost="squared")]
)
def test_the_greatest_amounts_work_on_the_greatest_values(route, measure):
    assert np.all(np.isfinite(route(measure, [1e145, -1e145] * 4, [-1e145] * 3)))


@every_route
@pytest.mark.parametrize("kind", [DTW, ADTW, WDTW, TWE])
def test_an_unknown_cost_is_named_with_the_choices(route, kind):
    for cost in ("Squared", "euclidean", None, 2, abs, ["squared"]):
        message = f"cost must be one of 'squared', 'absolute'; got {cost!r}."
        with pytest.raises(ValueError, match=re.escape(message)):
            route(kind(cost=cost), X[0], X[1])


@pytest.mark.parametrize(
    ("metric", "hint"),
    [
        ("erp", ""),
        ("precomputed", ""),
        (None, ""),
        (1, ""),
        ({"penalty": 1}, ""),
        (np.array(["dtw", "msm"]), ""),
        ("MSM", " Names are in lower case: pass 'msm'."),
        ("euclidean", ' The equivalent here is metric="dtw" with window=0.'),
        ("Manhattan", ' The equivalent here is metric=DTW(cost="absolute") with window=0.'),
        ("ddtw", ' The equivalent here is metric="dtw" after preprocessing.Derivative.'),
        ("wddtw", ' The equivalent here is metric="wdtw" after preprocessing.Derivative.'),
        ("sakoe_chiba", ' The equivalent here is metric="dtw" with a window.'),
        (ADTW, " That is the class: pass ADTW()."),
        (dtw, " A callable cannot serve"),
        (["dtw", "msm"], " To choose among several, give the list to KNeighborsDTWClassifierCV."),
    ],
)
def test_a_bad_metric_is_named_with_the_choices(metric, hint):
    choices = "metric must be one of 'dtw', 'adtw', 'wdtw', 'msm', 'twe', or a measure"
    message = f"{choices}.*{re.escape(f'got {metric!r}.{hint}')}"
    with pytest.raises(ValueError, match=message):
        pairwise_lower_bound(X, metric=metric)
    for estimator in ESTIMATORS:
        if "window" in estimator().get_params():
            with pytest.raises(ValueError, match=message):
                estimator(metric=metric).fit(X, y)


@pytest.mark.parametrize("measure", WITH_FEW_BOUNDS, ids=repr)
def test_an_unproven_bound_is_refused_with_those_that_are_proven(measure):
    for name in sorted(set(BOUNDS) - {"none", "keogh", "enhanced"}):
        for bound in (name, ("keogh", name)):
            reason = re.escape(f"{name!r} is not proven for {measure!r}")
            message = f"None, one of 'none', 'keogh', 'enhanced', or .*{reason}"
            with pytest.raises(ValueError, match=message):
                KNeighborsDTWClassifier(metric=measure, lower_bound=bound).fit(X, y)
            with pytest.raises(ValueError, match=message):
                pairwise_lower_bound(X, metric=measure, lower_bound=bound)


def offered_steepness(route, a, b):
    with pytest.raises(ValueError, match=r"steepness=200\.0 is too great") as refusal:
        route(WDTW(200), a, b)
    return float(re.search(r"serves is (\S+)\.$", str(refusal.value))[1])


@every_route
@pytest.mark.parametrize(("n", "m"), [(3, 70), (70, 3)])
def test_wdtw_offers_a_steepness_that_serves_the_longer_series(route, n, m):
    a, b = np.zeros(n), np.ones(m)
    steepness = offered_steepness(route, a, b)
    assert steepness == pytest.approx(1200 / 70)
    assert np.max(route(WDTW(steepness), a, b)) > 0
    with pytest.raises(ValueError, match="too great for a series of 70 time steps"):
        route(WDTW(steepness * (1 + 1e-15)), a, b)


def test_the_offered_steepness_is_never_rounded_over_the_limit():
    lengths = range(7, 300)
    assert any(1200 / length * length > 1200 for length in lengths)
    for length in lengths:
        a, b = np.zeros(length), [1.0]
        assert WDTW(offered_steepness(ROUTES["call"], a, b))(a, b) > 0


def test_padding_does_not_count_towards_the_limit_of_wdtw():
    padded = np.pad(np.eye(3), [(0, 0), (0, 100)], constant_values=np.nan)
    model = NearestNeighborsDTW(1, metric=WDTW(400)).fit(padded)
    assert model.kneighbors(padded)[1].ravel().tolist() == [0, 1, 2]


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"metric": "erp"}, "metric must be"),
        ({"metric__penalty": -1}, "penalty must be"),
        ({"metric": WDTW(101)}, "too great"),
        ({"lower_bound": "webb"}, "not proven"),
    ],
)
def test_a_failed_fit_leaves_the_earlier_one(estimator, bad, message):
    model = with_window(estimator, 2, metric=MSM(0.5)).fit(X, y)
    before = answers(model, X)
    with pytest.raises(ValueError, match=message):
        model.set_params(**bad).fit(X[:7], y[:7])
    assert (model.metric_, model.n_samples_fit_) == (MSM(0.5), 8)
    assert answers(model, X) == before


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize(
    ("metric", "name", "example"),
    [
        ("msm", "penalty", "MSM"),
        ("dtw", "steepness", "WDTW"),
        ("twe", "unknown", "TWE"),
        (ADTW, "penalty", "ADTW"),
        (["adtw", "msm"], "penalty", "ADTW"),
    ],
)
def test_only_a_measure_has_parameters_to_set(estimator, metric, name, example):
    message = rf"metric__{name} cannot be set.*such as metric={example}\(\)"
    with pytest.raises(ValueError, match=message):
        estimator(metric=metric).set_params(**{f"metric__{name}": 1})
    model = estimator(metric=TWE())
    before = clone(model).get_params()
    with pytest.raises(ValueError, match=message):
        model.set_params(V=2, metric=metric, **{f"metric__{name}": 1})
    assert model.get_params() == before
