"""The package's own JSON files, each marked with its format and version."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeVar

import msgspec

from gfjsp_fast._errors import InputError
from gfjsp_fast._instance import Instance, InstanceFields
from gfjsp_fast._records import Record, explain

R = TypeVar("R", bound=Record)


class Format(NamedTuple):
    """A file format, and the newest version of it."""

    name: str
    version: int


INSTANCE = Format("gfjsp-instance", 1)
RESULT = Format("gfjsp-result", 1)


def decode(text: str, expected: Format, kind: type[R]) -> R:
    """Parse a file of one format into a record."""
    try:
        document = msgspec.json.decode(text)
    except msgspec.DecodeError as error:
        raise InputError(f"JSON: {error}") from None
    except RecursionError:
        raise InputError("JSON: it is nested too deeply") from None
    if not isinstance(document, dict):
        raise InputError(f"top level: expected a {expected.name} object")
    name, version = document.pop("format", expected.name), document.pop("version", 1)
    if name != expected.name:
        raise InputError(f'format: it is "{name}", where "{expected.name}" is needed')
    if version not in range(1, expected.version + 1):
        newest = f"this gfjsp-fast reads up to {expected.version}"
        raise InputError(f"version: it is {version!r}, and {newest}; a newer file needs an upgrade")
    try:
        return msgspec.convert(document, kind)
    except msgspec.ValidationError as error:
        raise explain(error, kind) from None


def encode(record: Record | Mapping[str, Any], marked: Format) -> bytes:
    """Write a record as a file of one format."""
    fields = msgspec.structs.asdict(record) if isinstance(record, Record) else record
    document = {"format": marked.name, "version": marked.version, **fields}
    return msgspec.json.format(msgspec.json.encode(document), indent=1) + b"\n"


def read_instance(text: str, name: str) -> Instance:
    """Parse an instance file. One that has no name gets `name`."""
    fields = msgspec.structs.asdict(decode(text, INSTANCE, InstanceFields))
    fields["name"] = fields["name"] or name
    return Instance(**fields)


def instance_json(shop: Instance) -> bytes:
    """Write an instance file, leaving out every field that has its default."""
    return encode(_without_defaults(shop), INSTANCE)


def _without_defaults(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_without_defaults(item) for item in value]
    if not isinstance(value, Record):
        return value
    fields = msgspec.structs.asdict(value)
    defaults = dict(zip(reversed(fields), reversed(value.__struct_defaults__), strict=False))
    kept = (name for name in fields if name not in defaults or fields[name] != defaults[name])
    return {name: _without_defaults(fields[name]) for name in kept}
