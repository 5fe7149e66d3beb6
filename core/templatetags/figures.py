"""Filters for figures and times. They are built in, so a template need not load them."""

import re
from datetime import UTC, datetime

from django import template
from django.utils.html import format_html

from core import formatting

_INSIDE_A_FIGURE = re.compile(r" × (?=10[⁻⁰¹²³⁴-⁹])|(?<=[0-9⁰¹²³⁴-⁹]) (?=[a-z/])")

register = template.Library()
register.filter(formatting.figure)
register.filter(formatting.in_full)
register.filter(formatting.in_words)
register.filter(formatting.dollars)
register.filter(formatting.distance)
register.filter(formatting.duration)
register.filter(formatting.percent)


@register.filter
def unbroken(text: str) -> str:
    """Keep a line from breaking inside "2.44 × 10⁻⁹", or between a number and its unit."""
    return _INSIDE_A_FIGURE.sub(lambda space: space[0].replace(" ", "\u00a0"), text)


@register.filter
def moment(time: datetime) -> str:
    """In UTC and saying so, since an operator and a regulator may be in different zones."""
    utc = time.astimezone(UTC)
    shown = f"{utc.day} {utc:%b %Y, %H:%M} UTC"
    return format_html('<time datetime="{}">{}</time>', utc.isoformat(timespec="seconds"), shown)
