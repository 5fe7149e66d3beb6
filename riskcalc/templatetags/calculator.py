from typing import Any

from django import template

from riskcalc.editor.layout import Input

register = template.Library()


@register.inclusion_tag("calculator/field.html")
def field(input: Input, **options: Any) -> dict[str, Any]:
    """One labelled input. Options: `wide`, `forgettable`, `placeholder`, `aid` and `aid_label`."""
    return {"input": input, "spec": input.spec, **options}
