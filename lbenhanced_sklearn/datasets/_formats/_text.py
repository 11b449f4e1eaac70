"""Bytes to lines, and how every reader reports a fault or a doubt."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from pathlib import Path

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")
_BINARY_SIGNATURES = (
    (b"PK\x03\x04", "a zip archive or a spreadsheet"),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet"),
    (b"\x1f\x8b", "compressed with gzip"),
    (b"\x93NUMPY", "a NumPy array"),
)
_UNDECODED = re.compile("[\udc80-\udcff]")
_NOT_ASCII = re.compile("[^\x00-\x7f]")

# Bytes that show the encoding; and bytes read or decoded at a time, while Ctrl-C must wait.
_HEAD = 4096
_BLOCK = 1 << 22

# What Windows uses in western Europe and the Americas, and a superset of Latin-1's letters.
ASSUMED_CODE_PAGE = "cp1252"

FROM_LONG = "If each row is one time point, read the table with pandas and pass it to from_long."


class FormatError(ValueError):
    """A fault at one line of a file, counted from 1. ``load_series`` adds the file's name."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")


class UndecodedError(FormatError):
    """Bytes that have not been decoded would reach the result."""


class Doubts(list[str]):
    """Second readings of a file. ``load_series`` warns of them once the first has succeeded."""

    rows_may_be_times = False

    def add(self, line: int, cause: str) -> None:
        """Record a doubt about one line."""
        self.append(f"line {line}: {cause}")

    def add_rows_as_times(self, line: int, cause: str, way_out: str = "") -> None:
        """Record a doubt that the rows are series at all."""
        self.rows_may_be_times = True
        self.add(line, f"{cause} {FROM_LONG} {way_out}".rstrip())


def quote(text: str) -> str:
    """Show a piece of the file in a message, cut to a readable length."""
    text = _UNDECODED.sub("?", text)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def read_lines(file: Path, encoding: str | None, fallback: str = "ascii") -> list[str]:
    """Decode a file and split it into lines. The last is empty if the file ends a line.

    A file that is not Unicode is decoded as `fallback`. Bytes that mean nothing there are kept as
    surrogates, which do no harm in a title or a comment; `require_decoded` stops them wherever
    they would reach the result.
    """
    with file.open("rb") as stream:
        blocks = [head := stream.read(_HEAD)]
        while blocks[-1]:
            blocks.append(stream.read(_BLOCK))
    for signature, kind in _BINARY_SIGNATURES:
        if head.startswith(signature):
            raise FormatError(1, f"the file is {kind}, not text. Unpack it, or save it as CSV.")

    marked = next(
        (name for name in _MARKED_ENCODINGS if head.startswith("\ufeff".encode(name))), None
    )
    encoding = marked or encoding or _unmarked_utf16(head)
    codec = codecs.lookup(encoding or "utf-8").name
    if codec in ("utf-16", "utf-32"):
        codec += "-le"  # Without a mark, Python's decoder of blocks assumes no byte order.
    texts: list[str] = []
    try:
        for text in _decode(blocks, codec, "strict"):
            texts.append(text)
    except UnicodeDecodeError as error:
        if encoding:
            before = error.object[: error.start].decode(codec, errors="replace")
            line = sum(text.count("\n") for text in texts) + len(re.split("\r\n?|\n", before))
            way_out = "The file is damaged." if marked else "Pass the right encoding=."
            raise FormatError(line, f"the text is not valid {encoding}. {way_out}") from None
        texts = _decode_legacy(blocks, fallback)

    lines = [""]
    for text in texts:
        if "\0" in text:
            raise FormatError(
                len(lines) + text.count("\n", 0, text.index("\0")),
                "there is a NUL character. The file is binary or damaged, or needs encoding=.",
            )
        # Files joined end to end have marks in the middle. And splitlines() would also break at
        # characters that no editor counts as line ends.
        first, *rest = text.replace("\ufeff", "").split("\n")
        lines[-1] += first
        lines += rest
    lines[-1] = lines[-1].removesuffix("\x1a")  # DOS tools end a file with Ctrl-Z.
    return lines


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


def _decode(blocks: list[bytes], encoding: str, errors: str = "surrogateescape") -> Iterator[str]:
    """Decode blocks, of which the last is empty, and give every line the same end."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    return (decoder.decode(block, final=not block) for block in blocks)


def _decode_legacy(blocks: list[bytes], fallback: str) -> list[str]:
    """Decode as `fallback`: all of a file, or just the stray bytes of one that is mostly UTF-8."""
    if fallback != "ascii":
        texts = list(_decode(blocks, "utf-8"))
        n_strays = sum(len(_UNDECODED.findall(text)) for text in texts)
        if 2 * n_strays <= sum(len(_NOT_ASCII.findall(text)) for text in texts):
            strays = bytes(range(0x80, 0x100)).decode(fallback, errors="surrogateescape")
            return [text.translate(dict(enumerate(strays, 0xDC80))) for text in texts]
    return list(_decode(blocks, fallback))


def _unmarked_utf16(head: bytes) -> str | None:
    """Recognise UTF-16 by the zero byte beside each digit."""
    even, odd = head[::2], head[1::2]
    if 2 * odd.count(0) > len(odd) > 8 * even.count(0):
        return "utf-16-le"
    if 2 * even.count(0) > len(even) > 8 * odd.count(0):
        return "utf-16-be"
    return None
