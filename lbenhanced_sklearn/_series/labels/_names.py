"""Whether a label means time, a case, or a stored index.

`is_time_name` is the rule for a time's name, and backs warnings. A reading or a refusal that rests
on a name alone must be predictable, so it takes only the plainest of those names.
"""

from __future__ import annotations

import datetime
import re
from typing import Any

import numpy as np

_AXIS_NAMES = frozenset({"time", "timepoint", "timepoints", "timestamp"})
_HEADING = re.compile(r"t|step|month|year|(?:time|timestamp|date|datetime)(?:[ _(\[]\D*)?")
_TIME_WORDS = _AXIS_NAMES | {"timestep", "timesteps", "step", "date", "datetime", "frame", "tick"}
# These need other evidence: "t" is also a temperature, and "year" a property of a case.
_UNITS = {"ms", "sec", "seconds", "minute", "hour", "day", "week", "month", "quarter", "year"}
_WEAK_TIME_WORDS = _TIME_WORDS | _UNITS | {"t", "ts", "ds", "dates", "period", "elapsed", "sample"}
# With a number, these name one time step: "h7", "lag_2".
_STEP_WORDS = _WEAK_TIME_WORDS | {"h", "hh", "hr", "min", "d", "w", "q", "lag", "window", "slot"}
_CASE_WORDS = frozenset(
    {"case", "id", "series", "instance", "trial", "subject", "session", "sequence", "recording"}
)
# What pandas, Parquet, Dask and polars call an index once it has been saved as a column.
_INDEX = re.compile(r"|index|unnamed: 0(?:\.\d)?|__index_level_\d+__|__null_dask_index__")

_MONTH = (
    r"jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?(?:ember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
)
# Parts of a period, which put columns in order of time as numbers do.
PERIOD = re.compile(
    rf"{_MONTH}|(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?|spring|summer"
    r"|autumn|fall|winter|am|pm|day|morning|noon|afternoon|evening|night|pre|mid|post|before|after"
)
_DATE_OR_TIME = re.compile(
    r"(?:1[6-9]|2[01])\d\d(?:[-/]\d\d?\b|-?[qw]\d)|\d\d?[-/.]\d\d?[-/.]\d{2,4}\b|\d\d?:\d\d\b"
    rf"|(?:\d\d?[ -])?(?:{_MONTH})[ -]\d"
)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")

# So many numbered columns divide a day, whatever they are called.
_STEPS_IN_A_DAY = (24, 48, 96, 144, 288, 1440)
# An axis is judged by so many of its first labels.
_SAMPLE = 50


def is_time_name(label: Any, *, backed: bool = False) -> bool:
    """Tell whether a label, such as "time_s" but not "time_3", names the time.

    It is `backed` if something else speaks for that, such as values that only rise.
    """
    return _has_word(label, _WEAK_TIME_WORDS if backed else _TIME_WORDS)


def is_time_axis_name(label: Any) -> bool:
    """Tell whether an xarray dimension or an index level is taken for the time by its name."""
    return str(label).lower() in _AXIS_NAMES


def is_time_heading(label: str) -> bool:
    """Tell whether a file's column is taken for the time by its name."""
    return _HEADING.fullmatch(label.strip().casefold()) is not None


def is_case_name(label: Any) -> bool:
    """Tell whether a label, such as "trial_id", names what tells cases apart."""
    return _has_word(label, _CASE_WORDS)


def is_index_name(label: Any) -> bool:
    """Tell whether a column's label is one that a stored index gets."""
    return isinstance(label, str) and _INDEX.fullmatch(label.strip().casefold()) is not None


def holds_times(labels: Any) -> bool:
    """Tell whether labels are dates, times or durations, of any library or as text."""
    first = labels[:_SAMPLE]
    return 2 * sum(map(_is_time, first)) > len(first)


def is_time_axis(labels: Any, name: Any) -> bool:
    """Tell whether an axis counts time, by its labels or by its name."""
    is_named = is_time_name(name, backed=True) and not _has_word(name, _CASE_WORDS | {"sample"})
    return is_named or holds_times(labels)


def are_time_steps(labels: Any, name: Any = None) -> bool:
    """Tell whether labels are plainly steps in time: 0 to 23 or "t1", but not "store_1"."""
    if len(labels) < 2 or is_case_name(name):
        return False
    if _has_word(name, _STEP_WORDS) or holds_times(labels):
        return True
    texts = [str(label) for label in labels[:_SAMPLE]]
    # Bare numbers stand for whatever the axis is called, as after a pivot on "store".
    is_unnamed = not isinstance(name, str) or _NUMBER.search(name) is not None
    n_worded, numbers = 0, set()
    for text in texts:
        words = _words(text)
        if is_time_name(text) or any(map(PERIOD.fullmatch, words)):
            n_worded += 1
        elif (number := _NUMBER.search(text)) and (
            len(labels) in _STEPS_IN_A_DAY or (words & _STEP_WORDS if words else is_unnamed)
        ):
            numbers.add(float(number[0]))
    steps = np.diff(sorted(numbers))
    is_run = min(numbers, default=0) <= 1 or (len(steps) > 1 and np.allclose(steps, steps[0], 0.01))
    return 2 * (n_worded + is_run * len(numbers)) > len(texts)


def _is_time(label: Any) -> bool:
    if isinstance(label, str):
        return _DATE_OR_TIME.match(label.lower()) is not None
    label = getattr(label, "left", label)  # Of an interval.
    return isinstance(label, datetime.timedelta) or hasattr(label, "strftime")


def _words(label: str) -> set[str]:
    return {label.lower(), *map(str.lower, _WORD.findall(label))} if _WORD.search(label) else set()


def _has_word(label: Any, words: frozenset[str]) -> bool:
    return isinstance(label, str) and not _NUMBER.search(label) and bool(words & _words(label))
