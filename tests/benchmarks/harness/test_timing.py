import math
import time
from functools import partial

import numpy as np
import pytest

from benchmarks.harness import timing


def simulated(log, name, per_query, set_up=0.0, first_query=0.0):
    def runner(n):
        log.append((name, n))
        return set_up + first_query + n * per_query

    return runner


def test_race_ends_with_three_turns_each_on_the_same_queries():
    log = []
    rivals = {"slow": simulated(log, "slow", 0.5), "fast": simulated(log, "fast", 1 / 128)}
    winner, laps = timing.race(rivals, {"ours": simulated(log, "ours", 1e-4)}, 1000, budget=1.0)
    assert winner == "fast"
    assert log[-6:] == [("fast", 128), ("ours", 128)] * 3
    assert log.count(("slow", 1)) == 1
    assert laps["slow"].n_queries == 1
    assert laps["ours"].microseconds == pytest.approx(100)


@pytest.mark.parametrize("handicap", [{"set_up": 0.1}, {"first_query": 0.03}])
def test_race_does_not_drop_a_rival_for_its_set_up_or_one_hard_query(handicap):
    rivals = {"steady": simulated([], "", 2e-3), "late": simulated([], "", 1e-3, **handicap)}
    assert timing.race(rivals, {}, 10_000, budget=1.0)[0] == "late"


def test_race_keeps_the_best_turn_and_stays_within_the_sample():
    turns = iter([3.0, 1.0, 2.0])
    rivals = {"peer": simulated([], "", 1e-6)}
    assert timing.race(rivals, {"ours": lambda n: next(turns)}, 5, 1.0)[1]["ours"] == (1.0, 5)


def test_footprint_tells_the_peak_from_what_is_kept():
    memory, _ = timing.footprint(lambda: np.ones(10_000_000)[:2_500_000].copy())
    if math.isnan(memory.peak):
        pytest.skip("memory is measured only on Linux with glibc")
    assert memory == pytest.approx((100e6, 20e6), rel=0.2)


def test_paired_turns_alternate_and_see_through_a_slow_spell():
    # From the second call of the eighth pair on, the machine is ten times as slow.
    times = iter([2, 1] * 7 + [2, 10] + [20, 10] * 7).__next__
    paired = timing.paired_turns(times, times, budget=1000)
    assert (paired.first, paired.second, paired.ratio, len(paired.ratios)) == (2, 10, 2, 15)


@pytest.mark.parametrize(("budget", "n_pairs"), [(0.1, 3), (10, 5)])
def test_paired_turns_stop_short_when_calls_are_long(budget, n_pairs):
    assert len(timing.paired_turns(lambda: 1, lambda: 1, budget).ratios) == n_pairs


def test_best_calls_alternate_and_run_a_slow_contender_once():
    log, times = [], {"slow": [5.0], "quick": [0.3, 0.1, 0.2]}

    def timer(name):
        log.append(name)
        return times[name].pop(0), name.upper()

    best = timing.best_calls({name: partial(timer, name) for name in times}, budget=1)
    assert best == {"slow": (5.0, "SLOW"), "quick": (0.1, "QUICK")}
    assert log == ["slow", "quick", "quick", "quick"]


def test_the_anonymous_peak_leaves_out_a_memory_map(tmp_path):
    np.ones(10_000_000).tofile(tmp_path / "ones")

    def read_all_and_copy_half():
        mapped = np.memmap(tmp_path / "ones", np.float64, "r")
        half = np.array(mapped[:5_000_000])
        time.sleep(0.1)
        return mapped.sum() + half.sum()

    peak = timing.anonymous_peak(read_all_and_copy_half)
    if math.isnan(peak):
        pytest.skip("memory is measured only on Linux with glibc")
    assert peak == pytest.approx(40e6, rel=0.2)
