"""Turn the bytes of a user's file into text, however it was saved."""

import codecs
import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, Any, TextIO

import numpy as np

from core.errors import InputError
from core.files.code_pages import NAMES, UTF_8, WESTERN, tell_encoding

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BLOCK_BYTES = 1_000_000
# In every code page, the bytes below these stand alone: spaces, commas, line ends and so on.
_INNER_BYTES = bytes(range(0x30, 0x100))
_STRAYS_AS_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode(WESTERN, errors="replace") for byte in range(0x80, 0x100)
}


@dataclass(frozen=True)
class DecodedText:
    text: str
    notes: tuple[str, ...] = ()  # what had to be assumed, for the user to check


def read_text(file: IO[bytes], max_bytes: int) -> DecodedText:
    data = file.read(max_bytes + 1)
    if len(data) > max_bytes:
        raise InputError(f"The file is larger than the limit of {max_bytes / 1e6:g} MB.")
    notes: list[str] = []
    if (encoding := unicode_encoding(data)) == UTF_8:
        data = b"".join(_utf_8_blocks(io.BytesIO(data), notes.append))
    try:
        return DecodedText(data.decode(encoding).lstrip("\ufeff"), tuple(notes))
    except UnicodeDecodeError:
        raise InputError(f"The file starts as {encoding.upper()} but is damaged.") from None


def text_stream(
    head: bytes, stream: IO[bytes], on_note: Callable[[str], None] = lambda note: None
) -> TextIO:
    """Decode a file of any size, given its first bytes. Every kind of line ending becomes \\n."""
    if (encoding := unicode_encoding(head)) != UTF_8:
        return io.TextIOWrapper(stream, encoding=encoding, errors="replace")
    recoded = io.BufferedReader(_BlockStream(_utf_8_blocks(stream, on_note)))
    return io.TextIOWrapper(recoded, encoding="utf-8-sig")


def head_text(head: bytes) -> str:
    """Good enough to tell a format by. It never fails, but may garble what is not ASCII."""
    text = io.TextIOWrapper(io.BytesIO(head), encoding=unicode_encoding(head), errors="replace")
    return text.read().lstrip("\ufeff")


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
    return by_zeros.get(zeros, UTF_8)


def count_lines(data: bytes) -> int:
    """Several times as quick as `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))


def _utf_8_blocks(stream: IO[bytes], on_note: Callable[[str], None]) -> Iterator[bytes]:
    """The file as valid UTF-8. Its first accent may come anywhere, so every block is checked."""
    encoding, lines_before, noted = UTF_8, 0, set()
    for index, block in enumerate(_blocks(stream)):
        if index == 0:
            block = block.removeprefix(codecs.BOM_UTF8)
        if encoding not in (UTF_8, WESTERN):  # which are told afresh, as a few accents prove little
            yield _decoded(block, encoding, lines_before).encode()
        elif (fault := _first_fault(block)) is None:
            yield block
        else:
            line = lines_before + block.count(b"\n", 0, fault) + 1
            if not (told := tell_encoding(block)):
                raise InputError(
                    f"Line {line:,} is not UTF-8 text, and its encoding cannot be told for "
                    "certain. Save the file as UTF-8."
                )
            encoding = told
            yield _decoded(block, encoding, lines_before).encode()
            if encoding not in noted:
                noted.add(encoding)
                on_note(_note(encoding, line))
        lines_before += count_lines(block)


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """Each ends between two characters."""
    rest = b""
    while more := stream.read(_BLOCK_BYTES):
        block = rest + more
        is_last = len(more) < _BLOCK_BYTES
        end = len(block) if is_last else len(block.rstrip(_INNER_BYTES)) or len(block)
        rest = block[end:]
        yield block[:end]
    yield rest


def _first_fault(block: bytes) -> int | None:
    try:
        block.decode()
    except UnicodeDecodeError as error:
        return error.start
    return None


def _decoded(block: bytes, encoding: str, lines_before: int) -> str:
    if encoding == UTF_8:
        return block.decode(errors="surrogateescape").translate(_STRAYS_AS_WESTERN)
    try:
        return block.decode(encoding, errors="replace" if encoding == WESTERN else "strict")
    except UnicodeDecodeError as error:
        line = lines_before + block.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"The file seems to be {NAMES[encoding]} text, but line {line:,} is not. "
            "Save the file as UTF-8."
        ) from None


def _note(encoding: str, line: int) -> str:
    if encoding == UTF_8:
        return (
            f"The file is UTF-8 but for stray bytes, first on line {line:,}. They were read as "
            "Windows-1252. Check the names there."
        )
    return f"The file is not UTF-8, so it was read as {NAMES[encoding]}. Check the names in it."


class _BlockStream(io.RawIOBase):
    def __init__(self, blocks: Iterator[bytes]) -> None:
        self._blocks, self._block = filter(None, blocks), io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if count := self._block.readinto(buffer):
            return count
        self._block = io.BytesIO(next(self._blocks, b""))
        return self._block.readinto(buffer)
