"""Stream the files inside folders and gzip, zip and tar archives. Nothing is unpacked by name."""

import gzip
import io
import math
import re
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO, Any

from core.errors import InputError

HEAD_BYTES = 65_536
MAX_NESTING = 4
MAX_WORKBOOK_BYTES = 500_000_000  # unpacked; a sheet cannot be streamed
# Catches a decompression bomb long before the size limit: no real table compresses this well.
BOMB_AFTER_BYTES, BOMB_EXPANSION = 100_000_000, 200
_SPLIT_PART = re.compile(r"(?i)(.+\.tar(?:\.gz)?)\.[a-z]{2}")  # as the split command names them
_DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, tarfile.TarError, zipfile.BadZipFile)


class NotDataError(InputError):
    """A file of some other kind altogether. In a folder or an archive it can be passed over."""


@dataclass(frozen=True)
class InputFile:
    paths: list[str]  # several for the parts of a split archive
    is_named: bool  # the user named this very file, rather than a folder that holds it

    @property
    def size(self) -> int:
        return sum(Path(path).stat().st_size for path in self.paths)


@dataclass(frozen=True)
class Member:
    name: str
    head: bytes  # its first bytes, by which to tell its format; `stream` starts with them too
    stream: IO[bytes]
    is_named: bool
    path: Path | None = None  # if it lies on disk as it is

    @contextmanager
    def seekable(self, scratch: Path | None = None) -> Iterator[IO[bytes]]:
        with self.path.open("rb") if self.path else tempfile.TemporaryFile(dir=scratch) as file:
            if not self.path:
                shutil.copyfileobj(self.stream, file)
                file.seek(0)
            yield file


def list_inputs(paths: Sequence[Path]) -> list[InputFile]:
    """The files at these paths, with folders opened and the parts of split archives joined."""
    found: dict[Path, bool] = {}
    for path in paths:
        if path.is_dir():
            inside = (each for each in sorted(path.rglob("*")) if each.is_file())
            found |= {each: False for each in inside if not _is_hidden(str(each.relative_to(path)))}
        elif path.is_file():
            found[path] = True
        else:
            raise InputError(f"{path}: there is no such file or folder.")
    groups: dict[str, InputFile] = {}
    for path in sorted(found):
        split = None if path.suffix.lower() in (".gz", ".xz") else _SPLIT_PART.fullmatch(str(path))
        group = groups.setdefault(split[1] if split else str(path), InputFile([], found[path]))
        group.paths.append(str(path))
    return list(groups.values())


class Unpacker:
    def __init__(
        self,
        max_unpacked_bytes: float = float("inf"),
        on_read: Callable[[int], None] = lambda count: None,
        scratch: Path | None = None,
    ) -> None:
        self._limit = self._allowance = max_unpacked_bytes
        self._on_read = on_read  # told of each read from disk, for progress
        self.scratch = scratch

    def members(self, file: InputFile) -> Iterator[Member]:
        """The files inside an input. Each must be read before the next is asked for."""
        first = Path(file.paths[0])
        with ExitStack() as stack:
            try:
                parts = [stack.enter_context(Path(path).open("rb")) for path in file.paths]
            except OSError as error:
                raise InputError(f"{first.name}: {error.strerror}.") from None
            path = first if len(parts) == 1 else None
            member = _member(first.name, _Joined(parts, self._on_read), file.is_named, path)
            yield from self._opened(member, depth=0)

    def _opened(self, member: Member, depth: int) -> Iterator[Member]:
        if member.head.startswith(b"\x1f\x8b"):
            contents = self._gzip(member)
        elif member.head[257:262] == b"ustar":
            contents = self._tar(member)
        elif member.head.startswith(b"PK\x03\x04"):
            contents = self._zip(member)
        else:
            yield member
            return
        if depth == MAX_NESTING:
            raise InputError(f"{member.name}: archives are nested over {MAX_NESTING} deep.")
        try:
            for inner, is_final in contents:
                if is_final:
                    yield inner
                else:
                    yield from self._opened(inner, depth + 1)
        except (*_DAMAGE, _DamagedError):
            raise InputError(f"{member.name}: {_DamagedError()}") from None

    def _gzip(self, member: Member) -> Iterator[tuple[Member, bool]]:
        ratio = _Ratio(is_checked=math.isfinite(self._limit))
        packed = _Joined([member.stream], ratio.read)
        unpacked = _Joined([gzip.GzipFile(fileobj=packed)], ratio.unpacked)
        yield self._inner(member.name, unpacked, member.is_named), False

    def _tar(self, member: Member) -> Iterator[tuple[Member, bool]]:
        with tarfile.open(fileobj=member.stream, mode="r|") as archive:
            while entry := archive.next():
                archive.members.clear()  # type: ignore[attr-defined]  # or it keeps every one
                if entry.isfile() and not _is_hidden(entry.name):
                    name = f"{member.name}/{entry.name.removeprefix('./')}"
                    yield self._inner(name, archive.extractfile(entry), False), False
            # The library takes a break between two entries for the end, which is two empty blocks.
            if archive.fileobj.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
                raise _DamagedError

    def _zip(self, member: Member) -> Iterator[tuple[Member, bool]]:
        with member.seekable(self.scratch) as file, _open_zip(file) as archive:
            entries = archive.infolist()
            if {"xl/workbook.xml", "content.xml"} & {entry.filename.lower() for entry in entries}:
                if sum(entry.file_size for entry in entries) > MAX_WORKBOOK_BYTES:
                    raise InputError(f"{member.name}: the workbook is too large. Save it as CSV.")
                file.seek(0)  # a workbook is a zip too, and goes on whole
                yield Member(member.name, member.head, file, member.is_named, member.path), True
                return
            for entry in entries:
                if not entry.is_dir() and not _is_hidden(entry.filename):
                    name = f"{member.name}/{entry.filename}"
                    if entry.file_size > self._allowance:
                        self._spend(entry.file_size)
                    try:
                        stream = archive.open(entry)
                    except (RuntimeError, NotImplementedError):
                        raise InputError(f"{name}: it is encrypted, or oddly compressed.") from None
                    except (OSError, ValueError):  # its index points outside the file
                        raise _DamagedError from None
                    yield self._inner(name, stream, False), False

    def _inner(self, name: str, stream: Any, is_named: bool) -> Member:
        return _member(name, _Joined([stream], self._spend), is_named)

    def _spend(self, count: int) -> None:
        self._allowance -= count
        if self._allowance < 0:
            raise InputError(f"It unpacks to more than the limit of {self._limit / 1e6:,.0f} MB.")


class _Ratio:
    def __init__(self, is_checked: bool) -> None:
        self._room = BOMB_AFTER_BYTES if is_checked else math.inf

    def read(self, count: int) -> None:
        self._room += BOMB_EXPANSION * count

    def unpacked(self, count: int) -> None:
        self._room -= count
        if self._room < 0:
            raise InputError(
                f"It unpacks to over {BOMB_EXPANSION} times its size. Unpack it first."
            )


class _DamagedError(InputError):
    def __init__(self) -> None:
        super().__init__("The archive is damaged or cut short. Is a part of it missing?")


class _Joined(io.RawIOBase):
    """Several streams, read one after another."""

    def __init__(self, streams: Sequence[Any], on_read: Callable[[int], None]) -> None:
        self._streams, self._on_read = list(streams), on_read

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while self._streams:
            try:
                count: int = self._streams[0].readinto(buffer)
            except _DAMAGE:
                raise _DamagedError from None
            if count:
                self._on_read(count)
                return count
            self._streams.pop(0)
        return 0


def _open_zip(file: IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except (NotImplementedError, ValueError):  # a garbled version number or name
        raise _DamagedError from None


def _member(name: str, raw: _Joined, is_named: bool, path: Path | None = None) -> Member:
    buffered = io.BufferedReader(raw)
    head = buffered.read(HEAD_BYTES)
    stream = io.BufferedReader(_Joined([io.BytesIO(head), buffered], lambda count: None))
    printable = "".join(char if char.isprintable() else "?" for char in name)
    return Member(printable, head, stream, is_named, path)


def _is_hidden(name: str) -> bool:
    parts = PurePosixPath(name).parts
    return any(part.upper() == "__MACOSX" or (part[0] == "." and part != "..") for part in parts)
