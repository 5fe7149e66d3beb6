"""Filters for figures and times. They are built in, so a template need not load them."""

from datetime import UTC, datetime

from django import template
from django.utils.html import format_html

from core.quantities import formatting

register = template.Library()
register.filter(formatting.figure)
register.filter(formatting.in_full)
register.filter(formatting.dollars)
register.filter(formatting.distance)
register.filter(formatting.duration)
register.filter(formatting.file_size)
register.filter(formatting.percent)
register.filter(formatting.short_figure)
register.filter(formatting.unbroken)


@register.filter
def moment(time: datetime) -> str:
    machine_readable = time.astimezone(UTC).isoformat(timespec="seconds")
    return format_html(
        '<time datetime="{}">{}</time>', machine_readable, formatting.utc_moment(time)
    )
