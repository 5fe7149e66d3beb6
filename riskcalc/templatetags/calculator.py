from typing import Any

from django import template

from riskcalc.editor.layout import Input

register = template.Library()


@register.inclusion_tag("calculator/field.html")
def field(input: Input, wide: bool = False, aid: str = "", aid_label: str = "") -> dict[str, Any]:
    """One labelled input, with a link under it to the named aid."""
    return {"input": input, "spec": input.spec, "wide": wide, "aid": aid, "aid_label": aid_label}
