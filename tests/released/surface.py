"""List all that programs may rely on, one item a line.

After adding to it, run `python -m tests.released.surface > tests/released/surface.txt`.
A released line is never removed.
"""

import dataclasses
import enum
import inspect
import json
from pathlib import Path

import click

import pdscheck
import pdscheck.model
import pdscheck.profiles.api
import pdscheck.report
from pdscheck.cli.main import cli
from pdscheck.engine.catalogue import all_rules, loaded_profiles
from pdscheck.generate import Outcome, Result, State
from pdscheck.generate.api import Choices


def commands(command=cli, name="pdscheck"):
    for parameter in command.params:
        if isinstance(parameter, click.Option):
            yield from (f"{name} {flag}" for flag in parameter.opts + parameter.secondary_opts)
    if isinstance(command, click.Group):
        for each in command.list_commands(None):
            yield f"{name} {each}"
            yield from commands(command.get_command(None, each), f"{name} {each}")


def members(name, value):
    yield name
    if isinstance(value, enum.EnumType):
        yield from (f"{name}.{each.name} = {each.value}" for each in value)
    elif isinstance(value, type):
        fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
        names = {*vars(value), *(each.name for each in fields)}
        yield from (f"{name}.{each}" for each in names if not each.startswith("_"))
    elif inspect.isfunction(value):
        for position, each in enumerate(inspect.signature(value).parameters.values()):
            place = f"{position}: " if each.kind is each.POSITIONAL_OR_KEYWORD else ""
            yield f"{name}({place}{each.name}{'' if each.default is each.empty else '='})"


def api():
    for module in (pdscheck, pdscheck.model, pdscheck.profiles.api):
        for name in module.__all__:
            value = getattr(module, name)
            is_repeat = module is not pdscheck.model and name in pdscheck.model.__all__
            yield from members(f"{module.__name__}.{name}", None if is_repeat else value)
    for each in (Result, Outcome, State):
        yield from members(f"pdscheck.generate.{each.__name__}", each)
    yield from (f"pdscheck.label({each}=)" for each in Choices.__annotations__)


def json_fields():
    schema = json.loads(Path(pdscheck.report.__file__).with_name("report.schema.json").read_text())
    for name, definition in {"report": schema, **schema["$defs"]}.items():
        yield from (f"json {name}.{each}" for each in definition.get("properties", ()))


def surface():
    rules = (f"rule {code}" for code in all_rules())
    formats = (f"format {each}" for each in pdscheck.report.FORMATS)
    ids = (f"profile {p.name} {each.id}" for p in loaded_profiles() for each in p.requirements)
    return {*commands(), *api(), *json_fields(), *rules, *formats, *ids}


if __name__ == "__main__":
    print(*sorted(surface()), sep="\n")
