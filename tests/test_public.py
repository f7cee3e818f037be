"""The names, signatures, commands and flags that every later release must keep.

After adding to them, run this file with the learn extra installed, and it rewrites ``public.txt``.
A line there may gain an optional argument, but nothing in it may go or move.
"""

import ast
import dataclasses
import inspect
import pkgutil
from importlib import import_module
from pathlib import Path

import msgspec
import pytest
import typer

import gfjsp_fast as gf
from gfjsp_fast._cli import app

LISTING = Path(__file__).with_name("public.txt")
SUBPACKAGES = ["algorithms", "learn", "plot", "pymoo", "study"]
MODULES = ["gfjsp_fast", *(f"gfjsp_fast.{name}" for name in SUBPACKAGES)]
HELD = "records that a result holds"
COMMANDS = "gfjsp"


def signature(function):
    parameters = inspect.signature(function).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return str(inspect.Signature(bare))


def own_classes(kind):
    return [each for each in kind.__mro__ if each.__module__.startswith("gfjsp_fast")]


def members(kind):
    """Return the public methods, properties and constants that the package gives a class."""
    return {
        name: getattr(kind, name)
        for each in own_classes(kind)
        for name, member in vars(each).items()
        if not name.startswith("_") and not inspect.ismemberdescriptor(member)
    }


def assigned(kind):
    """Return the public attributes that a plain class sets on its instances."""
    if issubclass(kind, msgspec.Struct | Exception) or dataclasses.is_dataclass(kind):
        return set()
    nodes = ast.walk(ast.parse(inspect.getsource(kind)))
    stored = (n for n in nodes if isinstance(n, ast.Attribute) and isinstance(n.ctx, ast.Store))
    return {n.attr for n in stored if ast.unparse(n.value) == "self" and n.attr[0] != "_"}


def class_lines(name, kind):
    if issubclass(kind, Exception):
        yield f"{name} is a {kind.__base__.__name__}"
        return
    # A constructor that is inherited from pymoo is pymoo's to keep.
    maker = kind if issubclass(kind, msgspec.Struct) else vars(kind).get("__init__")
    yield name + (signature(maker) if maker else "()")
    for key, member in sorted((dict.fromkeys(assigned(kind)) | members(kind)).items()):
        yield f"{name}.{key}{signature(member) if callable(member) else ''}"


def exported(module):
    if module == "gfjsp_fast.learn":
        pytest.importorskip("gymnasium")
    home = import_module(module)
    return {name: getattr(home, name) for name in home.__all__}


def module_lines(module):
    for name, thing in exported(module).items():
        if inspect.isclass(thing):
            yield from class_lines(name, thing)
        elif callable(thing):
            yield name + signature(thing)
        else:
            yield name if inspect.ismodule(thing) else f"{name} = {thing!r}"


def held_lines():
    """Users read the fields of these records, though they never need their classes."""

    def records(node):
        if isinstance(node, msgspec.inspect.StructType):
            yield node.cls
        parts = [getattr(node, "item_type", None), getattr(node, "value_type", None)]
        parts += [*getattr(node, "types", ()), *(f.type for f in getattr(node, "fields", ()))]
        for part in filter(None, parts):
            yield from records(part)

    held = set(records(msgspec.inspect.type_info(gf.Result)))
    for kind in sorted(held, key=lambda kind: kind.__name__):
        if kind.__name__ not in gf.__all__:
            yield f"{kind.__name__}: {', '.join(kind.__struct_fields__)}"


def command_lines():
    def spelled(parameter):
        if parameter.param_type_name == "argument":
            return parameter.metavar
        text = parameter.opts[0]
        if not parameter.is_flag:
            text += " VALUE" if parameter.default is None else f" VALUE={parameter.default}"
        return (text if parameter.required else f"[{text}]") + "..." * parameter.multiple

    group = typer.main.get_command(app)
    yield from map(spelled, group.params)
    for name, command in sorted(group.commands.items()):
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        yield " ".join([name, *map(spelled, arguments)])
        options = (p for p in command.params if p not in arguments)
        yield from (f"{name} {spelled(p)}" for p in sorted(options, key=lambda p: p.opts))


def lines_of(section):
    special = {HELD: held_lines, COMMANDS: command_lines}
    return list(special[section]() if section in special else module_lines(section))


SECTIONS = [*MODULES, HELD, COMMANDS]


@pytest.mark.parametrize("section", SECTIONS)
def test_the_public_surface_is_the_listed_one(section):
    blocks = (block.splitlines() for block in LISTING.read_text("utf-8").split("\n\n"))
    listed = {title.removeprefix("# "): lines for title, *lines in blocks}
    assert lines_of(section) == listed[section]


def test_every_other_module_is_private():
    def public(folder):
        return [each.name for each in pkgutil.iter_modules([str(folder)]) if each.name[0] != "_"]

    root = Path(gf.__file__).parent
    assert public(root) == SUBPACKAGES
    assert not [name for package in SUBPACKAGES for name in public(root / package)]


@pytest.mark.parametrize("module", MODULES)
def test_a_module_shows_only_what_it_exports(module):
    names = sorted(exported(module))
    assert [name for name in dir(import_module(module)) if name[0] != "_"] == names


@pytest.mark.parametrize("module", MODULES)
def test_all_that_is_public_has_a_docstring(module):
    things = exported(module)
    for name, thing in list(things.items()):
        if inspect.isclass(thing):
            things |= {f"{name}.{key}": member for key, member in members(thing).items()}
    assert not [name for name, thing in things.items() if not thing.__doc__]


if __name__ == "__main__":
    blocks = ("\n".join([f"# {section}", *lines_of(section)]) for section in SECTIONS)
    LISTING.write_text("\n\n".join(blocks) + "\n", "utf-8", newline="\n")
