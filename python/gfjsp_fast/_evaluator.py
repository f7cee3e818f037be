"""Fast evaluation of genomes, for other optimizers."""

from collections.abc import Sequence
from typing import Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gfjsp_fast import _arguments, _core
from gfjsp_fast._arrays import halves, numbers
from gfjsp_fast._check import require_instance
from gfjsp_fast._errors import InputError, unknown
from gfjsp_fast._goal import Goal, objective_names, objectives_of
from gfjsp_fast._instance import Instance
from gfjsp_fast._missing import warn_of_missing_data
from gfjsp_fast._records import pack, unpack
from gfjsp_fast._schedule import Schedule
from gfjsp_fast._search import core_goal, with_scales

Decoder: TypeAlias = Literal["append", "insert"]
Genomes: TypeAlias = tuple[NDArray[np.int32], NDArray[np.int32]]
Seed: TypeAlias = "int | np.random.Generator | None"

_DECODERS = ("append", "insert")
# Ctrl-C is noticed between rows, so one row must not take long.
MOST_MOVES = 1_000_000


class Evaluator:
    """Turns genomes into objective values, a batch at a time and without the GIL.

    A `sequence` holds job numbers from 0: the k-th appearance of a job is its k-th operation. A
    `choice` holds the option number of each operation, in job order. Both have the shape
    (rows, operations). One row may come without the first dimension, and then its result does too.

    An evaluator never changes. Threads may share one, and it can be pickled.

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
        decoder: Decoder = "append",
        threads: int | None = None,
    ) -> None:
        require_instance(shop)
        if decoder not in _DECODERS:
            raise unknown("decoder", decoder, _DECODERS)
        self.__setstate__((shop, objective_names(objectives), decoder, threads))
        warn_of_missing_data(shop, self.objectives)

    def __getstate__(self) -> tuple[Instance, tuple[str, ...], Decoder, int | None]:
        return self._state

    def __setstate__(self, state: tuple[Instance, tuple[str, ...], Decoder, int | None]) -> None:
        shop, objectives, decoder, threads = self._state = state
        self._threads, self._width = _arguments.thread_count(threads), shop.operation_count
        self._core = _core.Evaluator(shop._shop, pack((objectives, decoder, self._threads)))
        self._operators = _core.Operators(self._core)

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __repr__(self) -> str:
        return f"<Evaluator of {', '.join(self.objectives)} for {self.shop!r}>"

    @property
    def shop(self) -> Instance:
        """What the genomes schedule."""
        return self._state[0]

    @property
    def objectives(self) -> tuple[str, ...]:
        """The names of the columns of the values."""
        return self._state[1]

    @property
    def decoder(self) -> Decoder:
        """Whether operations are appended or inserted."""
        return self._state[2]

    def evaluate(self, sequence: ArrayLike, choice: ArrayLike) -> NDArray[np.float64]:
        """Return the values of genomes, as (rows, objectives)."""
        # Asking first whether the core can read them would add a fifth to the time of one row.
        try:
            return self._core.evaluate(sequence, choice)
        except TypeError:
            pass
        return self._core.evaluate(*self._genes(sequence, choice))

    def evaluate_keys(self, keys: ArrayLike) -> NDArray[np.float64]:
        """Return the values of random keys, an array of (rows, 2 x operations).

        The first half of a row, sorted, gives the sequence, and the second half the choice. Keys
        are clipped to [0, 1].
        """
        return self._core.evaluate_keys(numbers("keys", keys, 2 * self._width))

    def evaluate_bounds(self, sequence: ArrayLike, choice: ArrayLike) -> NDArray[np.float64]:
        """Return each objective's smaller and larger value, as (rows, objectives, 2).

        The two are equal in a shop without intervals.
        """
        return _paired(self._core.evaluate_bounds(*self._genes(sequence, choice)))

    def start_times(self, sequence: ArrayLike, choice: ArrayLike) -> NDArray[np.float64]:
        """Return when each operation's processing starts, as (rows, operations) in job order.

        With intervals, a last dimension holds the low and the high scenario.
        """
        starts = self._core.start_times(*self._genes(sequence, choice))
        return _paired(starts) if self.shop.has_intervals else starts

    def decode(self, sequence: ArrayLike, choice: ArrayLike) -> Schedule:
        """Return the checked schedule of one genome, with all its objectives."""
        return unpack(self._core.decode(*self._genes(sequence, choice)), Schedule)

    def encode(self, schedule: Schedule) -> Genomes:
        """Return the sequence and the choice of a schedule.

        Appending them gives the schedule's options and machine orders. Deliberate waits have no
        genes, and neither have vehicles, which the decoder hands out by its own rule.

        Raises
        ------
        ScheduleError
            If the schedule is not valid for this shop.
        """
        if not isinstance(schedule, Schedule):
            given = type(schedule).__name__
            raise InputError(f"expected a Schedule, such as result.best, not {given}")
        rows = Schedule(operations=schedule.operations, trips=schedule.trips)
        sequence, choice = self._core.encode(pack(rows))
        return np.array(sequence, np.int32), np.array(choice, np.int32)

    def from_keys(self, keys: ArrayLike) -> Genomes:
        """Return the sequence and the choice that random keys stand for."""
        return _split(self._core.read_keys(numbers("keys", keys, 2 * self._width)))

    def to_keys(self, sequence: ArrayLike, choice: ArrayLike) -> NDArray[np.float64]:
        """Return random keys that stand for genomes, to seed a continuous optimizer."""
        return self._core.write_keys(*self._genes(sequence, choice))

    def random_genomes(self, rows: int, *, seed: Seed = None) -> Genomes:
        """Return sequences and choices of (rows, operations), every valid one equally likely.

        `seed` is a number or a NumPy generator; without one, each call differs.
        """
        rows = _arguments.whole_number("rows", rows, 0, 2**31 - 1)
        return _split(self._operators.sample(rows, draw_seed(seed)))

    def improve(
        self,
        sequence: ArrayLike,
        choice: ArrayLike,
        *,
        moves: int = 200,
        goal: Goal | None = None,
        seed: Seed = None,
    ) -> Genomes:
        """Return new genomes, each the end of a short local search from one of the given.

        Parameters
        ----------
        sequence, choice
            Where to start. They are left as they are.
        moves
            How many changes of order or option to try on each row.
        goal
            No row comes back worse in it. It may name only this evaluator's objectives. By
            default, no row comes back worse in any of them.
        seed
            A number or a NumPy generator. The same seed gives the same rows on any threads.
        """
        moves = _arguments.whole_number("moves", moves, 0, MOST_MOVES)
        aim: dict[str, object] = {"pareto": self.objectives}
        if goal is not None or len(self.objectives) == 1:
            goal = self.objectives[0] if goal is None else goal
            for name in objectives_of(goal):
                if name not in self.objectives:
                    own = ", ".join(self.objectives)
                    raise InputError(f"the goal names {name}, but this evaluator has only: {own}")
            aim = core_goal(with_scales(self.shop, goal))
        genes = self._genes(sequence, choice)
        return _split(self._operators.improve(*genes, pack(aim), moves, draw_seed(seed)))

    def _genes(self, sequence: ArrayLike, choice: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
        return numbers("sequence", sequence, self._width), numbers("choice", choice, self._width)


def draw_seed(seed: Seed) -> int:
    """Return a seed for the core, from a caller's number or generator."""
    if seed is not None and not isinstance(seed, np.random.Generator):
        seed = _arguments.whole_number("seed", seed, 0, 2**64 - 1)
    return int(np.random.default_rng(seed).integers(2**63))


def _split(genomes: NDArray[np.int32]) -> Genomes:
    sequence, choice = halves(genomes)
    return sequence.copy(), choice.copy()


def _paired(cells: NDArray[np.float64]) -> NDArray[np.float64]:
    return cells.reshape(*cells.shape[:-1], cells.shape[-1] // 2, 2)
