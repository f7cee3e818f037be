"""The units that a header or a cell may name, each as a multiple of the model's own."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Literal, TypeAlias

Quantity: TypeAlias = Literal["time", "power", "energy", "mass", "price", "intensity", "rate"]


def _spellings(factors: Mapping[str, float]) -> dict[str, float]:
    return {word: factor for words, factor in factors.items() for word in words.split()}


# Times are in seconds here, since each shop has its own unit.
_SIMPLE: dict[Quantity, dict[str, float]] = {
    "time": _spellings(
        {
            "s sec secs second seconds sek": 1,
            "min mins minute minutes minuten": 60,
            "h hr hrs hour hours std stunden": 3600,
            "d day days": 86400,
        }
    ),
    "power": _spellings({"w watt watts": 1e-3, "kw": 1, "mw": 1e3}),
    "energy": _spellings({"wh": 1e-3, "kwh": 1, "mwh": 1e3, "kj": 1 / 3600, "mj": 1 / 3.6}),
    "mass": _spellings({"g": 1e-3, "kg": 1, "t": 1e3, "lb lbs": 0.45359237}),
}
_MONEY = _spellings(
    {
        "€ eur euro $ usd £ gbp ¥ cny yuan jpy chf dkk nok sek pln czk huf aud cad inr": 1,
        "ct c cent cents ¢ p pence öre øre": 0.01,
    }
)
_RATIO = re.compile(
    r"(?:^|[^\w€$£¥¢])([^\W\d_]+?|[€$£¥¢]) ?(?:co2 ?(?:-?eq?)?)? ?(?:/| per | )([km]wh)"
)


def factor(unit: str, quantity: Quantity) -> float | None:
    """Return how many of the model's units one `unit` is, or None if it is not such a unit.

    For a price or a carbon intensity, the unit may stand anywhere in the text.
    """
    text = unicodedata.normalize("NFKC", unit).casefold().strip(" .")
    if quantity in _SIMPLE:
        return _SIMPLE[quantity].get(text.replace(" ", ""))
    if quantity == "rate":
        money, _, per = text.replace(" ", "").partition("/")
        return _MONEY.get(money or "$") if _SIMPLE["time"].get(per or "h") == 3600 else None
    amounts = _MONEY if quantity == "price" else _SIMPLE["mass"]
    for amount, energy in _RATIO.findall(text.replace("_", " ").replace(" / ", "/")):
        if amount in amounts:
            return amounts[amount] / _SIMPLE["energy"][energy]
    return None


def scaled(value: float, times: float, over: float = 1) -> float:
    """Convert a value, without the noise in the last digits that would make ticks finer."""
    return value if times == over else float(f"{value * times / over:.15g}")


def seconds_in(unit: str) -> float:
    """Return the length of a shop's time unit."""
    return _SIMPLE["time"][unit]
