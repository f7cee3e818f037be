"""The package's own JSON files, each marked with its format and version."""

import json
import re
import sys
from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

import msgspec

from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import Instance, InstanceFields, OwnJobs
from gfjsp_fast._io.messages import quoted
from gfjsp_fast._records import Record, explain

R = TypeVar("R", bound=Record)


class Format(NamedTuple):
    """A file format, and the newest version of it."""

    name: str
    version: int


INSTANCE = Format("gfjsp-instance", 1)
RESULT = Format("gfjsp-result", 1)

_STRING_OR_CONSTANT = re.compile(r'"(?:[^"\\]|\\.)*"|NaN|-?Infinity')


def decode(text: str, expected: Format, kind: type[R]) -> R:
    """Parse a file of one format into a record."""
    return _convert(parse(text), expected, kind)


def parse(text: str) -> Any:
    """Parse any JSON. A key that an object repeats is an error, as one value would be lost."""
    try:
        try:
            document = msgspec.json.decode(text)
        except (msgspec.DecodeError, UnicodeError) as error:
            _find_fault(text)
            raise InputError(f"JSON: {error}") from None
        # A dropped key takes its colon with it, which spares sound files the slower parser.
        if msgspec.json.encode(document).count(b":") != text.count(":"):
            _find_fault(text)
    except RecursionError:
        limit = f"the limit is Python's recursion limit of {sys.getrecursionlimit()} levels"
        raise InputError(f"JSON: it is nested too deeply; {limit}") from None
    return document


def _find_fault(text: str) -> None:
    def refuse_repeats(pairs: list[tuple[str, object]]) -> None:
        for key, count in Counter(key for key, _ in pairs).items():
            if count > 1:
                raise InputError(f"JSON: one object has the key {quoted(key)} {count} times")

    def refuse_constant(word: str) -> None:
        found = (match for match in _STRING_OR_CONSTANT.finditer(text) if match[0] == word)
        raise json.JSONDecodeError("Expecting a finite number", text, next(found).start())

    try:
        json.loads(
            text, object_pairs_hook=refuse_repeats, parse_int=str, parse_constant=refuse_constant
        )
    except json.JSONDecodeError as error:
        found = text[error.pos : error.pos + 20].partition("\n")[0]
        where = quoted(found) if found else "the end of the line"
        cause = error.msg.removesuffix(" at")
        raise InputError(f"line {error.lineno}: it is not valid JSON: {cause} at {where}") from None


def _convert(document: Any, expected: Format, kind: type[R]) -> R:
    if not isinstance(document, dict):
        raise InputError(f"top level: expected a {expected.name} object")
    document.pop("$schema", None)
    name, version = document.pop("format", expected.name), document.pop("version", 1)
    if name != expected.name:
        raise InputError(f'format: it is {quoted(str(name))}, where "{expected.name}" is needed')
    check_version(version, expected.version)
    try:
        return msgspec.convert(document, kind)
    except msgspec.ValidationError as error:
        raise explain(error, kind) from None


def check_version(version: object, newest: int) -> None:
    """Refuse the version that a file states, unless it is one from the first to `newest`."""
    if not isinstance(version, int | float):
        raise InputError(f"version: it is {quoted(str(version))}; write a number, without quotes")
    if version not in range(1, newest + 1):
        advice = "a newer file needs an upgrade" if version > newest else "versions count from 1"
        raise InputError(
            f"version: it is {version!r}, and this gfjsp-fast reads up to {newest}; {advice}"
        )


def encode(record: Record | Mapping[str, Any], marked: Format) -> bytes:
    """Write a record as a file of one format."""
    fields = msgspec.structs.asdict(record) if isinstance(record, Record) else record
    document = {"format": marked.name, "version": marked.version, **fields}
    return msgspec.json.format(msgspec.json.encode(document), indent=1) + b"\n"


def read_instance(document: Any, name: str) -> Instance:
    """Build the shop of a parsed instance file. One that has no name gets `name`."""
    if isinstance(document, dict):
        document.setdefault("name", name)
    fields = msgspec.structs.asdict(_convert(document, INSTANCE, InstanceFields))
    return Instance(jobs=OwnJobs(fields.pop("jobs")), **fields)


def instance_json(shop: Instance) -> bytes:
    """Write an instance file, leaving out every field but the name that has its default."""
    return encode({"name": shop.name} | _without_defaults(shop), INSTANCE)


def _without_defaults(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_without_defaults(item) for item in value]
    if not isinstance(value, Record):
        return value
    fields = msgspec.structs.asdict(value)
    defaults = dict(zip(reversed(fields), reversed(value.__struct_defaults__), strict=False))
    kept = (name for name in fields if name not in defaults or fields[name] != defaults[name])
    return {name: _without_defaults(fields[name]) for name in kept}
