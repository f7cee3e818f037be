"""Moving typed records to and from MessagePack and JSON, with errors that name the place."""

import re
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, NoReturn, TypeVar

import msgspec
from msgspec import inspect

from gfjsp_fast._errors import InputError, suggestion

T = TypeVar("T")


class Record(msgspec.Struct, frozen=True, forbid_unknown_fields=True, repr_omit_defaults=True):
    """An immutable record that refuses fields it does not know."""


class FrozenDict(dict[str, T]):
    """A dictionary that cannot be changed, so that a record and its compiled form stay alike."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("this mapping is immutable; build a new record with the changed values")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[type, tuple[dict[str, T]]]:
        return FrozenDict, (dict(self),)


def _plain(value: Any) -> object:
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, str):
        return str(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"{value!r} is not a number, string, list, mapping or record")


def pack(record: object) -> bytes:
    """Encode a record for the core. NumPy's numbers and arrays count as Python's."""
    try:
        return msgspec.msgpack.encode(record, enc_hook=_plain)
    except (TypeError, OverflowError, UnicodeError) as error:
        raise InputError(str(error)) from None


def unpack(data: bytes, kind: type[T]) -> T:
    """Decode and type-check a record."""
    try:
        return msgspec.msgpack.decode(data, type=kind)
    except msgspec.ValidationError as error:
        raise explain(error, kind) from None


def explain(error: msgspec.ValidationError, kind: type) -> InputError:
    """Reword a failure to decode a `kind`: the place first, and the nearest known field."""
    cause, _, path = str(error).partition(" - at `$")
    path = path.rstrip("`").lstrip(".")
    if stray := re.fullmatch("Object contains unknown field `(.*)`", cause, re.DOTALL):
        cause = f'unknown field "{stray[1]}".{suggestion(stray[1], _fields_at(kind, path))}'
    elif missing := re.fullmatch("Object missing required field `(.*)`", cause):
        cause = f'the required field "{missing[1]}" is missing'
    else:
        cause = cause[0].lower() + cause[1:].replace("`", "")
    return InputError(f"{path or 'top level'}: {cause}")


def _fields_at(kind: type, path: str) -> list[str]:
    def fields(node: inspect.Type) -> dict[str, inspect.Type]:
        match node:
            case inspect.StructType():
                return {field.encode_name: field.type for field in node.fields}
            case inspect.UnionType():
                return {k: v for member in node.types for k, v in fields(member).items()}
            case inspect.CollectionType():
                return fields(node.item_type)
            case inspect.DictType():
                return fields(node.value_type)
        return {}

    known = fields(inspect.type_info(kind))
    for name in re.findall(r"[a-z_]+", path):
        known = fields(known[name]) if name in known else {}
    return list(known)
