"""Making what a caller passes into arrays that the core reads in place."""

from collections.abc import Sized
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gfjsp_fast._errors import InputError

_NATIVE = frozenset(map(np.dtype, (np.int32, np.int64, np.float64)))
_ARRAY = np.ndarray


def numbers(name: str, given: ArrayLike, width: int) -> NDArray[Any]:
    """Return `given` as int32, int64 or float64. The core checks its shape and its values."""
    if type(given) is _ARRAY and given.dtype in _NATIVE:
        return given
    try:
        array = np.asarray(given)
    except ValueError:
        raise _ragged(name, given, width) from None
    if array.dtype.kind not in "iuf":
        return _unboxed(name, np.asarray(given, object))
    if array.dtype in _NATIVE:
        return array
    return array.astype(np.int32 if np.can_cast(array.dtype, np.int32) else np.float64)


def halves(genomes: NDArray[np.int32]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Return views of the sequences and the choices in rows that hold one and then the other."""
    middle = genomes.shape[-1] // 2
    return genomes[..., :middle], genomes[..., middle:]


def _ragged(name: str, given: Any, width: int) -> InputError:
    for number, row in enumerate(given):
        if not isinstance(row, Sized) or len(row) != width:
            length = f"has the length {len(row)}" if isinstance(row, Sized) else f"is {row!r}"
            cause = f"row {number} {length}, but this shop needs {width} columns"
            return InputError(f"{name} has rows of different lengths: {cause}")
    return InputError(f"{name} has more than two dimensions")


def _unboxed(name: str, array: NDArray[np.object_]) -> NDArray[np.float64]:
    for place, cell in np.ndenumerate(array):
        if isinstance(cell, bool) or not isinstance(cell, Real):
            axes = {1: "column {} is ", 2: "row {}, column {} is "}.get(len(place), "")
            raise InputError(
                f"{name} holds values that are not numbers: {axes.format(*place)}{cell!r}"
            )
    # Python's integers can exceed any float.
    return np.asarray(np.clip(array, -1e300, 1e300), np.float64)
