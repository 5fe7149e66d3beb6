"""Parse XML from users. Entities are refused, and nothing outside the file is ever fetched."""

import io
import re
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException
from defusedxml.sax import parse

from core.errors import InputError
from core.files.text import DecodedText, read_text

MAX_DEPTH, MAX_TAGS = 100, 2_000_000
_DECLARATION = re.compile(r"<\?xml[^>]*\?>", re.IGNORECASE)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]{1,30})["']""")


def declared_text(data: bytes, max_bytes: int) -> DecodedText:
    """In the encoding that an XML declaration names, or else as any other text."""
    if text := _as_declared(data):
        return DecodedText(text)
    return read_text(io.BytesIO(data), max_bytes)


def _as_declared(data: bytes) -> str | None:
    """The text of XML that is not UTF-8, if it names an encoding that fits it."""
    with suppress(UnicodeDecodeError):
        data.decode()
        return None
    if declared := _DECLARED_ENCODING.match(data):
        with suppress(LookupError, ValueError):
            return data.decode(declared[1].decode())
    return None


def parse_xml(text: str) -> Element:
    """Names come in lower case and without prefixes, which many programs forget to declare."""
    if text.count("<") + text.count("/>") > MAX_TAGS:  # an empty element costs as much as two
        raise InputError(f"The XML has more than {MAX_TAGS:,} tags. Split it up.")
    handler = _Tree()
    try:
        parse(io.BytesIO(_DECLARATION.sub("", text, count=1).encode(errors="replace")), handler)
    except SAXParseException as error:
        raise InputError(
            f"Not valid XML at line {error.getLineNumber()}: {error.getMessage()}."
        ) from None
    except DefusedXmlException:
        raise InputError("It declares XML entities or refers to another file.") from None
    return handler.builder.close()


class _Tree(ContentHandler):
    def __init__(self) -> None:
        super().__init__()
        self.builder, self._depth = TreeBuilder(), 0

    def startElement(self, name: str, attrs: Any) -> None:  # noqa: N802
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise InputError(f"The XML is nested more than {MAX_DEPTH} levels deep.")
        self.builder.start(_plain(name), {_plain(key): value for key, value in attrs.items()})

    def endElement(self, name: str) -> None:  # noqa: N802
        self._depth -= 1
        self.builder.end(_plain(name))

    def characters(self, content: str) -> None:
        self.builder.data(content)


def _plain(name: str) -> str:
    return name.rpartition(":")[2].lower()
