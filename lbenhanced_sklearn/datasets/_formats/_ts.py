"""The .ts format of aeon and sktime: @ headers, then a case a line, channels between colons."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cases import Cases
from ._labels import Label, declared_labels
from ._text import FormatError, content_lines, quote
from ._values import parse_values, to_number

_FLAGS = {"classlabel", "targetlabel", "timestamps", "univariate", "equallength"}
_KEYS = {*_FLAGS, "dimensions", "serieslength"}
_SYNONYMS = {"dimension": "dimensions", "classlabels": "classlabel", "timestamp": "timestamps"}
_PAIR = re.compile(r"\s*\(([^(),]+),([^(),]*)\)\s*(?:,|$)")
# A colon inside brackets belongs to a time.
_BRACKETS_OR_COLON = re.compile(r"\([^()]*\)|(:)")


class _Header:
    """The @ lines, by lower-case key. Keys that say nothing about the data are ignored."""

    def __init__(self, lines: Iterator[tuple[int, str]]) -> None:
        self._entries: dict[str, tuple[int, list[str]]] = {}
        self.end = 1
        for self.end, text in lines:
            key, *words = text.split()
            if not key.startswith("@"):
                raise FormatError(self.end, f"expected an @ header or @data; got {quote(text)}.")
            key = _SYNONYMS.get(key[1:].lower(), key[1:].lower())
            if key == "data":
                if words:
                    raise FormatError(self.end, "@data must be alone on its line.")
                return
            if key in _KEYS and self._entries.setdefault(key, (self.end, words))[1] != words:
                raise FormatError(self.end, f"{quote(text)} contradicts an earlier line.")
        raise FormatError(self.end, "the file ends without an @data line.")

    def words(self, key: str) -> list[str]:
        return self._entries[key][1]

    def flag(self, key: str) -> bool | None:
        if key not in self._entries:
            return None
        line, words = self._entries[key]
        if not words or words[0].lower() not in ("true", "false"):
            raise FormatError(line, f"@{key} must be true or false; got {quote(' '.join(words))}.")
        return words[0].lower() == "true"

    def count(self, key: str) -> int | None:
        if key not in self._entries:
            return None
        line, words = self._entries[key]
        text = " ".join(words)
        if not re.fullmatch(r"-?\d{1,18}", text):
            raise FormatError(line, f"@{key} must be an integer; got {quote(text)}.")
        # Some writers put 0 or -1 for a count that they do not know.
        return int(text) if int(text) > 0 else None


class _Classes:
    """The declared classes. The writers join them with spaces, so one may be several words."""

    def __init__(self, words: list[str]) -> None:
        self.words = words
        self._distinct = set(words)
        self._joined = f" {' '.join(words)} "
        self.has_colons = ":" in self._joined

    def __contains__(self, label: str) -> bool:
        words = label.split()
        if len(words) > 1:
            return f" {' '.join(words)} " in self._joined
        return label.strip() in self._distinct


def read_ts(
    lines: list[str], label_dtype: type | None, *, with_labels: bool
) -> tuple[Cases, NDArray[Any] | None]:
    """Read the series of a .ts file, and the value of each distinct label."""
    content = content_lines(lines)
    header = _Header(content)
    has_classes, has_targets = header.flag("classlabel"), header.flag("targetlabel")
    if has_classes and has_targets:
        raise FormatError(header.end, "@classLabel and @targetLabel cannot both be true.")
    has_times = header.flag("timestamps")

    is_labelled = has_classes or has_targets
    classes = _Classes(header.words("classlabel")[1:] if has_classes else [])
    n_channels = header.count("dimensions") or (1 if header.flag("univariate") else None)

    rows = list(content)
    # The writers end every channel with a colon, even if no label follows.
    colon_ends_channel = not is_labelled and all(text.endswith(":") for _, text in rows)
    if not rows:
        raise FormatError(header.end, "there are no series after @data.")
    cases, expected = Cases(), n_channels
    source = "@dimensions says" if header.count("dimensions") else "@univariate true means"
    for line, text in rows:
        timed = text.startswith("(") if has_times is None else has_times
        fields = _split_outside_brackets(text) if timed else text.split(":")
        label = _pop_label(fields, line, classes, n_channels) if is_labelled else Label(line, "")
        if colon_ends_channel and (len(fields) > n_channels if n_channels else not timed):
            fields.pop()
        if timed:
            channels = _timed_channels(fields, line)
        else:
            channels = [_channel(field, line) for field in fields]
        if expected is None:
            expected, source = len(channels), f"line {line} has"
        if len(channels) != expected:
            raise FormatError(
                line, f"the series has {len(channels)} channel(s), but {source} {expected}."
            )
        cases.add(line, channels, label)

    _check_lengths(cases, header)
    if not is_labelled:
        _refuse_undeclared_labels(cases)
    if not is_labelled or not with_labels:
        return cases, None
    labels = cases.labels
    if not has_classes:
        return cases, declared_labels(labels, None, label_dtype)
    if "?" in classes and any(label.text != "?" for label in labels):
        labels = [label._replace(literal=label.text == "?") for label in labels]
    phrases = {text for _, text, _ in labels if len(text.split()) > 1 and text in classes}
    return cases, declared_labels(labels, [*classes.words, *sorted(phrases)], label_dtype)


def _pop_label(fields: list[str], line: int, classes: _Classes, n_channels: int | None) -> Label:
    """Take the label off the end of a line's fields. A declared class may itself hold colons."""
    starts = [n_channels] if n_channels else range(1, len(fields) - 1)
    spanning = (n for n in starts if classes.has_colons and ":".join(fields[n:]) in classes)
    start = next(spanning, len(fields) - 1)
    text = ":".join(fields[start:]).strip()
    if not start or ("," in text and text not in classes):
        raise FormatError(line, "the line must end with a colon and a label.")
    del fields[start:]
    return Label(line, text)


def _channel(field: str, line: int) -> NDArray[np.float64]:
    if field.startswith(("True", "False")):
        # As sktime writes an array of booleans.
        field = re.sub(r"\bTrue\b", "1", re.sub(r"\bFalse\b", "0", field))
    return parse_values(field.split(",") if field.strip() else [], line)


def _check_lengths(cases: Cases, header: _Header) -> None:
    equal = header.flag("equallength")
    if equal is False:
        return
    if declared := header.count("serieslength"):
        expected, source = declared, "@seriesLength says"
    elif equal:
        expected = int(cases.lengths[0, 0])
        source = f"@equalLength is true and line {cases.lines[0]} has"
    else:
        return
    for case, channel in np.argwhere(cases.lengths != expected)[:1]:
        raise FormatError(
            cases.lines[case],
            f"the series has {cases.lengths[case, channel]} value(s), but {source} {expected}. "
            "If lengths differ on purpose, write @equalLength false.",
        )


def _refuse_undeclared_labels(cases: Cases) -> None:
    if (cases.lengths[:, -1] == 1).all() and (cases.lengths[:, 0] > 1).any():
        raise FormatError(
            cases.lines[0],
            "every line ends with what looks like a label, but the header declares none. "
            "Write @classLabel true or @targetLabel true.",
        )


def _split_outside_brackets(text: str) -> list[str]:
    fields, start = [], 0
    for match in _BRACKETS_OR_COLON.finditer(text):
        if match[1]:
            fields.append(text[start : match.start()])
            start = match.end()
    return [*fields, text[start:]]


def _timed_channels(fields: list[str], line: int) -> list[NDArray[np.float64]]:
    """Put a case's values in order of time, with a gap where only other channels have a value."""
    stamps, values = [], []
    for field in fields:
        pairs, position, field = [], 0, field.strip()
        while position < len(field):
            match = _PAIR.match(field, position)
            if match is None:
                raise FormatError(line, f"expected (time,value); got {quote(field[position:])}.")
            pairs.append(match.groups())
            position = match.end()
        stamps.append([stamp.strip() for stamp, _ in pairs])
        values.append(parse_values([value for _, value in pairs], line))

    distinct = list(dict.fromkeys(stamp for channel in stamps for stamp in channel))
    times = _parse_times(distinct)
    if times is None:
        if any(channel != stamps[0] for channel in stamps):
            raise FormatError(
                line,
                "the channels have different timestamps, which can be lined up only if they are "
                f"numbers or ISO 8601 dates; the first is {quote(distinct[0])}.",
            )
        return values

    instants, ranks = np.unique(times, return_inverse=True)
    rank_of = dict(zip(distinct, ranks.tolist(), strict=True))
    channels = []
    for channel_stamps, channel_values in zip(stamps, values, strict=True):
        positions = [rank_of[stamp] for stamp in channel_stamps]
        if len(set(positions)) < len(positions):
            repeated = channel_stamps[int(np.argmax(np.bincount(positions)[positions] > 1))]
            raise FormatError(line, f"the timestamp {quote(repeated)} occurs twice in a channel.")
        channel = np.full(len(instants), np.nan)
        channel[positions] = channel_values
        channels.append(channel)
    return channels


def _parse_times(stamps: list[str]) -> NDArray[Any] | None:
    """Return sortable times, or None where their order would be a guess, as for 01/02/2024."""
    # Nanoseconds since 1970 are too long for a float.
    if all(re.fullmatch(r"-?\d{1,30}", stamp) for stamp in stamps):
        return np.array([int(stamp) for stamp in stamps], dtype=object)
    numbers = [to_number(stamp) for stamp in stamps]
    if None not in numbers:
        return np.array(numbers)

    import pandas as pd

    dates = pd.to_datetime(stamps, format="ISO8601", utc=True, errors="coerce")
    return None if dates.hasnans else dates.tz_localize(None).to_numpy()
