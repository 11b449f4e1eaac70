"""The tables on a recording against itself: its profile, discords and motifs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from lbenhanced_sklearn.distance import pairwise_dtw
from lbenhanced_sklearn.preprocessing import SeriesScaler
from lbenhanced_sklearn.subsequence import find_discords, find_motifs, matrix_profile

from ..harness.bench import Bench
from ..harness.cases import SEED
from ..harness.recordings import RECORDINGS, load_parts
from ..harness.report import Row
from ..harness.timing import best_calls, clock, footprint, paired_turns
from ..harness.worker import Worker
from ..peers.profiling import stumpy_profile, stumpy_separation
from ..peers.versus import whole_calls

N_POINTS, WINDOW = 50_000, 0.05
JOBS = {"discord": find_discords, "motif": find_motifs, "profile": matrix_profile}
CASES = [f"{name}/{length}" for name in RECORDINGS for length in (128, 256)]
THREADED = [f"{job}/{name}/128" for job in JOBS for name in ("CricketX", "FordA")]
MILLION = ["FordA/100000", "FordA/1000000", "walk/100000", "walk/1000000"]
AWKWARD_POINTS, AWKWARD_LENGTH = 6000, 128
_BUDGET = 3.0


def _spoilt(change: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda noise, steps: change(noise.cumsum(), steps)


AWKWARD: dict[str, Callable[[Any, Any], Any]] = {
    "white noise": lambda noise, steps: noise,
    "a sine": lambda noise, steps: np.sin(2 * np.pi * steps / 50),
    "a period of 4": lambda noise, steps: steps % 4.0,
    "a ramp": lambda noise, steps: 0.1 * steps,
    "flat parts": _spoilt(lambda walk, steps: np.where(steps // 700 % 2, walk, 3)),
    "gaps": _spoilt(lambda walk, steps: np.where(steps % 900 < 890, walk, np.nan)),
    "a spike": _spoilt(lambda walk, steps: np.where(steps == len(steps) // 2, 1e12, walk)),
}


def _run(job: str, given: tuple[Any, int], **options: Any) -> Any:
    return JOBS[job](*given, **{"window": WINDOW} | options)


def race(bench: Bench, name: str) -> Iterator[Row]:
    """Discords, motifs and the profile under DTW, against the time of STUMPY's Euclidean profile.

    "Mismatches" counts discords and motifs that are not the profile's, and the starts at which our
    profile with no warping is not STUMPY's.
    """
    source, length = name.split("/")
    given = load_parts(source)[0][:N_POINTS].copy(), int(length)
    ways = {"stumpy": stumpy_profile, **{job: partial(_run, job) for job in JOBS}}
    ways["discords"] = partial(_run, "discord", n_discords=10)
    ways["motifs"] = partial(_run, "motif", n_motifs=10)
    found = whole_calls(bench, ways, given, (given[0][: 4 * given[1]], given[1]), _BUDGET)
    seconds = {way: best.seconds for way, best in found.items()}
    euclidean = _run("profile", given, window=0, min_separation=stumpy_separation(given[1]))
    # STUMPY updates sums along each diagonal, which costs it digits.
    is_same = np.isclose(euclidean["distance"] ** 2, found["stumpy"].answer ** 2, 1e-5, 1e-5)
    yield {
        "Case": name,
        "STUMPY s": seconds["stumpy"],
        **{f"{job.capitalize()} s": seconds[job] for job in JOBS},
        "STUMPY / discord": seconds["stumpy"] / seconds["discord"],
        "STUMPY / motif": seconds["stumpy"] / seconds["motif"],
        "Profile / STUMPY": seconds["profile"] / seconds["stumpy"],
        "Ten / one discord": seconds["discords"] / seconds["discord"],
        "Ten / one motif": seconds["motifs"] / seconds["motif"],
        "Mismatches": int((~is_same).sum())
        + _count_strays({k: v.answer for k, v in found.items()}),
    }


def _count_strays(answers: dict[str, Any]) -> int:
    profile = answers["profile"]["distance"].to_numpy()
    discords, motifs = answers["discords"], answers["motifs"]
    of_either = np.maximum(profile[motifs["start"]], profile[motifs["neighbor"]])
    return int(
        np.sum(profile[discords["start"]] != discords["distance"])
        + np.sum(of_either != motifs["distance"])
        + (answers["discord"]["start"][0] != np.nanargmax(profile))
        + (answers["motif"]["distance"][0] < np.nanmin(profile))
    )


def threads(bench: Bench, name: str) -> Iterator[Row]:
    """Discords, motifs and the profile, with two threads against one."""
    job, source, length = name.split("/")
    given = load_parts(source)[0][:N_POINTS].copy(), int(length)
    answers = {}

    def time(n_jobs: int) -> float:
        seconds, answers[n_jobs] = clock(partial(_run, job, given, n_jobs=n_jobs))
        return seconds

    turns = paired_turns(partial(time, 1), partial(time, 2), 10 * bench.effort)
    yield {
        "Case": name,
        "One thread s": turns.first,
        "Two threads s": turns.second,
        "Speed-up": turns.ratio,
        "Mismatches": int(not answers[1].equals(answers[2])),
    }


def million(bench: Bench, name: str) -> Iterator[Row]:
    """The top discord of length 256 in a million points, and in a tenth: time, and peak memory."""
    source, n_points = name.split("/")
    walk = np.random.default_rng(SEED).normal(size=int(n_points)).cumsum()
    recording = walk if source == "walk" else load_parts(source)[0][: int(n_points)].copy()
    with Worker() as worker:
        peak, seconds = worker(_peak_and_time, recording)
    yield {"Case": name, "Seconds": seconds, "Peak MB": peak / 1e6}


def _peak_and_time(recording: Any) -> tuple[float, float]:
    _run("discord", (recording[:1000], 256))
    memory, (seconds, _) = footprint(partial(clock, _run, "discord", (recording, 256)))
    return memory.peak, seconds


def awkward(bench: Bench, name: str) -> Iterator[Row]:
    """Each job in an awkward recording, over `pairwise_dtw`'s time on its subsequences."""
    noise = np.random.default_rng(SEED).normal(size=AWKWARD_POINTS)
    given = AWKWARD[name](noise, np.arange(AWKWARD_POINTS)), AWKWARD_LENGTH
    X = np.lib.stride_tricks.sliding_window_view(*given)
    starts = np.flatnonzero(~np.isnan(X).any(axis=1))
    ways: dict[str, Any] = {job: partial(_run, job, given) for job in JOBS}
    ways["pairwise"] = partial(pairwise_dtw, SeriesScaler().fit_transform(X[starts]), window=WINDOW)
    found = best_calls({way: partial(clock, call) for way, call in ways.items()}, bench.effort)
    matrix = found["pairwise"].answer
    matrix[np.abs(starts[:, None] - starts) < AWKWARD_LENGTH] = np.inf
    ours = found["profile"].answer["distance"].to_numpy()[starts]
    yield {
        "Case": name,
        "pairwise_dtw s": found["pairwise"].seconds,
        **{
            f"{job.capitalize()} / pairwise": found[job].seconds / found["pairwise"].seconds
            for job in JOBS
        },
        "Mismatches": int(np.sum(~np.isclose(ours, matrix.min(axis=1), 1e-9, 1e-9))),
    }
