"""The one way in which open data is downloaded: whole files, ranges of bytes and small replies.

    with Downloader(PUBLISHER, work.report) as downloader:
        downloader.file(f"{PUBLISHER.url}/tile.zip", work.folder / "tile.zip", max_bytes=10**9)

What comes back is whole. Anything else raises a DownloadError, after a few tries where they may
help. A `check` looks at a body that came with status 200: it raises TransientError to have it
asked for again, or any other InputError to give up.
"""

import json
import os
import shutil
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar
from urllib.parse import urlencode

from core.errors import InputError
from core.quantities.formatting import file_size
from geodata.sources import cache
from geodata.sources.connection import (
    TIMEOUT_S,
    Connection,
    content_length,
    content_range,
    with_back_off,
)
from geodata.sources.errors import DownloadError, TransientError
from geodata.sources.publisher import Publisher

if TYPE_CHECKING:
    from httpx import Response

T = TypeVar("T")
Query = Mapping[str, str | int | float]

TRIES = 5
SMALL_BYTES = 20_000_000
# A reply that trickles never times out, so it has this long, and then must keep up this rate.
GRACE_S, SLOWEST_BYTES_PER_S = 120, 10_000


class Downloader:
    def __init__(
        self,
        publisher: Publisher,
        report: Callable[[float], None] = lambda share: None,
        tries: int = TRIES,
        timeout_s: float = TIMEOUT_S,
    ) -> None:
        """`report` is called often, with the share done of the present request. It may raise."""
        self.report = report
        self._host, self._tries, self._share = publisher.host, tries, 0.0
        self._connection = Connection(publisher, timeout_s)

    @classmethod
    def for_check(cls, publisher: Publisher) -> Self:
        """For checking a source while a user waits: one try, with a short timeout."""
        return cls(publisher, tries=1, timeout_s=10)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._connection.close()

    def text(
        self,
        url: str,
        query: Query | None = None,
        max_bytes: int = SMALL_BYTES,
        check: Callable[[str], object] = lambda text: None,
    ) -> str:
        def attempt() -> str:
            text = self._small(url, query, max_bytes).decode("utf-8-sig", "replace")
            check(text)
            return text

        return self._with_retries(attempt)

    def json(
        self,
        url: str,
        query: Query | None = None,
        max_bytes: int = SMALL_BYTES,
        check: Callable[[Any], object] = lambda data: None,
    ) -> Any:
        def attempt() -> Any:
            body = self._small(url, query, max_bytes)
            try:
                data = json.loads(body)
            except (ValueError, RecursionError):
                raise TransientError(f"{self._host} sent something other than JSON.") from None
            check(data)
            return data

        return self._with_retries(attempt)

    def byte_range(self, url: str, start: int, length: int) -> bytes:
        """Fewer bytes come back only where the file ends."""
        return self._with_retries(lambda: self._range(url, start, length))

    def size(self, url: str) -> int:
        """Asks for one byte, as a signed address may refuse a HEAD."""

        def attempt() -> int:
            with self._connection.get(url, {"Range": "bytes=0-0"}) as reply:
                size = (
                    content_range(reply)[2] if reply.status_code == 206 else content_length(reply)
                )
            if size is None:
                raise DownloadError(f"{self._host} does not say how large its file is.")
            return size

        return self._with_retries(attempt)

    def first_bytes(self, url: str, length: int) -> bytes:
        """Enough to tell a file's format, even from a server that knows nothing of ranges."""

        def attempt() -> bytes:
            head = b""
            with self._connection.get(url, {"Range": f"bytes=0-{length - 1}"}) as reply:
                for chunk in reply.iter_bytes():
                    if len(head := head + chunk) >= length:
                        break
            return head[:length]

        return self._with_retries(attempt)

    def file(
        self,
        url: str,
        path: Path,
        max_bytes: int,
        check: Callable[[Path], object] = lambda path: None,
        keep_s: float = 0,
    ) -> Path:
        """Puts the file at `path`, to be read but not changed. One that was begun is resumed.

        It is taken from the cache if it was downloaded less than `keep_s` ago.
        """
        with cache.entry_for(url, self._keep_alive) as entry:
            if not entry.is_younger_than(keep_s):
                self._with_retries(lambda: self._complete(url, entry, max_bytes, check))
            path.unlink(missing_ok=True)
            try:
                os.link(entry.whole, path)
            except OSError:
                shutil.copyfile(entry.whole, draft := path.with_name(f"{path.name}.begun"))
                draft.replace(path)
            if not keep_s:
                entry.clear()
        return path

    def forget(self, url: str) -> None:
        """Drop a file from the cache, as it turned out to be unusable."""
        with cache.entry_for(url, self._keep_alive) as entry:
            entry.clear()

    def _with_retries(self, attempt: Callable[[], T]) -> T:
        self._share = 0
        return with_back_off(attempt, self._tries, self._keep_alive)

    def _keep_alive(self) -> None:
        self.report(self._share)

    def _small(self, url: str, query: Query | None, max_bytes: int) -> bytes:
        address = f"{url}?{urlencode(query)}" if query else url
        with self._connection.get(address, {"Accept-Encoding": "gzip"}) as reply:
            return b"".join(self._chunks(reply, 0, content_length(reply), max_bytes))

    def _range(self, url: str, start: int, length: int) -> bytes:
        with self._connection.get(url, {"Range": f"bytes={start}-{start + length - 1}"}) as reply:
            if reply.status_code != 206:
                raise DownloadError(f"{self._host} does not serve parts of files.")
            first, end, size = content_range(reply)
            if (first, end) != (start, min(start + length, size)):
                raise DownloadError(f"{self._host} sent the wrong part of a file.")
            return b"".join(self._chunks(reply, 0, end - first, length))

    def _complete(
        self, url: str, entry: cache.Entry, max_bytes: int, check: Callable[[Path], object]
    ) -> None:
        try:
            self._append(url, entry, max_bytes)
        except TransientError:
            raise  # what has arrived is good
        except DownloadError as error:
            entry.clear()
            if error.status == 416:  # what was begun is no shorter than the file
                raise TransientError(str(error)) from None
            raise
        try:
            check(entry.begun)
        except InputError:
            entry.clear()
            raise
        entry.begun.replace(entry.whole)

    def _append(self, url: str, entry: cache.Entry, max_bytes: int) -> None:
        headers, held = {}, entry.begun.stat().st_size if entry.begun.exists() else 0
        # With nothing to tell two editions apart by, their halves might be joined.
        if held and entry.validator.exists() and (validator := entry.validator.read_text()):
            headers = {"Range": f"bytes={held}-", "If-Range": validator}
        with self._connection.get(url, headers) as reply:
            start, size = 0, content_length(reply)
            if reply.status_code == 206:
                start, _, size = content_range(reply)
                if start != held or not headers or _validator(reply) not in ("", validator):
                    entry.clear()
                    raise TransientError(f"{self._host} sent the wrong part of a file.")
            cache.check_room(min(size or 0, max_bytes) - start)
            with entry.begun.open("ab" if start else "wb") as file:
                if not start:
                    entry.validator.write_text(_validator(reply))
                file.writelines(self._chunks(reply, start, size, max_bytes))

    def _chunks(
        self, reply: "Response", start: int, size: int | None, max_bytes: int
    ) -> Iterator[bytes]:
        too_large = f"{self._host} sent more than the {file_size(max_bytes)} that this may take."
        if size and size > max_bytes:
            raise DownloadError(too_large)
        position, began = start, time.monotonic()
        for chunk in reply.iter_bytes():
            position += len(chunk)
            if position > max_bytes:
                raise DownloadError(too_large)
            if time.monotonic() - began > GRACE_S + (position - start) / SLOWEST_BYTES_PER_S:
                raise TransientError(f"{self._host} is too slow. Try later.")
            yield chunk
            self._share = position / (size or max_bytes)
            self._keep_alive()
        if size is not None and position != size:
            raise TransientError(f"{self._host} broke off its reply. Try later.")


def _validator(reply: "Response") -> str:
    """If-Range takes a strong ETag or a date."""
    tag = reply.headers.get("ETag", "")
    validator = tag if tag.startswith('"') else reply.headers.get("Last-Modified", "")
    return str(validator) if validator.isascii() else ""
