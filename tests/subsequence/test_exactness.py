"""Both searches against brute force, whatever the threads and the size of a piece."""

import warnings
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from lbenhanced_sklearn import AxisOrderWarning
from lbenhanced_sklearn.distance import dtw
from lbenhanced_sklearn.preprocessing import SeriesScaler
from lbenhanced_sklearn.subsequence import _fixed, _stretched, find_matches, find_stretched_matches
from tests.measures.strategies import VARIANTS, draw_measure
from tests.strategies import KINDS
from tests.subsequence import reference
from tests.subsequence.samples import draw_recording

pytestmark = [
    pytest.mark.usefixtures("instruction_set", "eager_threads"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]

SEEDS = st.integers(0, 2**32)


def draw_wanted(rng, candidates):
    distances = [distance for distance, *_ in candidates] or [1.0]
    limit = float(np.quantile(distances, rng.random() ** 3, method="lower"))
    return {
        "n_matches": [None, None, 1, 2, 3, 10, 10**6][rng.integers(7)],
        "max_distance": [None, None, limit][rng.integers(3)],
    }


@pytest.mark.parametrize("variant", ["dtw squared", *VARIANTS])
@given(SEEDS)
def test_fixed_matches_are_those_of_brute_force(variant, seed):
    rng = np.random.default_rng(seed)
    query, recording = draw_recording(rng, 80, 350)
    m, normalize = query.shape[1], bool(rng.random() < 0.7)
    options = {
        "metric": draw_measure(variant, rng, [reference.normalised(query) if normalize else query]),
        "normalize": normalize,
        "window": [0.1, 0.1, 0, 2, 0.4, None][rng.integers(6)],
        "multivariate": str(rng.choice(["dependent", "independent"])),
    }
    stretches = reference.all_stretches(query, recording, **options)
    for _ in range(3):
        wanted = draw_wanted(rng, stretches)
        wanted["min_separation"] = [None, None, 0, 1, 2, m // 2, 3 * m][rng.integers(7)]
        pieces = {"PIECE_VALUES": rng.choice([1, 200, 10**6]), "LEAST_PIECE": 1}
        with mock.patch.multiple(_fixed, **pieces):
            found = find_matches(query, recording, n_jobs=rng.choice([1, 3]), **options, **wanted)
        assert reference.rows_of(found) == reference.choose_fixed(stretches, **wanted)


@pytest.mark.parametrize("normalize", [True, False])
@pytest.mark.parametrize(("m", "window"), [(256, 0.05), (300, 0.1), (4200, 2)])
def test_long_queries(m, window, normalize):
    walk = np.random.default_rng(0).normal(size=2 * m + 1500).cumsum()
    options = {"window": window, "normalize": normalize}
    stretches = reference.all_stretches(walk[:m], walk[m:], **options)
    for wanted in ({}, {"n_matches": 5, "min_separation": 100}):
        found = find_matches(walk[:m], walk[m:], **options, **wanted)
        assert reference.rows_of(found) == reference.choose_fixed(stretches, **wanted)


def test_a_match_is_found_at_every_start(monkeypatch):
    monkeypatch.setattr(_fixed, "PIECE_VALUES", 1)
    monkeypatch.setattr(_fixed, "LEAST_PIECE", 2)
    monkeypatch.setattr(_stretched, "PIECE_VALUES", 1)
    monkeypatch.setattr(_stretched, "RUN_UP", 1)
    recording = np.random.default_rng(0).normal(size=150)
    for start in range(141):
        for find in (find_matches, find_stretched_matches):
            found = find(recording[start : start + 10], recording, n_jobs=1 + start % 2)
            assert reference.rows_of(found) == [(start, start + 10, 0)]


@given(SEEDS)
def test_stretches_are_normalised_as_by_the_scaler(seed):
    rng = np.random.default_rng(seed)
    shape = (2, int(rng.integers(1, 200)))
    rounding = rng.choice([-3.0, 1e-310, 1e100]) * (1 + rng.integers(5, size=shape) * 2.0**-53)
    for series in (KINDS[rng.choice(list(KINDS))](rng, shape), rounding):
        expected = SeriesScaler().fit_transform(series[None])[0]
        assert_allclose(reference.normalised(series), expected, rtol=0, atol=1e-13)


@given(SEEDS)
def test_stretched_matches_are_those_of_brute_force(seed):
    rng = np.random.default_rng(seed)
    query, recording = draw_recording(rng, 20, 500)
    ends = reference.all_ends(query, recording)
    for _ in range(4):
        wanted = draw_wanted(rng, ends)
        pieces = {"PIECE_VALUES": rng.choice([1, 50, 10**6]), "RUN_UP": rng.choice([1, 8])}
        with mock.patch.multiple(_stretched, **pieces):
            found = find_stretched_matches(query, recording, n_jobs=rng.choice([1, 3]), **wanted)
        assert reference.rows_of(found) == reference.choose_stretched(ends, **wanted)


@given(SEEDS)
def test_stretched_matches_are_those_of_brute_force_under_every_option(seed):
    rng = np.random.default_rng(seed)
    query, recording = draw_recording(rng, 12, 300)
    if rng.random() < 0.2:
        recording = recording[..., : rng.integers(1, 12)]
    costs = ["squared", "absolute", "euclidean", "cosine"][: 3 + (len(np.atleast_2d(query)) > 1)]
    options = {"cost": str(rng.choice(costs)), "max_stretch": rng.choice([None, 1, 2, 3, 5])}
    ends = reference.all_ends(query, recording, **options)
    for _ in range(4):
        wanted = {**draw_wanted(rng, ends), "max_overlap": rng.choice([0, 1, 3, 10**6])}
        pieces = {"PIECE_VALUES": rng.choice([1, 50, 10**6]), "RUN_UP": rng.choice([1, 8])}
        with mock.patch.multiple(_stretched, **pieces), warnings.catch_warnings():
            warnings.simplefilter("ignore", AxisOrderWarning)
            n_jobs = rng.choice([1, 3])
            found = find_stretched_matches(query, recording, n_jobs=n_jobs, **options, **wanted)
        assert reference.rows_of(found) == reference.choose_stretched(ends, **wanted)


@pytest.mark.parametrize("max_stretch", [None, 2])
def test_a_long_query_is_filled_in_several_parts_and_tiles(max_stretch):
    rng = np.random.default_rng(0)
    query, recording = (rng.integers(4, size=size).astype(float) for size in (260, 1100))
    found = find_stretched_matches(query, recording, max_stretch=max_stretch, n_matches=5)
    ends = reference.all_ends(query, recording, max_stretch=max_stretch)
    assert reference.rows_of(found) == reference.choose_stretched(ends, 5)


def wave(length):
    return np.sin(np.linspace(0, 2 * np.pi, length))


def test_repeats_that_share_an_end_are_all_found_with_an_overlap():
    query, recording = [0, 5, 0], [0, 5, 0, 5, 0, 5, 0, 5, 0]
    assert len(find_stretched_matches(query, recording, n_matches=4)) == 2
    found = find_stretched_matches(query, recording, n_matches=4, max_overlap=1)
    assert reference.rows_of(found) == [(start, start + 3, 0) for start in (0, 2, 4, 6)]


@pytest.mark.parametrize("seed", range(3))
def test_twenty_cycles_of_varying_length_are_all_found_with_a_fifth_of_overlap(seed):
    rng = np.random.default_rng(seed)
    lengths = rng.integers(70, 140, 20)
    recording = np.concatenate([wave(n) for n in lengths]) + rng.normal(0, 0.05, lengths.sum())
    found = find_stretched_matches(wave(100), recording, max_distance=1.5, max_overlap=0.2)
    assert_allclose(np.sort(found["start"]), np.cumsum(lengths) - lengths, atol=8)


@pytest.mark.parametrize("seed", range(5))
def test_a_limited_stretch_keeps_a_match_from_shrinking_onto_noise(seed):
    recording = np.random.default_rng(seed).normal(0, 0.3, 20_000)
    recording[7000:7200] += wave(200)
    (start, stop, _), *_ = reference.rows_of(
        find_stretched_matches(wave(100), recording, max_stretch=2)
    )
    assert 7000 <= start < start + 50 < stop <= 7200


def test_the_query_may_be_longer_than_the_recording():
    (start, stop, distance), *_ = reference.rows_of(find_stretched_matches(wave(100), wave(80)))
    assert (start, stop) == (0, 80)
    assert distance == pytest.approx(dtw(wave(100), wave(80)))


@pytest.mark.parametrize("n_jobs", [1, 4])
def test_a_stretched_match_may_span_many_pieces(monkeypatch, n_jobs):
    monkeypatch.setattr(_stretched, "PIECE_VALUES", 1)
    recording = np.r_[9, 1, np.full(3000, 5), 2, 9]
    found = find_stretched_matches([1, 5, 2], recording, n_jobs=n_jobs)
    assert reference.rows_of(found) == [(1, 3003, 0)]
