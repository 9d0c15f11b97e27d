"""Lists what programs and scripts may rely on: the public API, and the commands with their flags.

`python -m tests.public_surface` adds what is new to the stored listing. It never changes or drops an entry.
"""

import argparse
import dataclasses
import enum
import inspect
import json
import typing
from pathlib import Path

import freshroute
from freshroute.cli import _parser

LISTING = Path(__file__).parent / "data" / "public_surface.json"
REQUIRED = "required"
_OPAQUE = ("Roads",)  # a program may carry these along or drop them, but not look inside
_BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def stored():
    return json.loads(LISTING.read_text(encoding="utf-8"))


def surface():
    """Facts by path. Types that are not exported go by the way to them, such as `find_front().points`."""
    facts = {}
    for name in freshroute.__all__:
        public = getattr(freshroute, name)
        if inspect.isclass(public):
            facts[name] = "class"
            if not issubclass(public, enum.Enum):
                facts |= _parameters(name, public)
            facts |= _members(name, public, ())
        else:
            facts |= _function(name, public, ())
    return facts | dict(_commands("freshroute", _parser()))


def breaks(promised, present):
    """What is gone or changed, but for getting a default, and what is new that an old caller would have to give."""
    found = [
        f"{path}: was {fact!r}, is {present.get(path, 'gone')!r}"
        for path, fact in promised.items()
        if present.get(path) != fact and not (fact == REQUIRED and present.get(path, "").startswith("default "))
    ]
    return found + [
        f"{path}: is new and required"
        for path, fact in present.items()
        if path not in promised and fact.endswith(REQUIRED) and path.rpartition(" ")[0] in promised
    ]


def _parameters(path, function):
    facts = {}
    for position, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if name != "self":
            optional = parameter.default is not parameter.empty or parameter.kind.name.startswith("VAR")
            facts[f"{path} {name}"] = f"default {_shown(parameter.default)}" if optional else REQUIRED
            if parameter.kind.name in _BY_POSITION:
                facts[f"{path} {name} position"] = str(position)
            if parameter.kind.name != "POSITIONAL_ONLY":
                facts[f"{path} {name} keyword"] = "yes"
    return facts


def _shown(default):
    """A record's own defaults are listed with its class, where fields may be added."""
    if inspect.isfunction(default):
        return "a function"
    if dataclasses.is_dataclass(default):
        usual = {field.name: field.default for field in dataclasses.fields(default)}
        return repr({name: _shown(value) for name in usual if (value := getattr(default, name)) != usual[name]})
    return repr(default)


def _function(path, function, within):
    facts = {path: "function"} | _parameters(path, function)
    for name, hint in typing.get_type_hints(function).items():
        if name == "return":
            facts |= _reached(f"{path}()", hint, within)
        elif name.startswith("on_"):
            facts |= _reached(f"{path}({name})", hint, within)
    return facts


def _reached(path, hint, within):
    facts = {}
    for part in hint if isinstance(hint, list) else typing.get_args(hint):
        facts |= _reached(path, part, within)
    if inspect.isclass(hint) and hint.__module__.startswith("freshroute") and hint not in within:
        if hint.__name__ in freshroute.__all__ and getattr(freshroute, hint.__name__) is hint:
            return {f"{path} holds {hint.__name__}": "yes"}
        facts |= {} if hint.__name__ in _OPAQUE else _members(path, hint, (*within, hint))
    return facts


def _members(path, kind, within):
    if issubclass(kind, enum.Enum):
        return {f"{path}.{member.name}": repr(member.value) for member in kind}
    facts = {f"{path} is a {base.__name__}": "yes" for base in kind.__mro__[:-1] if base.__module__ == "builtins"}
    if hasattr(kind, "_fields"):
        facts[f"{path} unpacks as"] = ", ".join(kind._fields)
    hints = typing.get_type_hints(kind)
    own = {name for base in kind.__mro__ if base.__module__.startswith("freshroute") for name in vars(base)}
    if issubclass(kind, Exception):
        own |= set(vars(kind("a cause")))
    for name in sorted(own | set(hints)):
        member = getattr(kind, name, None)
        if name in ("__iter__", "__len__", "__getitem__", "__str__"):
            facts[f"{path}.{name}"] = "function"
        elif name.startswith("_"):
            continue
        elif inspect.isroutine(member) and callable(member):
            facts |= _function(f"{path}.{name}", member, within)
        else:
            getter = getattr(member, "fget", None) or getattr(member, "func", None)
            hint = typing.get_type_hints(getter).get("return") if getter else hints.get(name)
            facts |= {f"{path}.{name}": "attribute"} | _reached(f"{path}.{name}", hint, within)
    return facts


def _commands(path, parser):
    yield path, "command"
    positions = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, command in action.choices.items():
                yield from _commands(f"{path} {name}", command)
            continue
        for flag in action.option_strings or [f"#{positions.index(action) + 1}"]:
            does = type(action).__name__.strip("_").removesuffix("Action")
            reads = action.type.__name__ if action.type in (int, float) else "text"
            need = REQUIRED if action.required else f"default {action.default!r}"
            yield f"{path} {flag}", f"{does} {reads}, nargs {action.nargs}, {need}"
            for choice in action.choices or ():
                yield f"{path} {flag} {choice}", "choice"


if __name__ == "__main__":
    listing = surface() | (stored() if LISTING.exists() else {})
    LISTING.write_text(json.dumps(listing, indent=0, sort_keys=True) + "\n", encoding="utf-8", newline="\n")
