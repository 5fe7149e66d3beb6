"""The public names of the Python packages, as lines such as `module:Class.method(self, a, b=...)`.

A line is checked by importing its own path, so an alias at the old place satisfies it.
"""

import ast
import dataclasses
import importlib
import inspect
import pkgutil
from inspect import Parameter

PACKAGES = ("riskcalc.document", "riskcalc.engine", "riskcalc.results")
POSITIONAL = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def public_names():
    return sorted(line for module in _modules() for line in module_lines(module))


def module_lines(module):
    yield f"{module.__name__}:"
    for name in _defined_in(module):
        path, value = f"{module.__name__}:{name}", getattr(module, name)
        yield path + _written(_signature(value))
        if inspect.isclass(value) and value.__module__ == module.__name__:
            yield from (f"{path}.{field}" for field in _fields(value))
            for member in _attributes(value) - _fields(value):
                yield f"{path}.{member}{_written(_signature(getattr(value, member, None)))}"


def fault_in(line):
    """Why code that relies on this line would break today, or None."""
    path, bracket, arguments = line.partition("(")
    try:
        value = _look_up(path)
    except (ImportError, AttributeError):
        return "it is gone"
    if not bracket:
        return "it must now be called" if inspect.isfunction(value) else None
    if (today := _signature(value)) is None:
        return "it can no longer be called"
    then = inspect.signature(eval(f"lambda {arguments[:-1]}: None"))
    return _fault_in_arguments(then.parameters, today.parameters)


def _fault_in_arguments(then, today):
    for position, (name, old) in enumerate(then.items()):
        if name not in today:
            return f"the argument {name} is gone"
        if today[name].kind != old.kind:
            return f"the argument {name} is now {today[name].kind.description}"
        if old.kind in POSITIONAL and list(today).index(name) != position:
            return f"the argument {name} has moved"
        if old.default is not old.empty and today[name].default is old.empty:
            return f"the argument {name} has lost its default"
    for name, new in today.items():
        if name not in then and new.kind not in VARIADIC and new.default is new.empty:
            return f"the new argument {name} has no default"
    return None


def _look_up(path):
    """None for a field, which only an instance has a value for."""
    module, _, dotted = path.partition(":")
    value = importlib.import_module(module)
    for name in filter(None, dotted.split(".")):
        value = None if name in _fields(value) else getattr(value, name)
    return value


def _modules():
    for name in PACKAGES:
        yield (package := importlib.import_module(name))
        for found in pkgutil.walk_packages(package.__path__, f"{name}."):
            yield importlib.import_module(found.name)


def _defined_in(module):
    """What it merely imports is not offered, unless `__all__` says so."""
    names = set(getattr(module, "__all__", ()))
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names |= {n.id for each in targets for n in ast.walk(each) if isinstance(n, ast.Name)}
    return _public(names)


def _fields(cls):
    if not inspect.isclass(cls):
        return set()
    if dataclasses.is_dataclass(cls):
        return _public(field.name for field in dataclasses.fields(cls))
    return _public(getattr(cls, "model_fields", None) or getattr(cls, "_fields", ()))


def _attributes(cls):
    """With those that it inherits, but not from a library."""
    package = cls.__module__.partition(".")[0]
    own = [base for base in cls.__mro__ if base.__module__.startswith((package, "core."))]
    return _public(name for base in own for name in vars(base)) - {"model_config"}


def _public(names):
    return {name for name in names if not name.startswith("_")}


def _signature(value):
    if not (inspect.isclass(value) or inspect.isroutine(inspect.unwrap(value))):
        return None
    try:
        return inspect.signature(value)
    except (TypeError, ValueError):  # a cached property, or a class that is built as a builtin is
        return None


def _written(signature):
    if signature is None:
        return ""
    bare = [
        Parameter(each.name, each.kind, default=each.empty if each.default is each.empty else ...)
        for each in signature.parameters.values()
    ]
    return str(inspect.Signature(bare)).replace("=Ellipsis", "=...")
