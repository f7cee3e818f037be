"""The JSON Schema of instance files, derived from the records that read them."""

import inspect
from typing import Any

import msgspec

from gfjsp_fast._instance import InstanceFields
from gfjsp_fast._io.documents import INSTANCE


def instance_schema() -> bytes:
    """Return the schema as a JSON file. Names that must match are beyond what it can state."""
    records = msgspec.json.schema(InstanceFields)["$defs"]
    for record in records.values():
        record["description"] = inspect.cleandoc(record["description"]).partition("\n")[0]
        for name, field in record["properties"].items():
            _bound(field, signed=name in ("energy_price", "values"))
            if name in ("machines", "jobs", "operations", "options"):
                field["minItems"] = 1
    top = records.pop(InstanceFields.__name__)
    top["properties"] = {
        "$schema": {"type": "string"},
        "format": {"const": INSTANCE.name},
        "version": {"type": "integer", "minimum": 1, "maximum": INSTANCE.version},
        **top["properties"],
    }
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **top,
        "title": INSTANCE.name,
        "description": "A flexible job shop. Power is in kW, energy in kWh and carbon in kg CO2.",
        "$defs": records,
    }
    return msgspec.json.format(msgspec.json.encode(schema, order="sorted"), indent=1) + b"\n"


def _bound(node: Any, *, signed: bool) -> None:
    """State that the numbers under `node` are not negative."""
    if signed or not isinstance(node, dict | list):
        return
    if isinstance(node, dict) and node.get("type") in ("number", "integer"):
        node["minimum"] = 1 if node["type"] == "integer" else 0
    for child in node.values() if isinstance(node, dict) else node:
        _bound(child, signed=signed)
