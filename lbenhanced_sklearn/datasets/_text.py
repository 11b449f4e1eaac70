"""Bytes to lines, and how every reader reports a fault or a doubt."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BINARY_SIGNATURES = (
    (b"PK\x03\x04", "a zip archive or a spreadsheet"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\x93NUMPY", "a NumPy array"),
)
_UNDECODED = re.compile("[\udc80-\udcff]")
_NOT_ASCII = re.compile("[^\x00-\x7f]")

# Characters given to one call of a built-in, during which Ctrl-C must wait.
_BLOCK = 1 << 22

# What Windows uses in western Europe and the Americas, and a superset of Latin-1's letters.
ASSUMED_CODE_PAGE = "cp1252"


class FormatError(ValueError):
    """A fault at one line of a file, counted from 1. ``load_series`` adds the file's name."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


class UndecodedError(FormatError):
    """Bytes that have not been decoded would reach the result."""


class Doubts(list[str]):
    """Second readings of a file. ``load_series`` warns of them once the first has succeeded."""

    def add(self, line: int, cause: str) -> None:
        """Record a doubt about one line."""
        self.append(f"line {line}: {cause}")


def quote(text: str) -> str:
    """Show a piece of the file in a message, cut to a readable length."""
    text = _UNDECODED.sub("?", text)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def read_lines(data: bytes, encoding: str | None, fallback: str = "ascii") -> list[str]:
    """Decode a file and split it into lines. The last is empty if the file ends a line.

    A file that is not Unicode is decoded as `fallback`. Bytes that mean nothing there are kept as
    surrogates, which do no harm in a title or a comment; `require_decoded` stops them wherever
    they would reach the result.
    """
    for signature, kind in _BINARY_SIGNATURES:
        if data.startswith(signature):
            raise FormatError(1, f"the file is {kind}, not text. Unpack it, or save it as CSV.")

    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            before = data[: error.start].decode(encoding, errors="replace")
            way_out = "The file is damaged." if marked else "Pass the right encoding=."
            raise FormatError(
                len(_split(before)), f"the text is not valid {encoding}. {way_out}"
            ) from None
        text = _decode_legacy(data, fallback)

    if "\0" in text:
        raise FormatError(
            len(_split(text[: text.index("\0")])),
            "there is a NUL character. The file is binary or damaged, or needs encoding=.",
        )
    # Files joined end to end have marks in the middle; DOS tools end a file with Ctrl-Z.
    return _split(text.replace("\ufeff", "").removesuffix("\x1a"))


def require_decoded(text: str, line: int) -> None:
    """Refuse text whose meaning depends on an unknown code page."""
    if _UNDECODED.search(text):
        raise UndecodedError(
            line,
            f"{quote(text)} is neither UTF-8 nor {ASSUMED_CODE_PAGE}. "
            "Pass the file's code page, such as encoding='cp1250' or encoding='shift_jis'.",
        )


def possible_readings(text: str) -> set[str]:
    """What undecoded text is in the assumed code page, and in UTF-8 if files were joined."""
    if not _UNDECODED.search(text):
        return {text}
    data = text.encode(errors="surrogateescape")
    return {data.decode(name, errors="surrogateescape") for name in (ASSUMED_CODE_PAGE, "utf-8")}


def content_lines(lines: list[str], comment_marks: str = "#%") -> Iterator[tuple[int, str]]:
    """Yield the numbered lines of a .ts or .arff file that are neither blank nor comments."""
    for number, line in enumerate(lines, 1):
        text = line.strip()
        if text and not text.startswith((*comment_marks, "```")):
            yield number, text


def _decode_legacy(data: bytes, fallback: str) -> str:
    """Decode as `fallback`: all of a file, or just the stray bytes of one that is mostly UTF-8."""
    if fallback != "ascii":
        text = data.decode("utf-8", errors="surrogateescape")
        n_stray, n_all = (
            sum(len(kind.findall(block)) for block in _blocks(text))
            for kind in (_UNDECODED, _NOT_ASCII)
        )
        if 2 * n_stray <= n_all:
            strays = bytes(range(0x80, 0x100)).decode(fallback, errors="surrogateescape")
            return "".join(own.translate(dict(enumerate(strays, 0xDC80))) for own in _blocks(text))
    return data.decode(fallback, errors="surrogateescape")


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 by the zero byte beside each digit."""
    even, odd = data[0:4096:2], data[1:4096:2]
    if 2 * odd.count(0) > len(odd) > 8 * even.count(0):
        return "utf-16-le"
    if 2 * even.count(0) > len(even) > 8 * odd.count(0):
        return "utf-16-be"
    return None


def _blocks(text: str) -> Iterator[str]:
    """Cut a text into blocks, but never within a line end."""
    start = 0
    while start < len(text):
        stop = start + _BLOCK + text.startswith("\r\n", start + _BLOCK - 1)
        yield text[start:stop]
        start = stop


def _split(text: str) -> list[str]:
    lines = [""]
    for block in _blocks(text):
        # Not splitlines(), which also breaks at characters that no editor counts as line ends.
        first, *rest = block.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        lines[-1] += first
        lines += rest
    return lines
