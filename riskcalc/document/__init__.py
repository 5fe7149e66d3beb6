"""The assessment document: all the inputs of one assessment, checked and self-contained."""

from riskcalc.document.files import read_document, write_document
from riskcalc.document.parsing import DocumentError, parse_document
from riskcalc.document.schema import Document

__all__ = ["Document", "DocumentError", "parse_document", "read_document", "write_document"]
