"""The frameworks that an assessment uses."""

from riskcalc.display.faa import faa_framework
from riskcalc.display.frameworks import Framework
from riskcalc.display.sora import sora_framework
from riskcalc.document import Document
from riskcalc.results import Result


def frameworks(document: Document, result: Result, with_maps: bool = False) -> list[Framework]:
    found = sora_framework(document, result, with_maps), faa_framework(document, result)
    return [each for each in found if each]
