import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from benchmarks.harness import archive
from benchmarks.harness.recordings import load_search


def holds(signal, query):
    return (sliding_window_view(signal, len(query)) == query).all(axis=1).any()


def test_a_joined_set_is_searched_for_a_stretch_of_its_test_series(own_archive):
    X, _, test, _ = own_archive("Joined", 30)
    query, recording, radius = load_search("Joined/41/10%", n_points=400)
    np.testing.assert_array_equal(recording, X.ravel()[:400])
    assert (len(query), radius) == (41, 5)
    assert holds(test.ravel(), query)
    assert load_search("Joined/41").radius is None


def test_a_query_of_the_electrocardiogram_is_not_in_the_part_searched():
    signal = archive.electrocardiogram()
    query, recording, _ = load_search("ECG/128/5%", n_points=len(signal))
    assert (signal.shape, recording.shape) == ((108_000,), (100_000,))
    assert holds(signal, query)
    assert not holds(recording, query)
