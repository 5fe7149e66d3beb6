"""The rows of long tables. A template takes ten times as long over each cell."""

from collections.abc import Iterable
from html import escape

from django import template
from django.utils.safestring import SafeString, mark_safe

from core.quantities.formatting import dollars, figure
from riskcalc.display.summary import Row
from riskcalc.results.schema import FleetOutcome

register = template.Library()


@register.simple_tag
def figure_rows(rows: Iterable[Row]) -> SafeString:
    return _lines(
        f'<tr class="{escape(row.name)}"><th scope="row">{escape(row.label)}</th>'
        f"<td>{escape(row.per_flight_hour)}</td><td>{escape(row.expected)}</td>"
        f"<td>{escape(row.one_every)}</td></tr>"
        for row in rows
    )


@register.simple_tag
def type_items(fleet: Iterable[FleetOutcome]) -> SafeString:
    return _lines(f"<li>{escape(_of_type(member))}</li>" for member in fleet)


def _of_type(member: FleetOutcome) -> str:
    rates = member.per_flight_hour
    return (
        f"{member.uas}: {figure(rates.fatalities)} fatalities and "
        f"{dollars(rates.insurance_cost)} per flight hour"
    )


def _lines(escaped: Iterable[str]) -> SafeString:
    return mark_safe("\n".join(escaped))
