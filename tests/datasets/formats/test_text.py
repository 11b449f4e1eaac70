"""A file is decoded in blocks, which may end within a character or a line end."""

import pytest

from lbenhanced_sklearn.datasets._formats import _text

ROWS = "é,2.5,3\r\nb,4,5\ré,6,7\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("size", range(1, 6))
def test_the_size_of_the_blocks_changes_nothing(size, encoding, load, refused, monkeypatch):
    monkeypatch.setattr(_text, "_BLOCK", size)
    start = "\n" * _text._HEAD
    X, y = load((start + ROWS).encode(encoding))
    assert (X.tolist(), y.tolist()) == ([[2.5, 3], [4, 5], [6, 7]], ["é", "b", "é"])
    refused(f"{start}{ROWS}b,\0".encode(encoding), len(start) + 4, "NUL")
    broken = f"\ufeff{start}{ROWS}b,\udc80,1".encode(encoding, "surrogatepass")
    refused(broken, len(start) + 4, "damaged")


def test_an_encoding_that_names_no_byte_order_needs_no_mark(load):
    assert load(ROWS.encode("utf-16-le"), encoding="UTF16")[1].tolist() == ["é", "b", "é"]
