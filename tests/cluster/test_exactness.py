"""Assignments against brute force, and averaging against a naive step, under every measure."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from lbenhanced_sklearn import KMeansDTW, NearestCentroidDTW, _core
from lbenhanced_sklearn.cluster import barycenter
from tests.cluster import reference
from tests.cluster.reference import assert_brute_force, centres_of, state_of
from tests.estimators import SHAPES, walks
from tests.measures.samples import WITH_EVERY_BOUND, every_measure
from tests.measures.strategies import VARIANTS, measured_problems
from tests.strategies import KINDS, LOWER_BOUNDS, problems

pytestmark = [
    pytest.mark.usefixtures("small_blocks"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
    pytest.mark.filterwarnings("ignore::lbenhanced_sklearn.AxisOrderWarning"),
    pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning"),
]
every_variant = pytest.mark.parametrize("variant", ["dtw squared", *VARIANTS])
on_each_instruction_set = pytest.mark.usefixtures("instruction_set")
# Each example is a whole fit.
fewer = settings(max_examples=max(settings().max_examples // 4, 1))
SEEDS = st.integers(0, 2**32 - 1)


def draw_problem(data, variant, **limits):
    if variant == "dtw squared":
        return data.draw(problems(**limits))
    return data.draw(measured_problems(variant, **limits))


@on_each_instruction_set
@every_variant
@fewer
@given(data=st.data(), seed=SEEDS, init=st.sampled_from(["k-means++", "random", "queries"]))
def test_assignments_equal_brute_force(variant, data, seed, init):
    X, queries, window, _, measure = draw_problem(data, variant, max_count=45, max_length=40)
    n_clusters = min(len(X), 3 if init == "queries" else 1 + seed % 11)
    init = queries[:n_clusters] if init == "queries" else init
    model = KMeansDTW(
        n_clusters, window=window, metric=measure, init=init, max_iter=4, random_state=seed
    )
    assert_brute_force(model.fit(X), X)
    matrix = measure.pairwise(queries, centres_of(model), window=window)
    assert_array_equal(model.predict(queries), matrix.argmin(axis=1))


@on_each_instruction_set
@every_variant
@fewer
@given(data=st.data(), seed=SEEDS, is_weighted=st.booleans())
def test_a_step_is_the_naive_one_and_is_kept_only_if_the_sum_falls(
    variant, data, seed, is_weighted
):
    kinds = [kind for kind in KINDS if kind != "underflowing"]
    X, (first, *_), window, _, measure = draw_problem(
        data, variant, max_count=21, max_length=30, kinds=kinds
    )
    weights = np.random.default_rng(seed).choice([0, 0.01, 0.3, 0.7], len(X))
    weights = np.r_[0.9, weights[1:]] if is_weighted else np.ones(len(X))
    options = {"window": window, "metric": measure, "init": first, "max_iter": 1}
    got = np.atleast_2d(barycenter(X, weights=weights if is_weighted else None, **options))
    expected = reference.step(measure, first, X, window, weights)
    before, after, naive = (
        reference.inertia(measure, centre, X, window, weights) for centre in (first, got, expected)
    )
    size = max(np.abs(own).max() for own in X)
    if np.array_equal(got, first):
        # The order of a sum moves the last digits of a mean, which may decide a near tie.
        is_fixed_point = np.allclose(expected, first, rtol=0, atol=1e-13 * size)
        assert is_fixed_point or naive >= before * (1 - 1e-5)
    else:
        assert after < before
        assert_allclose(got, expected, rtol=0, atol=1e-13 * size)


@on_each_instruction_set
@every_measure
@pytest.mark.parametrize("shape", SHAPES)
def test_an_iteration_takes_the_naive_step_in_each_cluster(measure, shape):
    X, first = walks(40, shape), walks(2, shape, seed=1)
    labels = measure.pairwise(X, first, window=2).argmin(axis=1)
    model = KMeansDTW(2, window=2, metric=measure, init=first, max_iter=1).fit(X)
    for cluster, centre in enumerate(centres_of(model)):
        members = [X[index] for index in np.flatnonzero(labels == cluster)]
        choices = [first[cluster], reference.step(measure, first[cluster], members, 2)]
        best = min(choices, key=lambda own: reference.inertia(measure, own, members, 2))
        assert_allclose(centre, best, rtol=0, atol=1e-12)


@every_variant
@fewer
@given(data=st.data())
def test_the_inertia_never_rises_and_no_shortcut_changes_an_iteration(variant, data):
    X, first, window, _, measure = draw_problem(data, variant, max_count=40, max_length=25)
    first = first[: len(X)]
    options = {"n_clusters": len(first), "window": window, "metric": measure, "tol": 0}
    whole = KMeansDTW(init=first, max_iter=6, **options).fit(X)
    centres, inertias = first, []
    for _ in range(whole.n_iter_):
        single = KMeansDTW(init=centres, max_iter=1, **options).fit(X)
        centres = centres_of(single)
        inertias.append(single.inertia_)
    assert inertias == sorted(inertias, reverse=True)
    assert whole.inertia_ == inertias[-1]
    if whole.inertia_ > 0:  # Otherwise the spare centres depend on which series were seeds.
        assert state_of(whole) == {**state_of(single), "n_iter_": whole.n_iter_}


@every_measure
@pytest.mark.parametrize("shape", ["equal", "unequal channels"])
@pytest.mark.usefixtures("eager_threads")
def test_one_seed_gives_the_same_bits_for_any_threads_bound_and_instruction_set(
    monkeypatch, measure, shape
):
    X, y, weights = walks(90, shape), np.arange(90) % 2, np.arange(90) % 7

    def run(n_jobs=1, **search):
        shared = {"window": 3, "metric": measure, "max_iter": 3, "n_jobs": n_jobs}
        return (
            state_of(KMeansDTW(3, random_state=0, **shared, **search).fit(X)),
            state_of(NearestCentroidDTW(2, random_state=0, **shared, **search).fit(X, y)),
            barycenter(X, weights=weights, **shared).tolist(),
        )

    expected = run()
    for bound in LOWER_BOUNDS if measure is WITH_EVERY_BOUND[0] else [None, "keogh"]:
        assert run(lower_bound=bound, V=2) == expected
    assert run(lower_bound="auto", V="auto") == expected
    for n_jobs, name in enumerate(_core.SUPPORTED, start=2):
        monkeypatch.setattr(_core, "kernels", _core.Kernels(name))
        assert run(n_jobs) == expected


@pytest.mark.usefixtures("eager_threads")
def test_more_threads_than_series_change_no_bit():
    X = walks(5, "unequal")
    one, many = (KMeansDTW(3, random_state=0, n_jobs=n_jobs).fit(X) for n_jobs in (1, 8))
    assert state_of(many) == state_of(one)
