"""The profile against brute force, and discords and motifs against those chosen from it."""

from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from lbenhanced_sklearn.subsequence import _neighbors, find_discords, find_motifs, matrix_profile
from tests.measures.samples import every_measure
from tests.measures.strategies import VARIANTS, draw_measure
from tests.subsequence import reference
from tests.subsequence.samples import draw_recording

pytestmark = [
    pytest.mark.usefixtures("instruction_set", "eager_threads"),
    pytest.mark.filterwarnings("ignore:.*looks like"),
]


def check(recording, m, other=None, counts=(1, 4), n_jobs=1, **options):
    expected = reference.profile(recording, m, other, **options)
    found = matrix_profile(recording, m, reference=other, n_jobs=n_jobs, **options)
    assert_array_equal((found["distance"], found["neighbor"]), expected)
    starts, X = reference.stored(recording, m, options.get("normalize", True))
    constant = [t for t, x in zip(starts, X, strict=True) if not x.any()]
    constant = constant if options.get("normalize", True) else ()
    for count in counts:
        rule = (*expected, m, count, options.get("min_separation"))
        found = find_discords(
            recording, m, n_discords=count, reference=other, n_jobs=n_jobs, **options
        )
        assert rows_of(found) == reference.discords(*rule)
        if other is None:
            found = find_motifs(recording, m, n_motifs=count, n_jobs=n_jobs, **options)
            assert rows_of(found) == reference.motifs(*rule, constant)


def rows_of(frame):
    return list(frame.itertuples(index=False, name=None))


@pytest.mark.parametrize("variant", ["dtw squared", *VARIANTS])
@given(st.integers(0, 2**32))
def test_all_three_are_those_of_brute_force(variant, seed):
    rng = np.random.default_rng(seed)
    query, recording = draw_recording(rng, 72, 150)
    if query.shape[1] == 1:
        query = np.hstack([query, -query])
    m, normalize = query.shape[1], bool(rng.random() < 0.7)
    separation = [None, None, 0, 2, m // 2, 2 * m][rng.integers(6)]
    # The query's copies in the recording are then its neighbours.
    recording = np.hstack([query, recording, query[:, ::-1], query[:, 1:]])
    other = None
    if rng.random() < 0.25:
        recording, other = np.split(
            recording, [rng.integers(m, recording.shape[1] - m + 1)], axis=1
        )
    options = {
        "metric": draw_measure(variant, rng, [reference.normalised(query) if normalize else query]),
        "normalize": normalize,
        "window": [0.1, 0.1, 0, 2, 0.4, None][rng.integers(6)],
        "multivariate": str(rng.choice(["dependent", "independent"])),
        "min_separation": separation,
    }
    with mock.patch.object(_neighbors, "QUERIES_PER_TASK", rng.choice([7, 50, 512])):
        check(recording, m, other, rng.choice([1, 1, 2, 3, 1000], 1), rng.choice([1, 3]), **options)


@every_measure
@pytest.mark.parametrize("normalize", [True, False])
def test_a_walk_with_many_tiles_and_groups(measure, normalize):
    walk = np.random.default_rng(0).normal(size=620).cumsum()
    check(walk, 101, metric=measure, normalize=normalize, window=0.05, min_separation=30)


@pytest.mark.parametrize(("m", "channels", "window"), [(257, 1, 0.1), (130, 9, 2), (4200, 1, 1)])
def test_long_subsequences(m, channels, window):
    walk = np.random.default_rng(0).normal(size=(channels, m + 330)).cumsum(axis=1)
    check(walk, m, window=window, min_separation=40)


STEPS = np.arange(420)
WALK = np.random.default_rng(0).normal(size=420).cumsum()
AWKWARD = {
    "noise": np.diff(WALK),
    "sine": np.sin(2 * np.pi * STEPS / 25),
    "period of 4": STEPS % 4.0,
    "ramp": 0.1 * STEPS,
    "constant": np.ones(420),
    "flat parts": np.where(STEPS // 90 % 2, WALK, STEPS // 180),
    "gaps": np.where(STEPS % 130 < 127, WALK, np.nan),
    "only gaps": np.full(420, np.nan),
    "one whole part": np.where(STEPS < 70, WALK, np.nan),
    "spike": np.where(STEPS == 200, 1e12, WALK),
    "offset": WALK + 1e9,
    "near copies": np.tile(WALK[:70], 6) + 1e-9 * np.diff(WALK, prepend=0),
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("normalize", [True, False])
def test_awkward_recordings(name, normalize):
    check(AWKWARD[name], 64, normalize=normalize, n_jobs=3)
    check(WALK[:150], 64, AWKWARD[name], normalize=normalize)


@pytest.mark.parametrize("m", [2, 3, 7, 15, 16, 31, 32, 63])
@pytest.mark.parametrize("normalize", [True, False])
def test_short_subsequences_are_stored_across_gaps_spikes_and_flat_parts(m, normalize):
    recording = np.array([AWKWARD["flat parts"], AWKWARD["gaps"]])
    recording[0, 300] = 1e12
    check(recording, m, counts=[2], normalize=normalize, window=0.2)


@pytest.mark.parametrize("n_extra", [0, 1, 31, 32, 33])
def test_a_neighbour_is_found_at_either_end(n_extra):
    check(WALK[: 128 + n_extra], 64)
    check(WALK[: 64 + n_extra], 64, WALK[200:264])
    check(WALK[200:264], 64, WALK[: 64 + n_extra])


def test_too_low_a_limit_on_motifs_is_raised(monkeypatch):
    complete, limits = _neighbors.Neighbors.complete, []

    def mislead_once(self, progress, tighten=None):
        limits.append(complete(self, progress, tighten if limits else lambda: 1e-3))
        return limits[-1]

    expected = find_motifs(WALK, 20, n_motifs=3)
    monkeypatch.setattr(_neighbors.Neighbors, "complete", mislead_once)
    assert rows_of(find_motifs(WALK, 20, n_motifs=3)) == rows_of(expected)
    assert len(limits) == 2
