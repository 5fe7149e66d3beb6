"""Turn the bytes of a user's file into text, however it was saved."""

import codecs
import io
import re
from dataclasses import dataclass
from typing import IO, TextIO

from core.errors import InputError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text has a few accents among ASCII letters. Other code pages, read as Windows-1252,
# give runs of them or stray symbols.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[^\x00-\x7f\xa0À-ÿœŒ°²µ€§«»’“”–—…]")


@dataclass(frozen=True)
class DecodedText:
    text: str
    notes: tuple[str, ...] = ()  # what had to be assumed, for the user to check


def read_text(file: IO[bytes], max_bytes: int) -> DecodedText:
    data = file.read(max_bytes + 1)
    if len(data) > max_bytes:
        raise InputError(f"The file is larger than the limit of {max_bytes / 1e6:g} MB.")
    encoding = unicode_encoding(data)
    try:
        return DecodedText(data.decode(encoding).lstrip("\ufeff"))
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"The file starts as {encoding.upper()} but is damaged.") from None
        return _decode_western(data, line=data.count(b"\n", 0, error.start) + 1)


def unicode_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, the zero bytes around the first ASCII character give the width away.
    zeros = tuple(byte == 0 for byte in data[:4])
    by_zeros: dict[tuple[bool, ...], str] = {
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
    }
    return by_zeros.get(zeros, "utf-8")


def _decode_western(data: bytes, line: int) -> DecodedText:
    text = data.decode("cp1252", errors="replace")
    if _NOT_WESTERN.search(text):
        raise InputError(
            f"Line {line} is not UTF-8 text, and its encoding cannot be told for certain. "
            "Save the file as UTF-8."
        )
    note = "The file is not UTF-8, so it was read as Windows-1252. Check any accented names."
    return DecodedText(text, (note,))


def text_stream(head: bytes, stream: IO[bytes]) -> TextIO:
    """Decode a file of any size, given its first bytes. Every kind of line ending becomes \\n.

    A byte that does not decode becomes U+FFFD. It cannot pass for a digit or a separator, so at
    worst it spoils one name.
    """
    encoding = unicode_encoding(head)
    if encoding == "utf-8":
        try:
            codecs.getincrementaldecoder(encoding)().decode(head)
            encoding = "utf-8-sig"
        except UnicodeDecodeError:
            encoding = "utf-8-sig" if head.startswith(codecs.BOM_UTF8) else "cp1252"
    return io.TextIOWrapper(stream, encoding=encoding, errors="replace")


def head_text(head: bytes) -> str:
    return text_stream(head, io.BytesIO(head)).read().lstrip("\ufeff")
