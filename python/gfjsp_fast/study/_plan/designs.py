"""Which combinations of the factors' levels are run."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

from gfjsp_fast._errors import InputError, unknown

ONE_AT_A_TIME = "one-at-a-time"
_ARRAY_LEVELS = {"L9": (3,), "L16": (4, 2), "L25": (5,)}
_MOST_VARIATIONS = 100_000
# Multiplication in the field of four elements, whose addition is exclusive or.
_TIMES_IN_GF4 = ((0, 0, 0, 0), (0, 1, 2, 3), (0, 2, 3, 1), (0, 3, 1, 2))


def variations(design: str, factors: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    """Return a level of every factor for each row of a design."""
    counts = [len(levels) for levels in factors.values()]
    rows: Sequence[Sequence[int]]
    if design == "grid":
        if (size := math.prod(counts)) > _MOST_VARIATIONS:
            raise InputError(f"the grid has {size:,} points; the limit is {_MOST_VARIATIONS:,}")
        rows = list(product(*map(range, counts)))
    elif design == ONE_AT_A_TIME:
        rows = [[0] * len(counts)] + [
            [level * (other == factor) for other in range(len(counts))]
            for factor, count in enumerate(counts)
            for level in range(1, count)
        ]
    elif design in _ARRAY_LEVELS:
        rows = _fitted_array(design, dict(zip(factors, counts, strict=True)))
    else:
        raise unknown("design", design, ["grid", ONE_AT_A_TIME, *_ARRAY_LEVELS])
    return [{name: factors[name][i] for name, i in zip(factors, row, strict=False)} for row in rows]


def _fitted_array(design: str, counts: Mapping[str, int]) -> list[list[int]]:
    allowed, found = _ARRAY_LEVELS[design], set(counts.values())
    if len(found) != 1 or not found <= set(allowed):
        needed = " or ".join(f"all have {count}" for count in allowed)
        given = ", ".join(f"{name} has {count}" for name, count in counts.items())
        raise InputError(
            f"{design} needs factors that {needed} levels; {given or 'none is varied'}"
        )
    rows = _array(levels := found.pop())
    if len(counts) > len(rows[0]):
        room = f"{len(rows[0])} factors of {levels} levels"
        raise InputError(f"{design} has room for {room}, not {len(counts)}")
    return rows


def _array(levels: int) -> list[list[int]]:
    """Return Taguchi's orthogonal array, with its rows and columns in the usual order."""
    if levels == 2:
        masks = [int(f"{column:04b}"[::-1], 2) for column in range(1, 16)]
        return [[(row & mask).bit_count() % 2 for mask in masks] for row in range(16)]

    def entry(k: int, a: int, b: int) -> int:
        return _TIMES_IN_GF4[k][a] ^ b if levels == 4 else (k * a + b) % levels

    pairs = product(range(levels), repeat=2)
    return [[a, *(entry(k, a, b) for k in range(levels))] for a, b in pairs]
