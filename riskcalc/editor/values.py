"""The text in a form's inputs."""

import re
from collections.abc import Mapping

from core.errors import InputError
from riskcalc.document.specs import Rows

ALL_AREAS = "all"
# Above a form with its most areas, models and types, and a few more models in every area.
MAX_INPUTS = 60_000
_NAME = re.compile(r"\w{1,40}(\.\w{1,40}){0,7}", re.ASCII)
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class FormValues:
    def __init__(self, typed: Mapping[str, str]) -> None:
        if len(typed) > MAX_INPUTS or not all(map(_NAME.fullmatch, typed)):
            raise InputError("The form has inputs that the calculator does not have.")
        self.typed = dict(typed)
        if _UNSTORABLE.search("".join(typed.values())):
            self.typed = {name: _UNSTORABLE.sub(" ", text) for name, text in typed.items()}
        self._keys: dict[str, dict[str, None]] = {}  # dicts, for their order
        for name in typed:
            self._list(name)

    def _list(self, name: str) -> None:
        """Note its last key under the rest of its name, and so on up."""
        parent, dot, key = name.rpartition(".")
        if not dot:
            return
        if parent not in self._keys:
            self._keys[parent] = {}
            self._list(parent)
        self._keys[parent][key] = None

    def get(self, name: str) -> str:
        return self.typed.get(name, "")

    def has_inputs_under(self, name: str) -> bool:
        return name in self._keys

    def under(self, prefix: str) -> dict[str, str]:
        """The text of the inputs under a prefix, by their names within it."""
        start = f"{prefix}."
        return {n.removeprefix(start): t for n, t in self.typed.items() if n.startswith(start)}

    def updated(self, changes: Mapping[str, str]) -> "FormValues":
        return FormValues({**self.typed, **changes}) if changes else self

    def without(self, *prefixes: str) -> "FormValues":
        starts = tuple(f"{prefix}." for prefix in prefixes)
        return FormValues({n: t for n, t in self.typed.items() if not n.startswith(starts)})

    def row_keys(self, name: str, spec: Rows) -> list[str]:
        keys = list(self._keys.get(name, ()))
        if len(keys) > spec.at_most:
            raise InputError(f"{spec.label}: the limit is {spec.at_most}.")
        return keys


def join(prefix: str, name: str) -> str:
    return f"{prefix}.{name}" if prefix else name


def unit_name(name: str) -> str:
    """The name of the unit selector beside a number."""
    return f"{name}.unit"
