"""The lists of choices in the map's form, which the calculator's page includes too."""

import json

from django import template

from airtraffic.classes import KNOWN, LABELS
from airtraffic.density.query import WEEKDAYS
from airtraffic.mix import DEFAULT_MIX
from core.files.times import MONTHS

register = template.Library()


@register.filter
def words(text: str) -> list[str]:
    return text.split()


@register.simple_tag
def time_choices() -> dict[str, tuple[str, ...]]:
    return {"weekdays": WEEKDAYS, "months": MONTHS}


@register.simple_tag
def class_labels() -> dict[str, str]:
    return {kind.key: LABELS[kind.key] for kind in KNOWN}


@register.simple_tag
def default_mix() -> str:
    return json.dumps(DEFAULT_MIX)
