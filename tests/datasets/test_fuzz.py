import random
import re
import warnings

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tests.datasets.samples import AS_SAVED, FLAT, RELATIONAL, TIMED, TS

SEED = 0
N_FILES = 1500

SAMPLES = {
    "csv": list(AS_SAVED.values()),
    "ts": [TS, TIMED + "(0,1),(2,3):(1,5)\n(2024-01-01 10:00,1):(2024-02,2)\n"],
    "arff": [FLAT + "{0 1, 2 run}, {2}\n", RELATIONAL],
}
PIECES = [
    *(bytes([byte]) for byte in b",;:\t \n\r\"'\\(){}@#%?-.e_019\x00\xff"),
    *(word.encode() for word in ["inf", "1e999", "9" * 30, "label", "id", "true", "\u2028", "²"]),
]
OPTIONS = {
    "label_column": [None, 0, -1, 2, "label"],
    "label_dtype": [int, float, str],
    "header": [True, False],
    "decimal": [".", ","],
    "encoding": ["cp1252", "utf-16"],
    "drop_columns": [[0], [-1], [1, 2], "t0"],
}


def damage(content, rng):
    data = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(rng.randint(1, 4)):
        start = rng.randint(0, len(data))
        stop = start + rng.choice([0, 0, 1, 1, 5, 20, 1000])
        source = rng.randint(0, len(data))
        data[start:stop] = rng.choice([b"", rng.choice(PIECES), data[source : source + 20]])
    return bytes(data)


def outcome(load, *args, **options):
    """The arrays or the error's message, and the messages of the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            result = load(*args, **options)
        except ValueError as error:
            result = str(error)
    return result, [str(warning.message) for warning in caught]


@pytest.mark.parametrize("suffix", SAMPLES)
def test_damaged_files_end_in_arrays_or_a_located_error(load, suffix):
    rng = random.Random(SEED)
    n_read = 0
    for _ in range(N_FILES):
        content = damage(rng.choice(SAMPLES[suffix]), rng)
        name = rng.choice(list(OPTIONS))
        options = {name: rng.choice(OPTIONS[name])} if rng.random() < 0.4 else {}
        result, _ = outcome(load, content, f"data.{suffix}", **options)
        if isinstance(result, str):
            assert re.search(rf"data\.{suffix}, (line \d+: |since)", result), (content, options)
            continue
        X, y = result
        n_read += 1
        assert (X.dtype, X.ndim in (2, 3), X.size > 0) == (np.float64, True, True), content
        assert not np.isinf(X).any(), content
        assert y is None or y.shape == (len(X),), content
    assert N_FILES / 50 < n_read < N_FILES


def random_table(rng):
    """A table in a random style, and the arrays that it stands for."""
    separator = rng.choice([",", "\t", ";", "  "])
    decimal = "." if separator == "," else rng.choice(".,")
    classes = rng.choice([[0, 1, -1], ["walk", "run", "sit"], ["01", "02", "010"]])
    n_cases, length, digits = rng.randint(1, 8), rng.randint(2, 6), rng.choice([None, 1, 3, 12])
    y = rng.choices(classes, k=n_cases)
    X, lines = np.full((n_cases, length), np.nan), []
    for case, label in enumerate(y):
        count = rng.randint(1, length) if case and rng.random() < 0.3 else length
        values = [round(rng.gauss(0, 5), digits) for _ in range(count)]
        X[case, :count] = values
        lines.append([str(label), *(str(value).replace(".", decimal) for value in values)])
    if rng.random() < 0.5:
        prefix = rng.choice(["", "t", "V"])
        lines.insert(0, ["label", *(f"{prefix}{n}" for n in range(length))])
    title = rng.choice(["", "Gaits\n", "Gaits of the week\n\n", "# 5 6\n"])
    text = title + rng.choice(["\n", "\r\n", "\n\n"]).join(map(separator.join, lines)) + "\n"
    return text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"])), X, y


def test_sound_tables_are_read_rightly_or_called_ambiguous(load):
    rng = random.Random(SEED)
    n_read = 0
    for _ in range(N_FILES):
        content, X, y = random_table(rng)
        result, doubts = outcome(load, content)
        if isinstance(result, str):
            assert re.search("Pass (decimal|header)=|looks like a note", result), content
            continue
        n_read += not doubts
        assert_array_equal(result[0], X, err_msg=repr(content))
        assert result[1].tolist() == y, content
    assert n_read > 0.95 * N_FILES
