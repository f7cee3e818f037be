"""Fast evaluation of genomes, for other optimizers."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gfjsp_fast import _arguments, _core
from gfjsp_fast._check import require_instance
from gfjsp_fast._errors import InputError, unknown
from gfjsp_fast._goal import objective_names
from gfjsp_fast._instance import Instance
from gfjsp_fast._missing import warn_of_missing_data
from gfjsp_fast._records import pack, unpack
from gfjsp_fast._schedule import Schedule

_DECODERS = ("append", "insert")


class Evaluator:
    """Turns genomes into objective values, a batch at a time and without the GIL.

    A `sequence` holds job numbers from 0: the k-th appearance of a job is its k-th operation. A
    `choice` holds the option number of each operation, in job order.

    Parameters
    ----------
    shop
        What the genomes schedule.
    objectives
        The columns of the values. With intervals they are midpoints.
    decoder
        ``"append"`` puts each operation after all that its machine has; ``"insert"`` puts it in
        the first gap that holds it.
    threads
        The default is every core. Small batches use fewer.
    """

    def __init__(
        self,
        shop: Instance,
        objectives: Sequence[str] = ("makespan",),
        *,
        decoder: Literal["append", "insert"] = "append",
        threads: int | None = None,
    ) -> None:
        require_instance(shop)
        if decoder not in _DECODERS:
            raise unknown("decoder", decoder, _DECODERS)
        self.shop = shop
        self.objectives = objective_names(objectives)
        warn_of_missing_data(shop, self.objectives)
        settings = self.objectives, decoder, _arguments.thread_count(threads)
        self._core = _core.Evaluator(shop._shop, pack(settings))

    def evaluate(self, sequence: ArrayLike, choice: ArrayLike) -> NDArray[np.float64]:
        """Return the values, (rows, objectives), of two integer arrays of (rows, operations)."""
        sequences, choices = self._genes("sequence", sequence, 2), self._genes("choice", choice, 2)
        if len(sequences) != len(choices):
            raise InputError(f"sequence has {len(sequences)} rows, but choice has {len(choices)}")
        return self._core.evaluate(sequences, choices)

    def evaluate_keys(self, keys: ArrayLike) -> NDArray[np.float64]:
        """Return the values of random keys in [0, 1], an array of (rows, 2 x operations).

        The first half of a row, sorted, gives the sequence, and the second half the choice.
        """
        array = _numbers("keys", keys, 2, 2 * self.shop.operation_count)
        return self._core.evaluate_keys(np.require(array, np.float64, "CA"))

    def decode(self, sequence: ArrayLike, choice: ArrayLike) -> Schedule:
        """Return the checked schedule of one genome, with all its objectives."""
        genes = self._genes("sequence", sequence, 1), self._genes("choice", choice, 1)
        return unpack(self._core.decode(*genes), Schedule)

    def _genes(self, name: str, given: ArrayLike, dimensions: int) -> NDArray[np.int32]:
        array = _numbers(name, given, dimensions, self.shop.operation_count)
        with np.errstate(invalid="ignore"):
            genes = np.require(array, np.int32, "CA")
        if array.dtype != np.int32 and (changed := genes != array).any():
            *row, column = place = tuple(np.argwhere(changed)[0])
            where = f"row {row[0]}, column {column}" if row else f"column {column}"
            raise InputError(f"{where} of {name}: {array[place]} is not a whole number in range")
        return genes


def _numbers(name: str, given: ArrayLike, dimensions: int, width: int) -> NDArray[Any]:
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(f"{name} has rows of different lengths") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"{name} holds values of type {array.dtype}, not numbers")
    if array.ndim != dimensions or array.shape[-1] != width:
        expected = f"(rows, {width})" if dimensions == 2 else f"({width},)"
        raise InputError(f"{name} has the shape {array.shape}; this shop needs {expected}")
    return array
